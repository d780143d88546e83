package dev.polyinv.frontend.harm;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.ArrayOf;
import dev.polyinv.frontend.harm.Operand.CallerLambda;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Now;
import dev.polyinv.frontend.harm.Operand.Parameter;
import dev.polyinv.frontend.harm.Operand.Shared;
import dev.polyinv.frontend.harm.Operand.StringLiteral;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a caller can write: the ways to come by an object, the methods to call on it, and typical arguments for each. */
final class PublicApi {
    /**
     * One way to make the audited object.
     *
     * @param type as which the caller gets it
     * @param options fluent setters of the builder on which the maker is called
     */
    record Recipe(Invocation maker, String type, List<Invocation> options) {}

    /** How many calls may lie between a factory and the constructor. */
    private static final int FACTORY_DEPTH = 3;

    /** How deep objects may nest within an argument. */
    private static final int NESTING = 2;

    private static final int MAX_CANDIDATES = 12;
    private static final int MAX_USERS = 40;
    private static final int ARRAY_LENGTH = 4;

    private static final ImmutableMap<String, String> BOXES = ImmutableMap.of(
            "java/lang/Double",
            "D",
            "java/lang/Float",
            "F",
            "java/lang/Long",
            "J",
            "java/lang/Integer",
            "I",
            "java/lang/Number",
            "D");

    private final Program program;
    private final Ordinariness ordinariness;
    private final String subject;
    private final Predicate<Operand> works;
    private final Map<List<Object>, Optional<Operand>> objects = new HashMap<>();

    private final Map<String, List<Method>> makers = new HashMap<>();

    /** Whether the subject is for its own package alone, where the test then is. */
    private final boolean isInternal;

    /** @param works whether an expression gives an object */
    PublicApi(Program program, Ordinariness ordinariness, String subject, Predicate<Operand> works) {
        this.program = program;
        this.ordinariness = ordinariness;
        this.subject = subject;
        this.works = works;
        isInternal = isPublic(subject)
                ? program.methodsOf(subject).stream()
                                .noneMatch(method -> method.has(Opcodes.ACC_PUBLIC) && !method.isConstructor())
                        && program.ancestry(subject).size() == 2
                : program.methodsOf(subject).stream()
                        .filter(Method::isConstructor)
                        .flatMap(constructor -> callers(constructor, false, caller -> true))
                        .allMatch(caller ->
                                caller.owner().equals(subject) && (caller.isConstructor() || caller.isStatic()));
    }

    private boolean isPublic(String type) {
        return isVisible(type, access -> (access & Opcodes.ACC_PUBLIC) != 0);
    }

    private boolean isVisible(String type) {
        return isVisible(type, access -> isOpen(type, access));
    }

    private boolean isVisible(String type, IntPredicate isOpen) {
        return program.type(type)
                .filter(node -> node.innerClasses.stream()
                        .filter(inner -> inner.name.equals(type))
                        .findFirst()
                        .map(inner -> inner.outerName != null
                                && isOpen.test(inner.access)
                                && type.startsWith(inner.outerName + "$")
                                && isVisible(inner.outerName, isOpen))
                        .orElse(isOpen.test(node.access)))
                .isPresent();
    }

    private boolean isOpen(String owner, int access) {
        return (access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) == 0
                && ((access & Opcodes.ACC_PUBLIC) != 0
                        || (isInternal && Program.packageOf(owner).equals(Program.packageOf(subject))));
    }

    private boolean isCallable(Method method) {
        return isOpen(method.owner(), method.node().access)
                && !method.isClassInitialiser()
                && (!method.isConstructor() || isInstantiable(method.owner()));
    }

    private boolean isInstantiable(String type) {
        return !program.has(type, Opcodes.ACC_ABSTRACT | Opcodes.ACC_ENUM)
                && program.type(type).stream()
                        .flatMap(node -> node.innerClasses.stream())
                        .noneMatch(inner -> inner.name.equals(type) && (inner.access & Opcodes.ACC_STATIC) == 0);
    }

    /** The simplest first. Whether one makes just the subject shows only when it is run. */
    List<Recipe> recipes() {
        return makers(subject).stream()
                .flatMap(method -> invocation(method, true, NESTING).stream())
                .limit(MAX_CANDIDATES)
                .map(maker -> new Recipe(
                        maker,
                        isVisible(subject)
                                ? subject
                                : maker.method().returnType().getInternalName(),
                        maker.receiver().isEmpty()
                                ? List.of()
                                : options(maker.method().owner())))
                .filter(recipe -> isVisible(recipe.type()))
                .toList();
    }

    /** The constructors, and the methods that lead to one and may return what it makes. */
    private List<Method> makers(String type) {
        return makers.computeIfAbsent(type, this::findMakers);
    }

    private List<Method> findMakers(String type) {
        List<Method> level =
                program.methodsOf(type).stream().filter(Method::isConstructor).toList();
        Set<Method> found = new LinkedHashSet<>(level);
        boolean isDirect = level.stream()
                .anyMatch(each -> isVisible(type)
                        && isCallable(each)
                        && !each.descriptor().matches(".*L(?!java/).*"));
        for (int depth = 0; depth < FACTORY_DEPTH; depth++) {
            level = level.stream()
                    .limit(MAX_CANDIDATES)
                    .flatMap(callee -> callers(
                            callee,
                            isDirect,
                            caller -> caller.isConstructor() ? caller.owner().equals(type) : returns(caller, type)))
                    .filter(caller -> caller.isStatic() || !caller.owner().equals(type))
                    .filter(found::add)
                    .toList();
        }
        return found.stream()
                .filter(method -> isVisible(method.owner()) && isCallable(method))
                .sorted(Comparator.comparingInt(PublicApi::complexity))
                .toList();
    }

    private static int complexity(Method method) {
        return (method.has(Opcodes.ACC_DEPRECATED) ? 100 : 0)
                + Arrays.stream(Type.getArgumentTypes(method.descriptor()))
                        .mapToInt(type -> type.getSort() >= Type.ARRAY ? 4 : 1)
                        .sum()
                + (method.isConstructor() ? 0 : method.isStatic() ? 1 : 3);
    }

    /** A class that a caller can construct from plain values needs no factory from afar. */
    private Stream<Method> callers(Method callee, boolean isNear, Predicate<Method> isCandidate) {
        String outer = callee.owner().replaceFirst("\\$.*", "");
        return Stream.of(List.of(callee.owner()), program.inputsUsing(callee.owner()), program.nest(callee.owner()))
                .flatMap(List::stream)
                .distinct()
                .filter(user -> !isNear || user.startsWith(outer))
                .limit(MAX_USERS)
                .flatMap(user -> program.methodsOf(user).stream())
                .filter(isCandidate)
                .filter(caller -> caller.instructions()
                        .anyMatch(node -> node instanceof MethodInsnNode call
                                && call.name.equals(callee.name())
                                && call.owner.equals(callee.owner())
                                && call.desc.equals(callee.descriptor())));
    }

    private boolean returns(Method method, String type) {
        Type result = method.returnType();
        return result.getSort() == Type.OBJECT
                && !result.getInternalName().equals(Program.OBJECT)
                && program.isSubtype(type, result.getInternalName());
    }

    private List<Invocation> options(String builder) {
        return instanceMethods(builder)
                .filter(method -> returns(method, builder)
                        && !method.parameters().isEmpty()
                        && !method.has(Opcodes.ACC_DEPRECATED))
                .flatMap(method -> call(method, Optional.empty(), true, 1).stream())
                .toList();
    }

    /** The calls on an object of this type. */
    List<Invocation> calls(String type) {
        return instanceMethods(type)
                .flatMap(method -> call(method, Optional.empty(), Idioms.isSetter(method), NESTING).stream())
                .toList();
    }

    /** The subject's static methods from whole numbers to a number. */
    List<Invocation> functions() {
        return program.methodsOf(subject).stream()
                .filter(method -> method.isStatic()
                        && isVisible(subject)
                        && isCallable(method)
                        && method.descriptor().matches("\\([IJ]*\\)[IJD]"))
                .flatMap(method -> call(method, Optional.empty(), false, 0).stream())
                .toList();
    }

    /** In a subclass, the source may want other types than those of a generic method's descriptor. */
    private Stream<Method> instanceMethods(String type) {
        Set<String> seen = new HashSet<>();
        return program.methodsOf(program.ancestry(type)).stream()
                .filter(method -> !method.isStatic() && !method.isConstructor() && !method.has(Opcodes.ACC_BRIDGE))
                .filter(method -> seen.add(method.label()) && isCallable(method))
                .filter(method -> (!program.isJdk(method.owner()) || method.has(Opcodes.ACC_ABSTRACT))
                        && !method.name().matches("equals|hashCode|toString|clone|compareTo"))
                .filter(method -> method.owner().equals(type)
                        || method.node().signature == null
                        || !method.node().signature.matches(".*[(;<\\[IJDFZ]T\\w+;.*\\).*"));
    }

    private Optional<Invocation> invocation(Method maker, boolean isSetting, int nesting) {
        return maker.isStatic() || maker.isConstructor()
                ? call(maker, Optional.empty(), isSetting, nesting)
                : object(maker.owner(), isSetting, nesting)
                        .flatMap(receiver -> call(maker, Optional.of(receiver), isSetting, nesting));
    }

    private Optional<Invocation> call(Method method, Optional<Operand> receiver, boolean isSetting, int nesting) {
        Type[] types = Type.getArgumentTypes(method.descriptor());
        List<Operand> arguments = new ArrayList<>();
        for (int k = 0; k == arguments.size() && k < types.length; k++) {
            argument(new Parameter(method, k, isSetting), types[k], nesting).ifPresent(arguments::add);
        }
        return Optional.of(new Invocation(method, receiver, List.copyOf(arguments)))
                .filter(call -> arguments.size() == types.length);
    }

    private Optional<Operand> argument(Parameter parameter, Type type, int nesting) {
        if (type.getSort() < Type.ARRAY) {
            Amount amount = ordinariness.typical(parameter, type);
            ArgumentValues values = ordinariness.of(amount);
            return Optional.of(
                    values.role == Role.TIMESTAMP ? new Now(type, Role.unit(values.name, type), parameter) : amount);
        } else if (type.getSort() == Type.ARRAY) {
            return type.getDimensions() > 1 || type.getElementType().getSort() == Type.OBJECT
                    ? Optional.empty()
                    : Optional.of(new ArrayOf(
                            type,
                            Collections.nCopies(ARRAY_LENGTH, ordinariness.typical(parameter, type.getElementType()))));
        }
        String name = type.getInternalName();
        String box = BOXES.get(name);
        if (!isVisible(name)) {
            return Optional.empty();
        } else if (box != null) {
            String owner = name.replace("Number", "Double");
            return jdk(
                    owner,
                    "valueOf",
                    "(" + box + ")L" + owner + ";",
                    ordinariness.typical(parameter, Type.getType(box)));
        } else if (!Ordinariness.constants(program, type).isEmpty()) {
            return Optional.of(ordinariness.typical(parameter, type));
        }
        return switch (name) {
            case "java/lang/String", "java/lang/CharSequence", Program.OBJECT -> Optional.of(new StringLiteral("a"));
            case "java/time/Duration" ->
                jdk(name, "ofMillis", "(J)Ljava/time/Duration;", ordinariness.typical(parameter, Type.LONG_TYPE));
            case "java/time/Clock" -> jdk(name, "systemUTC", "()Ljava/time/Clock;");
            case "java/util/Random" -> jdk(name, "<init>", "()V");
            case "java/util/List", "java/util/Collection" ->
                jdk(
                                "java/util/List",
                                "of",
                                "(Ljava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;)Ljava/util/List;",
                                new StringLiteral("a"),
                                new StringLiteral("b"),
                                new StringLiteral("c"))
                        .filter(list -> String.valueOf(parameter.method().node().signature)
                                .matches(".*(List|Collection)<(Ljava/lang/String|T\\w+);>.*"));
            default ->
                callback(parameter, type)
                        .or(() -> nesting == 0 || program.isJdk(name)
                                ? Optional.empty()
                                : object(name, parameter.isSetting(), nesting - 1));
        };
    }

    private Optional<Operand> jdk(String owner, String name, String descriptor, Operand... arguments) {
        return program.resolve(owner, name, descriptor)
                .map(method -> new Invocation(method, Optional.empty(), List.of(arguments)));
    }

    /** A listener, or a clock. */
    private Optional<Operand> callback(Parameter parameter, Type type) {
        String name = type.getInternalName();
        List<Method> open = program.methodsOf(program.ancestry(name)).stream()
                .filter(method -> method.has(Opcodes.ACC_ABSTRACT))
                .toList();
        if (!program.has(name, Opcodes.ACC_INTERFACE) || open.size() != 1) {
            return Optional.empty();
        }
        Method method = open.get(0);
        String words = parameter.method().parameters().get(parameter.index()).name()
                + Program.simpleName(name)
                + method.name();
        if (method.descriptor().equals("()J") && words.matches("(?i).*(clock|time|tick|nano|milli|now|arg\\d).*")) {
            return Optional.of(
                    new CallerLambda(type, 0, words.matches("(?i).*(milli|ms).*") ? Role.unit("millis", type) : 1));
        }
        return Optional.<Operand>of(new CallerLambda(type, method.parameters().size(), 0))
                .filter(each -> method.returnType().getSort() == Type.VOID);
    }

    /** Any object of a type. One that is made from numbers is preferred, since those can be varied. */
    private Optional<Operand> object(String type, boolean isSetting, int nesting) {
        List<Object> key = List.of(type, isSetting, nesting);
        if (!objects.containsKey(key)) {
            objects.put(key, Optional.empty());
            List<String> kinds = Stream.concat(
                            Stream.of(type),
                            program.has(type, Opcodes.ACC_ABSTRACT) ? program.subtypes(type).stream() : Stream.empty())
                    .limit(MAX_CANDIDATES)
                    .toList();
            objects.put(
                    key,
                    kinds.stream()
                            .flatMap(kind -> sources(kind, isSetting, nesting).stream())
                            .limit(MAX_CANDIDATES)
                            .filter(works)
                            .findFirst());
        }
        return requireNonNull(objects.get(key));
    }

    private List<Operand> sources(String type, boolean isSetting, int nesting) {
        Stream<Operand> made = makers(type).stream()
                .filter(method -> (method.isStatic() || method.isConstructor())
                        && (method.isConstructor() || returns(method, type)))
                .sorted(Comparator.comparing(
                        method -> isSetting || !method.descriptor().matches("\\([DF]{2,4}\\)V")))
                .limit(MAX_CANDIDATES)
                .flatMap(method -> invocation(method, isSetting, nesting).stream());
        Stream<Operand> shared = program.fieldsOf(type).stream()
                .filter(field -> field.isStatic()
                        && field.isFinal()
                        && field.has(Opcodes.ACC_PUBLIC)
                        && isVisible(type)
                        && field.type().equals(Type.getObjectType(type)))
                .map(Shared::new);
        return Stream.concat(made, shared).toList();
    }
}
