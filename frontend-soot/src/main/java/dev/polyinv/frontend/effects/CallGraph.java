package dev.polyinv.frontend.effects;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.effects.OpaqueCall.Argument;
import dev.polyinv.frontend.effects.OpaqueCall.Invocation;
import dev.polyinv.frontend.effects.Reach.Indirectly;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.jdk.JdkMethod.Callbacks;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Lambda;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Who may call whom, by the class hierarchy. It is built on demand, and serves every claim about one program. */
public final class CallGraph {
    /** Past this many methods, a search stops and takes every further method to be reached. */
    static final int MAX_METHODS = 500;

    /** Past this many subtypes, their overrides aren't listed. */
    private static final int MAX_SUBTYPES = 500;

    /** An instruction that calls a method, or makes a lambda of it. */
    record CallSite(Method caller, AbstractInsnNode instruction) {}

    private final Program program;
    private final JdkTable jdk;
    private final Map<Method, DefUse> defUses = new HashMap<>();
    private final Map<Method, List<CallSite>> callers = new HashMap<>();
    private final Map<Reference, Optional<Set<Method>>> implementations = new HashMap<>();
    private final Map<List<Object>, Reach> ofObjects = new HashMap<>();
    private final Map<String, Reach> initialised = new HashMap<>();
    private final Map<List<String>, List<Method>> callbacks = new HashMap<>();
    private final Map<OpaqueCall, Reach> reaches = new HashMap<>();

    private Runnable clock = () -> {};

    CallGraph(Program program, JdkTable jdk) {
        this.program = program;
        this.jdk = jdk;
    }

    /** From now on, long searches run this from time to time. It may end them by throwing. */
    public void watch(Runnable newClock) {
        clock = newClock;
    }

    public Reach reach(OpaqueCall call) {
        return reaches.computeIfAbsent(call, key -> {
            Search search = new Search();
            if (call instanceof Invocation invocation) {
                search.invoke(invocation);
            } else if (call instanceof OpaqueCall.Body body) {
                search.add(body.method());
            } else {
                search.followsInitialisers = true;
                search.use(((OpaqueCall.FirstUse) call).type());
            }
            return search.finish();
        });
    }

    /** All that the static initialisers of a class may run. What the JDK calls back isn't looked into. */
    Reach initialisedBy(String type) {
        return initialised.computeIfAbsent(type, key -> {
            Search search = new Search();
            search.followsInitialisers = true;
            search.unlisted.add(Indirectly.BY_THE_JDK);
            search.use(type);
            return search.finish();
        });
    }

    /** All that the {@code assert} statements of a method may run. A write to a local counts as a write. */
    public Reach assertions(Method method) {
        Search search = new Search();
        for (AbstractInsnNode each : method.node().instructions) {
            if (each instanceof FieldInsnNode flag
                    && flag.name.equals(Field.ASSERTIONS_DISABLED)
                    && each.getNext() instanceof JumpInsnNode skip) {
                for (AbstractInsnNode at = skip; at != null && !at.equals(skip.label); at = at.getNext()) {
                    search.writes |= at.getOpcode() == Opcodes.IINC
                            || (at.getOpcode() >= Opcodes.ISTORE && at.getOpcode() <= Opcodes.ASTORE);
                    search.visit(method, at);
                }
            }
        }
        return search.finish();
    }

    /** All that whoever holds an object may run. */
    Reach methodsOf(Header object) {
        return ofObjects.computeIfAbsent(List.of(object.type(), object.lambda()), key -> {
            Search search = new Search();
            object.lambda()
                    .ifPresentOrElse(
                            search::apply,
                            () -> program.ancestry(object.type()).stream()
                                    .flatMap(type -> program.methodsOf(type).stream())
                                    .filter(Method::isVirtual)
                                    .flatMap(method -> program.dispatch(object.type(), method).stream())
                                    .forEach(search::add));
            return search.finish();
        });
    }

    Stream<Field> staticsRead(Reach reach) {
        return reach.methods().stream()
                .flatMap(Method::instructions)
                .flatMap(each -> each instanceof FieldInsnNode load && load.getOpcode() == Opcodes.GETSTATIC
                        ? Stream.of(program.field(load))
                        : Stream.empty());
    }

    public DefUse defUse(Method method) {
        clock.run();
        return defUses.computeIfAbsent(method, DefUse::new);
    }

    /**
     * The arguments of each call that makes an object with a constructor, and isn't just the first step of another. A
     * list is empty unless they are all literal numbers.
     */
    public List<Optional<List<Number>>> instantiations(Method constructor) {
        return callers(constructor).stream()
                .filter(site -> !(site.caller.isConstructor()
                        && site.caller.owner().equals(constructor.owner())
                        && defUse(site.caller).isOnThis(site.instruction)))
                .map(site -> {
                    List<Number> literals = IntStream.rangeClosed(
                                    1, constructor.parameters().size())
                            .boxed()
                            .flatMap(k -> defUse(site.caller).literal(site.instruction, k).stream())
                            .toList();
                    return Optional.of(literals)
                            .filter(all -> site.instruction instanceof MethodInsnNode
                                    && all.size() == constructor.parameters().size());
                })
                .distinct()
                .toList();
    }

    /** The instructions on the classpath that may call a method. Calls that name a type of the JDK are left out. */
    List<CallSite> callers(Method method) {
        clock.run();
        return callers.computeIfAbsent(method, key -> {
            Predicate<String> mayDispatch = owner -> method.isVirtual()
                    && (program.isSubtype(method.owner(), owner)
                            || program.overridden(method).stream()
                                    .anyMatch(declared -> declared.owner().equals(owner)));
            Predicate<String> related = owner ->
                    !program.isJdk(owner) && (program.isSubtype(owner, method.owner()) || mayDispatch.test(owner));
            List<CallSite> sites = new ArrayList<>();
            for (Method caller : program.methodsOf(
                    program.classesNaming(method.owner(), method.name(), method.node().access, related))) {
                for (AbstractInsnNode instruction : caller.node().instructions) {
                    (instruction instanceof MethodInsnNode call
                                    ? Optional.of(Reference.of(call))
                                    : Reference.lambdaIn(instruction))
                            .filter(named -> named.name().equals(method.name())
                                    && named.descriptor().equals(method.descriptor()))
                            .filter(named -> related.test(named.owner()))
                            .filter(named -> program.resolve(named).equals(Optional.of(method))
                                    || (instruction.getOpcode() != Opcodes.INVOKESPECIAL
                                            && mayDispatch.test(named.owner())))
                            .ifPresent(named -> sites.add(new CallSite(caller, instruction)));
                }
            }
            return sites;
        });
    }

    /** The methods on the classpath that a virtual call may run, lambdas aside. Empty if they are too many to list. */
    public Optional<Set<Method>> implementations(Reference named) {
        return implementations.computeIfAbsent(named, key -> {
            Optional<Method> declared = program.resolve(named);
            boolean isOpen = declared.isEmpty()
                    || (declared.get().isVirtual() && !declared.get().has(Opcodes.ACC_FINAL));
            List<String> subtypes = isOpen ? program.subtypes(named.owner()) : List.of();
            return subtypes.size() > MAX_SUBTYPES
                    ? Optional.empty()
                    : Optional.of(Stream.concat(Stream.of(named.owner()), subtypes.stream())
                            .flatMap(type -> (declared.isPresent()
                                            ? program.dispatch(type, declared.get())
                                            : program.resolve(type, named.name(), named.descriptor()))
                                    .stream())
                            .filter(this::isOnClasspath)
                            .collect(ImmutableSet.toImmutableSet()));
        });
    }

    /** Whether code that isn't on the classpath may be what a call runs. The table speaks for the types that it lists. */
    boolean mayBeAbsent(Reference named) {
        return jdk.of(named)
                .map(row -> row.callbacks() == Callbacks.ANY)
                .orElseGet(() -> program.resolve(named)
                        .filter(method ->
                                method.has(Opcodes.ACC_NATIVE) || (method.hasBody() && !program.isJdk(method.owner())))
                        .isEmpty());
    }

    /** The methods by which the JDK may call an object of exactly this class, if it knows it by another type. */
    List<Method> callbacks(String type, String declared) {
        return callbacks.computeIfAbsent(List.of(type, declared), key -> findCallbacks(type, declared));
    }

    private List<Method> findCallbacks(String type, String declared) {
        Stream<String> known = Stream.of(
                        JdkTable.INSPECTED.stream(),
                        program.ancestry(declared).stream(),
                        program.ancestry(type).stream()
                                .filter(program::isJdk)
                                .limit(1)
                                .flatMap(parent -> program.ancestry(parent).stream()))
                .flatMap(types -> types);
        return known.distinct()
                .filter(each -> program.isSubtype(type, each))
                .flatMap(each -> program.methodsOf(each).stream())
                .filter(method -> method.isVirtual()
                        && jdk.of(method).isPresent()
                        && !method.name().matches("clone|finalize"))
                .flatMap(method -> program.dispatch(type, method).stream())
                .filter(this::isOnClasspath)
                .toList();
    }

    private boolean isOnClasspath(Method method) {
        return method.hasBody() && !program.isJdk(method.owner());
    }

    /** Goes forward from some calls. */
    private final class Search {
        private final Set<Method> methods = new LinkedHashSet<>();
        private final Set<Method> initialisers = new LinkedHashSet<>();
        private final Set<Indirectly> unlisted = EnumSet.noneOf(Indirectly.class);
        private final Set<String> interfaces = new HashSet<>();
        private final Set<Integer> elementStores = new HashSet<>();
        private final Set<String> changedTypes = new HashSet<>();
        private final Set<Object> seen = new HashSet<>();
        private final Deque<Method> pending = new ArrayDeque<>();
        private boolean followsInitialisers;
        private boolean callsAbsentCode;
        private boolean reflects;
        private boolean writes;

        Reach finish() {
            while (!pending.isEmpty() && methods.size() <= MAX_METHODS) {
                clock.run();
                Method method = pending.remove();
                method.node().instructions.forEach(instruction -> visit(method, instruction));
            }
            if (!pending.isEmpty()) {
                unlisted.addAll(EnumSet.allOf(Indirectly.class));
            }
            return new Reach(
                    methods,
                    initialisers,
                    unlisted,
                    interfaces,
                    callsAbsentCode || unlisted.contains(Indirectly.OTHERWISE),
                    reflects,
                    elementStores,
                    changedTypes,
                    writes || !elementStores.isEmpty());
        }

        void add(Method method) {
            if (isOnClasspath(method) && methods.add(method)) {
                pending.add(method);
            }
        }

        void use(String type) {
            initialisers.addAll(program.initialisers(type));
            if (followsInitialisers) {
                program.initialisers(type).forEach(this::add);
            }
        }

        void visit(Method method, AbstractInsnNode instruction) {
            int opcode = instruction.getOpcode();
            if (instruction instanceof MethodInsnNode call) {
                if (opcode == Opcodes.INVOKESTATIC || call.name.equals("<init>")) {
                    use(call.owner);
                }
                if (JdkTable.fills(Reference.of(call), 0) || JdkTable.fills(Reference.of(call), 2)) {
                    elementStores.addAll(Use.WritesElement.OPCODES);
                } else if (jdk.of(Reference.of(call))
                        .map(JdkMethod::keeps)
                        .orElseGet(() -> mayBeAbsent(Reference.of(call)))) {
                    storeIntoArguments(call);
                }
                invoke(
                        Reference.of(call),
                        opcode != Opcodes.INVOKESTATIC && !call.name.equals("<init>"),
                        opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
            } else if (instruction instanceof InvokeDynamicInsnNode site) {
                // Whoever makes a lambda is taken to call it.
                Reference.lambdaIn(site)
                        .ifPresentOrElse(
                                body -> {
                                    use(body.owner());
                                    invoke(body, true, true);
                                },
                                () -> invoke(new Reference(site.bsm.getOwner(), site.name, site.desc), false, false));
            } else if (instruction instanceof LdcInsnNode literal && followsInitialisers) {
                // The JDK initialises a class that it is given by its literal, or by its name.
                if (literal.cst instanceof Type type && type.getSort() == Type.OBJECT) {
                    use(type.getInternalName());
                } else if (literal.cst instanceof String name
                        && method.instructions()
                                .anyMatch(each -> each instanceof MethodInsnNode call && call.name.equals("forName"))) {
                    use(name.replace('.', '/'));
                }
            } else if (instruction instanceof FieldInsnNode access) {
                if (opcode <= Opcodes.PUTSTATIC) {
                    use(program.field(access).owner());
                }
                writes |= opcode == Opcodes.PUTSTATIC
                        || (opcode == Opcodes.PUTFIELD
                                && !(method.isConstructor() && defUse(method).isOnThis(access)));
            } else if (opcode >= Opcodes.IASTORE
                    && opcode <= Opcodes.SASTORE
                    && !elementStores.contains(opcode)
                    && !defUse(method).isOnNewArray(instruction)) {
                elementStores.add(opcode);
            }
        }

        /** A buffer may wrap any array. */
        private void storeIntoArguments(MethodInsnNode call) {
            if (call.owner.startsWith("java/nio/")) {
                elementStores.addAll(Use.WritesElement.OPCODES);
            }
            Stream.of(Type.getArgumentTypes(call.desc))
                    .filter(type -> type.getSort() == Type.ARRAY)
                    .forEach(type -> {
                        elementStores.add(type.getElementType().getOpcode(Opcodes.IASTORE));
                        elementStores.add(
                                Type.getType(type.getDescriptor().substring(1)).getOpcode(Opcodes.IASTORE));
                    });
        }

        private void invoke(Reference method, boolean hasReceiver, boolean virtual) {
            Stream<String> parameters = Stream.of(Type.getArgumentTypes(method.descriptor()))
                    .filter(type -> type.getSort() >= Type.ARRAY)
                    .map(Type::getInternalName);
            invoke(new Invocation(
                    method,
                    virtual,
                    Stream.concat(hasReceiver ? Stream.of(method.owner()) : Stream.empty(), parameters)
                            .map(Argument::of)
                            .toList()));
        }

        void invoke(Invocation call) {
            if (!seen.add(call)) {
                return;
            }
            Optional<JdkMethod> row = jdk.of(call.method());
            callsAbsentCode |= mayBeAbsent(call.method());
            reflects |= JdkTable.callsByReflection(call.method());
            if (row.isEmpty()
                    || !call.virtual()
                    || program.isJdk(program.resolve(call.method())
                            .map(Method::owner)
                            .orElse(call.method().owner()))) {
                dispatch(call.method(), call.virtual());
            } else {
                // A logging library's row speaks for its own implementations, but not for the program's.
                implementations(call.method()).orElse(Set.of()).stream()
                        .filter(method -> jdk.of(method).isEmpty())
                        .forEach(this::add);
            }
            writes |= row.map(JdkMethod::keeps)
                            .orElseGet(() -> program.resolve(call.method())
                                    .filter(Method::hasBody)
                                    .isEmpty())
                    && call.arguments().stream()
                            .anyMatch(each -> each.type().startsWith("[") || !JdkTable.isLeaf(each.type()));
            if (row.filter(JdkMethod::keeps).isPresent()
                    && !call.method().name().equals("<init>")) {
                call.arguments().stream()
                        .filter(each -> !each.exact() && each.declared().startsWith("java/util/"))
                        .forEach(each -> changedTypes.add(each.declared()));
            }
            row.ifPresent(known -> callBack(known.callbacks(), call.arguments()));
        }

        private void dispatch(Reference method, boolean virtual) {
            if (virtual && program.isJdk(method.owner()) && isTask(method.owner())) {
                interfaces.add(method.owner());
            }
            if (!virtual) {
                program.resolve(method)
                        .filter(target -> jdk.of(target).isEmpty())
                        .ifPresent(this::add);
                return;
            } else if (program.isJdk(method.owner()) && unlisted.contains(Indirectly.BY_THE_JDK)) {
                return;
            }
            implementations(method)
                    .ifPresentOrElse(
                            found -> found.forEach(this::add),
                            () -> unlisted.add(
                                    program.isJdk(method.owner()) ? Indirectly.BY_THE_JDK : Indirectly.OTHERWISE));
            if (program.has(method.owner(), Opcodes.ACC_INTERFACE) && seen.add(method)) {
                Predicate<String> fits =
                        type -> program.has(type, Opcodes.ACC_INTERFACE) && program.isSubtype(type, method.owner());
                if (program.isJdk(method.owner())) {
                    // Half of the classpath may make such lambdas.
                    if (jdk.of(method)
                            .filter(row -> row.callbacks() != Callbacks.ANY)
                            .isEmpty()) {
                        unlisted.add(Indirectly.BY_THE_JDK);
                    }
                    return;
                }
                program
                        .methodsOf(program.classesNaming(method.owner(), method.name(), Opcodes.ACC_PUBLIC, fits))
                        .stream()
                        .flatMap(Method::instructions)
                        .filter(each -> each instanceof InvokeDynamicInsnNode site
                                && site.name.equals(method.name())
                                && fits.test(Type.getReturnType(site.desc).getInternalName()))
                        .flatMap(site -> Reference.lambdaIn(site).stream())
                        .forEach(body -> invoke(body, true, true));
            }
        }

        void apply(Lambda lambda) {
            use(lambda.target().owner());
            invoke(
                    lambda.target(),
                    lambda.kind() != Opcodes.H_INVOKESTATIC,
                    lambda.kind() == Opcodes.H_INVOKEVIRTUAL || lambda.kind() == Opcodes.H_INVOKEINTERFACE);
        }

        private void callBack(Callbacks callbacks, List<Argument> arguments) {
            if (callbacks == Callbacks.NONE) {
                return;
            } else if (callbacks == Callbacks.RECEIVER) {
                arguments.stream().findFirst().ifPresent(this::callBackReceiver);
                return;
            } else if (callbacks == Callbacks.ANY) {
                unlisted.add(Indirectly.BY_THE_JDK);
            }
            for (Argument argument : arguments) {
                if (argument.declared().equals("java/lang/Class")) {
                    unlisted.add(Indirectly.BY_THE_JDK); // It may initialise that class.
                } else if (argument.lambda().isPresent()) {
                    apply(argument.lambda().get());
                } else if (argument.exact()) {
                    callbacks(argument.type(), argument.declared()).forEach(this::add);
                } else if (!JdkTable.isLeaf(argument.type())
                        || !program.subtypes(argument.type()).isEmpty()) {
                    anyObject(argument.type(), argument.declared());
                    if (isTask(argument.declared())) {
                        callsAbsentCode = true;
                        unlisted.add(Indirectly.BY_THE_JDK);
                    }
                }
                if (argument.lambda().isEmpty() && mayHoldObjects(argument)) {
                    anyContents();
                }
            }
            if (callbacks == Callbacks.SINKS) {
                JdkTable.SINK_TYPES.forEach(type -> anyObject(type, type));
            } else if (callbacks == Callbacks.ELEMENTS) {
                anyContents();
            }
        }

        private void callBackReceiver(Argument receiver) {
            if (receiver.lambda().isPresent()) {
                apply(receiver.lambda().get());
            } else if (receiver.exact()) {
                callbacks(receiver.type(), receiver.declared()).forEach(this::add);
            } else if (receiver.type().matches("java/(lang/Iterable|util/Iterator)")) {
                unlisted.add(Indirectly.BY_THE_JDK);
            } else {
                anyObject(receiver.type(), receiver.declared());
            }
        }

        /** Whether a parameter of this type is there to be called, so that it may well be any lambda, or the client's. */
        private boolean isTask(String type) {
            return program.type(type).map(node -> node.visibleAnnotations).stream()
                    .flatMap(List::stream)
                    .anyMatch(annotation -> annotation.desc.equals("Ljava/lang/FunctionalInterface;"));
        }

        /** Printing an array, a collection or a record prints what it holds. */
        private boolean mayHoldObjects(Argument argument) {
            String type = argument.type();
            return !JdkTable.isLeaf(type)
                    && (type.startsWith("[")
                            || (type.equals(Program.OBJECT) && !argument.exact())
                            || program.ancestry(type).stream().anyMatch(JdkTable::isContainer));
        }

        private void anyContents() {
            anyObject(Program.OBJECT, Program.OBJECT);
            JdkTable.CONTAINED.forEach(type -> anyObject(type, type));
        }

        /** The JDK may call any object of this type, of a class or a lambda that is on the classpath. */
        private void anyObject(String type, String declared) {
            if (isTask(type)) {
                interfaces.add(type);
            }
            if (!seen.add(List.of(type, declared)) || unlisted.contains(Indirectly.BY_THE_JDK)) {
                return;
            } else if (program.subtypes(type).size() > MAX_SUBTYPES) {
                unlisted.add(Indirectly.BY_THE_JDK);
                return;
            }
            Stream.concat(Stream.of(type), program.subtypes(type).stream())
                    .filter(each -> !program.isJdk(each))
                    .forEach(each -> callbacks(each, declared).forEach(this::add));
        }
    }
}
