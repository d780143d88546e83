package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import dev.polyinv.analyzer.replay.TestClass.Helper;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.model.NumberType;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InnerClassNode;

/** Writes uses of types, methods and fields: directly where a test in the subject's package may, and else by reflection. */
final class Access {
    /** An object or a class as an expression, and the way from there to a number, such as {@code .state[0]}. */
    record Route(String root, String path) {}

    private record Declaration(String owner, FieldNode field) {}

    private final ClassRepository classes;
    private final String subject;
    private final TestClass test;

    Access(ClassRepository classes, String subject, TestClass test) {
        this.classes = classes;
        this.subject = subject;
        this.test = test;
    }

    boolean has(String type, int flags) {
        return classes.node(type).filter(node -> (node.access & flags) != 0).isPresent();
    }

    /** Lets the test make an object of a class, even of an abstract one. */
    void instantiate(String type) {
        if (has(type, Opcodes.ACC_ABSTRACT) && !has(type, Opcodes.ACC_INTERFACE) && !classes.isJdkClass(type)) {
            test.patch("patcher.instantiate(" + Statements.quoted(type.replace('/', '.')) + ");");
        }
    }

    /** The name by which the test can mention a type. */
    Optional<String> name(Type type) {
        return switch (type.getSort()) {
            case Type.ARRAY -> name(type.getElementType()).map(element -> element + "[]".repeat(type.getDimensions()));
            case Type.OBJECT -> classes.node(type.getInternalName()).flatMap(this::name);
            default -> Optional.of(type.getClassName());
        };
    }

    private Optional<String> name(ClassNode type) {
        Optional<InnerClassNode> nested = nesting(type);
        if (!isVisible(type.name, nested.map(inner -> inner.access).orElse(type.access))) {
            return Optional.empty();
        } else if (nested.isPresent()) {
            return Optional.ofNullable(nested.get().outerName)
                    .flatMap(outer -> name(Type.getObjectType(outer)))
                    .map(outer -> outer + "." + nested.get().innerName);
        }
        String simple = type.name.replaceFirst(".*/", "");
        return isInPackage(type.name) && !TestClass.OWN_TYPES.contains(simple)
                ? Optional.of(simple)
                : Optional.of(type.name.replace('/', '.')).filter(full -> full.contains("."));
    }

    private static Optional<InnerClassNode> nesting(ClassNode type) {
        return type.innerClasses.stream()
                .filter(inner -> inner.name.equals(type.name))
                .findFirst();
    }

    private boolean isInPackage(String type) {
        return Program.packageOf(type).equals(Program.packageOf(subject));
    }

    private boolean isVisible(String owner, int access) {
        return (access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) == 0
                && ((access & Opcodes.ACC_PUBLIC) != 0 || isInPackage(owner));
    }

    String declaredType(Type type) {
        return name(type).orElse("Object");
    }

    /** An expression of type {@code Class}. */
    String literal(Type type) {
        return name(type).map(name -> name + ".class").orElseGet(() -> {
            test.use(Helper.REFLECTION);
            return "type(" + Statements.quoted(type.getInternalName().replace('/', '.')) + ")";
        });
    }

    String enumConstant(Type type, int ordinal) {
        List<String> constants = classes.node(type.getInternalName()).stream()
                .flatMap(node -> node.fields.stream())
                .filter(field -> (field.access & Opcodes.ACC_ENUM) != 0)
                .map(field -> field.name)
                .toList();
        return name(type)
                .filter(name -> ordinal < constants.size())
                .map(name -> name + "." + constants.get(ordinal))
                .orElseGet(() -> literal(type) + ".getEnumConstants()[" + ordinal + "]");
    }

    /** An expression of type {@code Object}, as one of the {@linkplain #declaredType declared type}. */
    String cast(Type type, String object) {
        return name(type).map(name -> "(" + name + ") ").orElse("") + object;
    }

    /** A call that has the declared type of its result. The receiver has that of the subject. */
    String call(Method method, String receiver, List<String> arguments) {
        Type owner = Type.getObjectType(method.owner());
        List<Type> types = List.of(Type.getArgumentTypes(method.descriptor()));
        Type result = method.isConstructor() ? owner : method.returnType();
        boolean isVirtual = !method.isStatic() && !method.isConstructor();
        Optional<String> qualifier =
                isVirtual ? name(Type.getObjectType(subject)).map(type -> receiver) : name(owner);
        if (qualifier.isPresent()
                && isVisible(method.owner(), method.node().access)
                && types.stream().allMatch(type -> name(type).isPresent())
                && (!method.isConstructor() || isInstantiable(method.owner()))) {
            return (method.isConstructor() ? "new " + qualifier.get() : qualifier.get() + "." + method.name()) + "("
                    + String.join(", ", arguments) + ")";
        }
        test.use(Helper.REFLECTION);
        String call = Stream.concat(
                        Stream.of(
                                literal(owner),
                                Statements.quoted(method.isConstructor() ? "new" : method.name()),
                                types.stream().map(this::literal).collect(joining(", ", "new Class<?>[] {", "}")),
                                isVirtual ? receiver : "null"),
                        IntStream.range(0, types.size())
                                .mapToObj(k ->
                                        (types.get(k).getSort() >= Type.ARRAY ? "(Object) " : "") + arguments.get(k)))
                .collect(joining(", ", "call(", ")"));
        return result.getSort() == Type.VOID ? call : cast(result, call);
    }

    /** The source's constructors of an inner class have other parameters than the bytecode's. */
    private boolean isInstantiable(String type) {
        return !has(type, Opcodes.ACC_ABSTRACT | Opcodes.ACC_ENUM)
                && classes.node(type).flatMap(Access::nesting).stream()
                        .allMatch(inner -> (inner.access & Opcodes.ACC_STATIC) != 0);
    }

    /** Resolves a name that starts with a field or a class, as an annotation does. */
    Route route(String name, String receiver) {
        String path = "." + name.replaceFirst("^this\\.", "");
        String first = Statements.root(path.substring(1));
        String outers = "";
        for (String type = subject; !type.isEmpty(); type = type.substring(0, Math.max(0, type.lastIndexOf('$')))) {
            Optional<Declaration> found = find(type, first.replaceFirst("\\(.*", ""));
            if (found.isPresent()) {
                return (found.get().field.access & Opcodes.ACC_STATIC) != 0
                        ? new Route(literal(Type.getObjectType(found.get().owner)), path)
                        : new Route(
                                receiver,
                                outers + "." + first + qualifier(found.get(), first)
                                        + path.substring(1 + first.length()));
            }
            outers += classes.node(type).stream()
                    .flatMap(node -> node.fields.stream())
                    .filter(field -> field.name.startsWith("this$"))
                    .map(field -> "." + field.name)
                    .collect(joining());
        }
        return staticRoute(name).orElse(new Route(receiver, path));
    }

    /** The receiver may be of a subclass that hides the field. */
    private String qualifier(Declaration field, String name) {
        boolean isHidden = classes.subtypes(field.owner).stream()
                .flatMap(type -> find(type, name).stream())
                .anyMatch(other -> !other.owner.equals(field.owner));
        return isHidden ? "(" + Program.simpleName(field.owner) + ")" : "";
    }

    /** Of the classes that a prefix of the name may mean, one near the subject is the likeliest. */
    private Optional<Route> staticRoute(String name) {
        for (int dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
            String suffix = "." + name.substring(0, dot).replace('$', '.');
            String path = name.substring(dot);
            Optional<Declaration> found = Stream.concat(
                            classes.allClasses().stream(), Stream.of("java/lang/" + name.substring(0, dot)))
                    .filter(type -> ("." + type.replace('/', '.').replace('$', '.')).endsWith(suffix))
                    .sorted(Comparator.comparing(
                            type -> -Strings.commonPrefix(type, subject).length()))
                    .flatMap(type -> find(type, Statements.root(path.substring(1))).stream())
                    .findFirst();
            if (found.isPresent()) {
                return Optional.of(new Route(literal(Type.getObjectType(found.get().owner)), path));
            }
        }
        return Optional.empty();
    }

    private Optional<Declaration> find(String type, String field) {
        return Stream.concat(Stream.of(type), classes.supertypes(type).stream())
                .flatMap(owner -> classes.node(owner).stream())
                .flatMap(node -> node.fields.stream()
                        .filter(each -> each.name.equals(field))
                        .map(each -> new Declaration(node.name, each)))
                .findFirst();
    }

    /** An expression for the number at the end of a route. */
    String read(Route route, NumberType type) {
        test.use(Helper.FIELDS);
        return "read(" + route.root + ", " + Statements.quoted(route.path.replaceFirst("^\\.", "")) + ")."
                + (type.isWhole() ? "longValue()" : "doubleValue()");
    }

    /** The same from a variable of a declared type. */
    String read(String variable, Type declared, String path, NumberType type) {
        if (declared.getSort() < Type.ARRAY) {
            return declared.getSort() == Type.BOOLEAN ? variable + " ? 1 : 0" : variable;
        }
        return declared.getDescriptor().matches("\\[[DFJISBC]") && path.matches("\\[\\d+]|\\.length")
                ? variable + path
                : read(new Route(variable, path), type);
    }
}
