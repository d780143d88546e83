package dev.polyinv.frontend.interpret;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.effects.OpaqueCall;
import dev.polyinv.frontend.effects.Reach;
import dev.polyinv.frontend.jdk.JdkMethod.Callbacks;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Hazards;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.language.Hazard;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * For a safety claim, accounts for the code that isn't interpreted. What is absent, and what the JDK does for its own
 * ends, is assumed to be safe. Anything else that may hold a hazard stays open.
 */
public record Unfollowed(Workspace workspace) {
    /** The JDK's methods that compute with their caller's numbers. */
    private static final Pattern COMPUTES = Pattern.compile("java/lang/(Strict)?Math\\.(?!random).*"
            + "|java/.*\\.((byte|short|int|long|float|double)Value|\\w+Unsigned|sum)\\(.*"
            + "|java/util/(stream/(Int|Long|Double)Stream|stream/Collectors|\\w+SummaryStatistics)\\..*"
            + "|java/util/concurrent/atomic/.*\\.\\w*([aA]dd|[iI]ncrement|[dD]ecrement|[aA]ccumulate)\\w*\\(.*");

    /** Those that take an array and a position in it, or a divisor. */
    private static final Pattern INDEXES = Pattern.compile(
            "java/(lang/System\\.arraycopy|time/Duration\\.dividedBy).*|java/(?!util/Arrays\\.(copyOf\\(|(fill|binarySearch)\\(\\[II\\)))[^(]*\\(.*\\[(.|L[^;]*;)I.*\\).*");

    private static final Pattern PLAIN_ARGUMENTS = Pattern.compile("\\(([ZBCSIJFD]|Ljava/lang/String;)*\\).*");

    /** A call that is made as opaque code. */
    void call(Machine machine, Call call, OpaqueCall invocation) {
        Hazards hazards = workspace.hazards();
        if (!hazards.isAsked()
                || machine.isConcrete()
                || workspace.program().isJdk(machine.outermost().owner())) {
            return;
        }
        String callee = call.reference().toString();
        Reach reach = workspace.reach(invocation);
        if (handsOverCode(machine, call)) {
            hazards.handOverCode();
        }
        // Where a text or a number is printed to is the caller's choice, unless the code has made it.
        boolean isPrinting = workspace
                        .jdk()
                        .of(call.resolved())
                        .filter(row -> row.callbacks() == Callbacks.SINKS)
                        .isPresent()
                && PLAIN_ARGUMENTS.matcher(call.reference().descriptor()).matches();
        if (isPrinting || !reach.unlisted().isEmpty() || !reach.interfaces().isEmpty()) {
            hazards.mayCallBack(
                    machine,
                    callee,
                    "`" + callee
                            + "` may call back a lambda or an object that the code has handed over. Call that directly, as in a loop");
        }
        Optional<Method> suspect = suspect(reach).filter(method -> !isPrinting);
        if (suspect.isPresent()) {
            hazards.leaveOpen(
                    machine,
                    callee,
                    "`" + callee + "` may run " + suspect.get()
                            + ", which isn't followed. Call it on an object that the code makes, as a driver does");
        } else if (reach.reflects()
                || reach.unlisted().contains(Reach.Indirectly.OTHERWISE)
                || (call.hasReceiver()
                        && call.arguments().get(0) instanceof Opaque
                        && reach.interfaces().contains(call.reference().owner())
                        && workspace
                                .program()
                                .resolve(call.reference())
                                .filter(method ->
                                        !method.hasBody() && !method.name().equals("iterator"))
                                .isPresent())) {
            hazards.leaveOpen(
                    machine,
                    callee,
                    "`" + callee + "` may run any code. Make that call outside the code that is checked");
        } else if (mayHold(call.resolved())) {
            hazards.leaveOpen(
                    machine, callee, "`" + callee + "` is not modelled. Write it as a loop, or with operators");
        } else if (!call.reference().name().equals("<init>")
                || !workspace.program().isSubtype(call.reference().owner(), "java/lang/Throwable")) {
            hazards.trust(machine, callee);
        }
    }

    /** The JDK's code may also call the other methods of its receiver. */
    private boolean handsOverCode(Machine machine, Call call) {
        List<Value> given = call.declaredArguments();
        return given.stream()
                        .anyMatch(each -> each instanceof Opaque unknown
                                && hasCode(unknown.type().getInternalName()))
                || machine
                        .heap
                        .reachable(
                                call.hasReceiver()
                                                && workspace
                                                        .program()
                                                        .isJdk(call.resolved().owner())
                                                && !call.reference().name().equals("<init>")
                                        ? call.arguments()
                                        : given)
                        .stream()
                        .map(machine.heap::header)
                        .anyMatch(header -> header.lambda()
                                .map(lambda -> mayHold(lambda.target())
                                        || workspace
                                                .program()
                                                .resolve(lambda.target())
                                                .filter(target -> target.hasBody()
                                                        && target.has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE))
                                                .map(this::mayRunAny)
                                                .orElse(true))
                                .orElseGet(() -> hasCode(header.type())));
    }

    private boolean hasCode(String type) {
        Program program = workspace.program();
        return !type.startsWith("[")
                && !program.isJdk(type)
                && Stream.concat(program.ancestry(type).stream(), program.subtypes(type).stream())
                        .filter(each -> !program.isJdk(each))
                        .flatMap(each -> program.methodsOf(each).stream())
                        .anyMatch(method -> method.isVirtual() && method.hasBody() && mayRunAny(method));
    }

    /** A method whose body is left out. */
    void body(Machine machine, Method method) {
        if (workspace.hazards().isAsked() && mayRunAny(method)) {
            workspace
                    .hazards()
                    .leaveOpen(
                            machine,
                            method.toString(),
                            "the recursion of " + method + " isn't followed. Write it as a loop");
        }
    }

    /** Whether a method, or one that it may run, has an operation that may come to a hazard. */
    public boolean mayRunAny(Method method) {
        Reach reach = reachOf(method);
        return suspect(reach).isPresent()
                || reach.reflects()
                || !reach.unlisted().isEmpty()
                || !reach.interfaces().isEmpty();
    }

    /** Looks behind the static initialisers too, which may start each other. */
    private Optional<Method> suspect(Reach reach) {
        Iterable<Method> initialisers =
                Traverser.<Method>forGraph(each -> reachOf(each).initialisers()).breadthFirst(reach.initialisers());
        return Stream.concat(
                        reach.methods().stream(),
                        Streams.stream(initialisers)
                                .flatMap(each -> Stream.concat(Stream.of(each), reachOf(each).methods().stream())))
                .filter(method -> !workspace.program().isJdk(method.owner()))
                .filter(method -> method.instructions().anyMatch(this::mayHold)
                        || (workspace.hazards().rulesOut(Hazard.ASSERT) && asserts(method)))
                .findFirst();
    }

    private Reach reachOf(Method method) {
        return workspace.reach(new OpaqueCall.Body(method));
    }

    private boolean mayHold(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            return mayHold(Reference.of(call));
        } else if (Reference.lambdaIn(instruction).filter(this::mayHold).isPresent()) {
            return true;
        }
        int opcode = instruction.getOpcode();
        boolean isArithmetic = opcode >= Opcodes.IADD && opcode <= Opcodes.DNEG;
        // Each operator has four opcodes in a row: for int, long, float and double.
        boolean isWhole = isArithmetic && (opcode - Opcodes.IADD) % 4 < 2;
        Hazards hazards = workspace.hazards();
        return (hazards.rulesOut(Hazard.NONFINITE) && ((isArithmetic && !isWhole) || opcode == Opcodes.D2F))
                || (hazards.rulesOut(Hazard.WRAP) && (isWhole || narrows(opcode)))
                || (hazards.rulesOut(Hazard.EXCEPTION)
                        && ((isWhole && opcode >= Opcodes.IDIV && opcode <= Opcodes.LREM)
                                || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
                                || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)));
    }

    private static boolean narrows(int opcode) {
        return switch (opcode) {
            case Opcodes.IINC,
                    Opcodes.ISHL,
                    Opcodes.LSHL,
                    Opcodes.L2I,
                    Opcodes.F2I,
                    Opcodes.F2L,
                    Opcodes.D2I,
                    Opcodes.D2L,
                    Opcodes.I2B,
                    Opcodes.I2C,
                    Opcodes.I2S -> true;
            default -> false;
        };
    }

    private boolean mayHold(Reference method) {
        String text = method.owner() + "." + method.name() + method.descriptor();
        return COMPUTES.matcher(text).matches()
                || (workspace.hazards().rulesOut(Hazard.EXCEPTION)
                        && INDEXES.matcher(text).matches());
    }

    static boolean asserts(Method method) {
        return method.instructions()
                .anyMatch(each -> each.getOpcode() == Opcodes.GETSTATIC
                        && ((FieldInsnNode) each).name.equals(Field.ASSERTIONS_DISABLED));
    }
}
