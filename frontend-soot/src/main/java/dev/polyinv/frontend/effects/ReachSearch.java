package dev.polyinv.frontend.effects;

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
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Goes forward from some calls, and gathers all that they may run. Each search answers one question. */
final class ReachSearch {
    private final CallGraph graph;
    private final Program program;
    private final JdkTable jdk;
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

    ReachSearch(CallGraph graph, Program program, JdkTable jdk) {
        this.graph = graph;
        this.program = program;
        this.jdk = jdk;
    }

    Reach fromCall(OpaqueCall call) {
        if (call instanceof Invocation invocation) {
            invoke(invocation);
        } else if (call instanceof OpaqueCall.Body body) {
            add(body.method());
        } else {
            followsInitialisers = true;
            use(((OpaqueCall.FirstUse) call).type());
        }
        return finish();
    }

    Reach fromInitialisers(String type) {
        followsInitialisers = true;
        unlisted.add(Indirectly.BY_THE_JDK);
        use(type);
        return finish();
    }

    Reach fromAssertions(Method method) {
        for (AbstractInsnNode each : method.node().instructions) {
            if (each instanceof FieldInsnNode flag
                    && flag.name.equals(Field.ASSERTIONS_DISABLED)
                    && each.getNext() instanceof JumpInsnNode skip) {
                for (AbstractInsnNode at = skip; at != null && !at.equals(skip.label); at = at.getNext()) {
                    writes |= at.getOpcode() == Opcodes.IINC
                            || (at.getOpcode() >= Opcodes.ISTORE && at.getOpcode() <= Opcodes.ASTORE);
                    visit(method, at);
                }
            }
        }
        return finish();
    }

    Reach fromMethodsOf(Header object) {
        object.lambda()
                .ifPresentOrElse(
                        this::apply,
                        () -> program.ancestry(object.type()).stream()
                                .flatMap(type -> program.methodsOf(type).stream())
                                .filter(Method::isVirtual)
                                .flatMap(method -> program.dispatch(object.type(), method).stream())
                                .forEach(this::add));
        return finish();
    }

    private Reach finish() {
        while (!pending.isEmpty() && methods.size() <= CallGraph.MAX_METHODS) {
            graph.requireTime();
            Method method = pending.remove();
            method.node().instructions.forEach(instruction -> visit(method, instruction));
        }
        if (!pending.isEmpty()) {
            unlisted.addAll(EnumSet.allOf(Indirectly.class));
        }
        if (unlisted.contains(Indirectly.OTHERWISE)) {
            // Methods that aren't listed may write any array, and change any container.
            elementStores.addAll(Use.WritesElement.OPCODES);
            changedTypes.add(Program.OBJECT);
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

    private void add(Method method) {
        if (graph.isOnClasspath(method) && methods.add(method)) {
            pending.add(method);
        }
    }

    private void use(String type) {
        initialisers.addAll(program.initialisers(type));
        if (followsInitialisers) {
            program.initialisers(type).forEach(this::add);
        }
    }

    private void visit(Method method, AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof MethodInsnNode call) {
            if (opcode == Opcodes.INVOKESTATIC || call.name.equals("<init>")) {
                use(call.owner);
            }
            if (JdkTable.fills(Reference.of(call), 0) || JdkTable.fills(Reference.of(call), 2)) {
                elementStores.addAll(Use.WritesElement.OPCODES);
            } else if (jdk.of(Reference.of(call))
                    .map(JdkMethod::keeps)
                    .orElseGet(() -> graph.mayBeAbsent(Reference.of(call)))) {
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
                            && !(method.isConstructor() && graph.defUse(method).isOnThis(access)));
        } else if (opcode >= Opcodes.IASTORE
                && opcode <= Opcodes.SASTORE
                && !elementStores.contains(opcode)
                && !graph.defUse(method).isOnNewArray(instruction)) {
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

    private void invoke(Invocation call) {
        if (!seen.add(call)) {
            return;
        }
        Optional<JdkMethod> row = jdk.of(call.method());
        callsAbsentCode |= graph.mayBeAbsent(call.method());
        reflects |= JdkTable.callsByReflection(call.method());
        if (row.isEmpty()
                || !call.virtual()
                || program.isJdk(program.resolve(call.method())
                        .map(Method::owner)
                        .orElse(call.method().owner()))) {
            dispatch(call.method(), call.virtual());
        } else {
            // A logging library's row speaks for its own implementations, but not for the program's.
            graph.implementations(call.method()).orElse(Set.of()).stream()
                    .filter(method -> jdk.of(method).isEmpty())
                    .forEach(this::add);
        }
        writes |= row.map(JdkMethod::keeps)
                        .orElseGet(() -> program.resolve(call.method())
                                .filter(Method::hasBody)
                                .isEmpty())
                && call.arguments().stream()
                        .anyMatch(each -> each.type().startsWith("[") || !JdkTable.isLeaf(each.type()));
        if (row.filter(JdkMethod::keeps).isPresent() && !call.method().name().equals("<init>")) {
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
            program.resolve(method).filter(target -> jdk.of(target).isEmpty()).ifPresent(this::add);
            return;
        } else if (program.isJdk(method.owner()) && unlisted.contains(Indirectly.BY_THE_JDK)) {
            return;
        }
        graph.implementations(method)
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
            program.methodsOf(program.classesNaming(method.owner(), method.name(), Opcodes.ACC_PUBLIC, fits)).stream()
                    .flatMap(Method::instructions)
                    .filter(each -> each instanceof InvokeDynamicInsnNode site
                            && site.name.equals(method.name())
                            && fits.test(Type.getReturnType(site.desc).getInternalName()))
                    .flatMap(site -> Reference.lambdaIn(site).stream())
                    .forEach(body -> invoke(body, true, true));
        }
    }

    private void apply(Lambda lambda) {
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
                graph.callbacks(argument.type(), argument.declared()).forEach(this::add);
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
            graph.callbacks(receiver.type(), receiver.declared()).forEach(this::add);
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
        } else if (program.subtypes(type).size() > CallGraph.MAX_SUBTYPES) {
            unlisted.add(Indirectly.BY_THE_JDK);
            return;
        }
        Stream.concat(Stream.of(type), program.subtypes(type).stream())
                .filter(each -> !program.isJdk(each))
                .forEach(each -> graph.callbacks(each, declared).forEach(this::add));
    }
}
