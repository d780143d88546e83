package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Effects;
import dev.polyinv.frontend.effects.OpaqueCall;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.jdk.JdkMethod.Access;
import dev.polyinv.frontend.jdk.JdkMethod.Callbacks;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Does to a machine all that code which isn't interpreted may do: keep its arguments, write, call back, and throw. */
final class OpaqueCalls {
    private final Workspace workspace;
    private final Store store;

    OpaqueCalls(Workspace workspace, Store store) {
        this.workspace = workspace;
        this.store = store;
    }

    /** The code uses a class, which may be the first use. The subject's own classes have been initialised. */
    void use(Machine machine, String type) {
        if (!workspace.program().initialisers(type).isEmpty()
                && !workspace.program().isSubtype(workspace.client().type(), type)
                && !type.equals(machine.initialises)) {
            initialise(type);
            store.memory().clobber(machine, new OpaqueCall.FirstUse(type));
            store.exceptions().riskFailedInitialiser(machine, type);
        }
    }

    /** For a safety claim an initialiser is run even if nothing reads its fields. */
    void initialise(String type) {
        if (workspace.hazards().isAsked()) {
            workspace
                    .program()
                    .initialisers(type)
                    .forEach(each -> store.statics().holder(each.owner()));
        }
    }

    /** Leaves out the body of a method whose result is assumed. False if it has to be run, for what else it does. */
    boolean skip(Machine machine, Call call, Method body) {
        OpaqueCall skipped = new OpaqueCall.Body(body);
        Effects effects = workspace.effects();
        // What it can do to the receiver and to static fields is known, but not what it can do to the caller's locals.
        boolean isConfined = call.arguments().stream()
                .allMatch(each -> !(each instanceof Ref) || each.equals(machine.roots.get(Machine.RECEIVER)));
        if (!effects.isPure(skipped)
                && (!isConfined
                        || machine.initialises != null
                        || (workspace.form() == Usage.CLASS && effects.mayReenter(skipped))
                        || !effects.clobbered(skipped, machine.line()).isEmpty())) {
            return false;
        }
        workspace.reach(skipped).initialisers().forEach(initialiser -> use(machine, initialiser.owner()));
        riskFailure(machine, call, effects.mayThrow(skipped));
        return true;
    }

    /**
     * All but the result.
     *
     * @param isCertain whether the call's target is the method that runs
     * @param isInput whether an assumption describes the result, so that the user takes it for a source of values
     */
    void make(Machine machine, Call call, boolean isCertain, boolean isInput) {
        boolean hasBegun = machine.progress.hasRead || machine.progress.hasWritten || !machine.progress.startsAtRest;
        Optional<JdkMethod> row = workspace.jdk().of(call.resolved());
        Reason reason = Obstacle.GIVEN_AWAY.at(machine.line(), "`" + call.reference() + "`" + machine.where());
        OpaqueCall invocation = new OpaqueCall.Invocation(
                isCertain ? call.resolved() : call.reference(),
                !isCertain,
                new ArgumentDescriber(workspace).describe(machine, call));
        new Unfollowed(workspace).call(machine, call, invocation);
        if (call.resolved().name().equals("clone")
                && row.isPresent()
                && machine.progress.hasWritten
                && workspace.form() != Usage.LOOP
                && !machine.isConcrete()
                && machine.receiver().filter(call.arguments()::contains).isPresent()) {
            throw Obstacle.CLONED_HALF_WAY.at(machine.line()).refusal();
        }
        boolean isNative = row.isEmpty()
                && call.target()
                        .filter(method -> method.has(Opcodes.ACC_NATIVE))
                        .isPresent();
        boolean isForeign = row.isEmpty()
                || (!isCertain
                        && (row.get().callbacks() == Callbacks.ANY
                                || (isOnOutside(machine, call)
                                        && workspace
                                                .program()
                                                .isJdk(call.resolved().owner()))));
        for (int k = 0; k < call.arguments().size(); k++) {
            Value argument = call.arguments().get(k);
            boolean isReceiver = k == 0 && call.hasReceiver();
            if (row.isPresent()) {
                pass(machine, call, row.get(), isCertain, k, reason);
            } else if ((isNative && !(isReceiver && argument.equals(machine.roots.get(Machine.RECEIVER))))
                    || workspace.program().isJdk(call.resolved().owner())) {
                // Native code and reflection can write even private fields.
                machine.heap
                        .reachable(
                                List.of(argument),
                                each -> store.statics().asEnum(each).isEmpty())
                        .forEach(each -> store.memory().lose(machine, each, reason));
            } else {
                store.memory().escape(machine, argument, reason);
            }
        }
        if ((isForeign && (!isInput || call.hasReceiver()))
                || row.filter(known -> known.callbacks().compareTo(Callbacks.ELEMENTS) >= 0)
                        .isPresent()) {
            workspace.notes().openCalls.add(call.reference().toString());
        }
        workspace.notes().writesUnseen |= call.hasReceiver()
                && !call.reference().name().equals("<init>")
                && row.map(JdkMethod::keeps).orElse(true);
        if (row.filter(known -> isCertain && known.callbacks() == Callbacks.NONE)
                        .isEmpty()
                || !workspace.reach(invocation).changedTypes().isEmpty()) {
            store.memory().clobber(machine, invocation);
        }
        if (!isInput && mayReject(call, row)) {
            machine.path.script().ifPresent(Script::risksRejection);
        }
        boolean declaresFailure =
                call.target().filter(Method::declaresExceptions).isPresent();
        riskFailure(
                machine,
                call,
                row.filter(JdkMethod::throwsOnData).isPresent()
                        || (!isInput && (declaresFailure || (isForeign && !isInEndlessLoop(machine)))));
        if (workspace.form() == Usage.CLASS
                && machine.initialises == null
                && !isInput
                && !isNative
                && !machine.isConcrete()) {
            allowReentry(
                    machine,
                    call,
                    hasBegun,
                    () -> isForeign || workspace.effects().mayReenter(invocation));
        }
    }

    private void pass(Machine machine, Call call, JdkMethod row, boolean isCertain, int index, Reason reason) {
        Value argument = call.arguments().get(index);
        boolean isReceiver = index == 0 && call.hasReceiver();
        boolean isOnlyCalled = !isReceiver
                && row.callbacks() != Callbacks.ANY
                && !call.reference().name().equals("<init>")
                && Type.getArgumentTypes(call.reference().descriptor())[index - (call.hasReceiver() ? 1 : 0)]
                        .getDescriptor()
                        .startsWith("Ljava/util/function/");
        boolean isNew = isReceiver
                && call.reference().name().equals("<init>")
                && row.callbacks() != Callbacks.ANY
                && !workspace.jdk().hasFields(call.resolved().owner());
        boolean returnsReference = call.reference().returnType().getSort() >= Type.ARRAY;
        if (!isOnlyCalled && ((row.keeps() && !isNew) || (row.access() == Access.VIEWS && returnsReference))) {
            store.memory().escape(machine, argument, reason);
        } else if (argument instanceof Ref object) {
            boolean mayRunTheProgram = row.callbacks() != Callbacks.NONE || !isCertain;
            if (mayRunTheProgram) {
                machine.heap
                        .reachable(List.of(object))
                        .forEach(each -> workspace.footprint().lend(machine.heap.header(each)));
            }
            if (mayRunTheProgram && !JdkTable.onlyPrints(call.resolved(), row)) {
                giveContainers(machine, object, isReceiver, reason);
            }
            if (row.access() == Access.COPIES) {
                Header header = machine.heap.header(object);
                boolean isUnread = header.isOutside() && !JdkTable.isLeaf(header.type());
                (isUnread
                                ? List.<Value>of(object)
                                : List.copyOf(machine.heap.cells(object).values()))
                        .forEach(content -> store.memory().escape(machine, content, reason));
            }
        }
    }

    /** An {@code equals} or a {@code compareTo} of the program may get a container, and change it with no field of its own. */
    private void giveContainers(Machine machine, Ref argument, boolean isReceiver, Reason reason) {
        for (Ref object : machine.heap.reachable(
                List.of(argument),
                each -> machine.heap.header(each).isArray()
                        || (workspace.program().isJdk(machine.heap.header(each).type())
                                && machine.heap.header(each).lambda().isEmpty()))) {
            if (machine.heap.header(object).container().isPresent() && !(isReceiver && object.equals(argument))) {
                store.memory().escape(machine, object, reason);
            }
        }
    }

    private static boolean isOnOutside(Machine machine, Call call) {
        return call.hasReceiver()
                && call.arguments().get(0) instanceof Ref receiver
                && machine.heap.header(receiver).isOutside()
                && call.target().filter(Method::hasBody).isEmpty();
    }

    /**
     * The client's own code, such as a listener, is free to take any number, and so is what only prints it. Other library
     * code, known or missing, is apt to reject one that is negative, huge or NaN.
     */
    private static boolean mayReject(Call call, Optional<JdkMethod> row) {
        List<Double> numbers = call.arguments().stream()
                .flatMap(each -> each instanceof Term.Constant number ? Stream.of(number.value()) : Stream.empty())
                .toList();
        boolean isPicky =
                call.target().isEmpty() || row.filter(JdkMethod::throwsOnData).isPresent();
        boolean isWary = row.filter(JdkMethod::keeps).isPresent()
                || call.reference().name().equals("sleep");
        return numbers.stream().anyMatch(number -> isPicky || (isWary && !(number >= 0 && number < Integer.MAX_VALUE)));
    }

    private void riskFailure(Machine machine, Call call, boolean isLikely) {
        if (isLikely) {
            store.exceptions().risk(machine, Exceptions.ANY, call.reference() + " throws");
        } else {
            store.exceptions().riskIfHandled(machine, Exceptions.ANY, call.reference() + " throws");
        }
    }

    /** Whether this is within the loop of a method that never returns, and so isn't meant to be called again. */
    private boolean isInEndlessLoop(Machine machine) {
        return !machine.progress.startsAtRest
                && workspace.form() != Usage.CLASS
                && !machine.outermost().mayReturn();
    }

    /** From here on, the client may have called the object in the middle of an update. */
    private void allowReentry(Machine machine, Call call, boolean hasBegun, BooleanSupplier mayReenter) {
        Reason reason = Obstacle.REENTRY.at(machine.line(), "`" + call.reference() + "`");
        if (machine.outermost().isConstructor()) {
            boolean isGiven = machine.receiver()
                    .filter(machine.heap.reachable(call.declaredArguments())::contains)
                    .isPresent();
            if (isGiven && mayReenter.getAsBoolean()) {
                throw reason.refusal();
            }
        } else if (hasBegun && mayReenter.getAsBoolean()) {
            machine.progress.reentry = reason;
        }
    }

    Optional<Value> result(Machine machine, Call call) {
        Type type = call.reference().returnType();
        if (type.getSort() == Type.VOID) {
            return Optional.empty();
        }
        machine.symbolicSteps++;
        if (type.getSort() >= Type.ARRAY) {
            if (call.target().isEmpty()) {
                workspace.notes().missingMakers.add(call.reference().toString());
            }
            return Optional.of(new Opaque(type, true));
        }
        Optional<JdkMethod> row = workspace.jdk().of(call.resolved());
        boolean isAbsent = call.target().filter(method -> !method.hasBody()).isPresent()
                && row.map(known -> known.callbacks() == Callbacks.ANY && isOnOutside(machine, call))
                        .orElse(true);
        // An exact run may get another answer to a question about a rounded value.
        if (type.getSort() == Type.BOOLEAN
                && !(machine.keepsRounding() && !call.declaredArguments().isEmpty())
                && (isAbsent
                        || row.filter(known -> known.model() == JdkMethod.Model.FLAG)
                                .isPresent()
                        || (row.isPresent() && isFirstQuestion(machine, call)))) {
            return Optional.of(machine.path.input(call.inputName(), type, Source.FLAG, machine.line()));
        }
        return Optional.of(machine.path.unknown(
                call.inputName(),
                type,
                obstacle(call, row, isAbsent)
                        .at(machine.line(), "`" + call.reference() + "`" + machine.where(), call.inputName())));
    }

    /** A caller can pass an object that gives either answer to one question, but not any answers to several. */
    private static boolean isFirstQuestion(Machine machine, Call call) {
        if (!(call.hasReceiver()
                        && call.arguments().get(0) instanceof Ref object
                        && machine.heap.header(object).origin() instanceof Outside origin)
                || machine.progress.isOld(object)
                || call.declaredArguments().stream().anyMatch(each -> !(each instanceof Text))) {
            return false;
        }
        boolean isFirst = machine.path.recall(origin.name()).isEmpty();
        machine.path.remember(origin.name(), object);
        return isFirst;
    }

    /** A range is suggested only where there is no code that could refute it. */
    private Obstacle obstacle(Call call, Optional<JdkMethod> row, boolean isAbsent) {
        if (call.target().isEmpty()) {
            return Obstacle.MISSING_CLASS;
        } else if (row.isPresent()
                && call.target()
                        .filter(method -> method.has(Opcodes.ACC_ABSTRACT))
                        .isEmpty()) {
            return Obstacle.JDK_RESULT;
        }
        boolean hasCode =
                !workspace.summaries().calls().implementations(call.reference()).equals(Optional.of(Set.of()));
        return hasCode
                ? Obstacle.UNCERTAIN_TARGET
                : isAbsent
                                || row.filter(known -> known.callbacks() == Callbacks.ANY)
                                        .isPresent()
                        ? Obstacle.ABSENT_BODY
                        : Obstacle.JDK_RESULT;
    }
}
