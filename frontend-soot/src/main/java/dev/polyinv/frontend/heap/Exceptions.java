package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Code.Handler;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Supposition;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Comparison;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** Throws and catches the exceptions of the analysed code. */
public final class Exceptions {
    public static final String NULL_POINTER = "java/lang/NullPointerException";
    public static final String OUT_OF_BOUNDS = "java/lang/ArrayIndexOutOfBoundsException";
    public static final String ARITHMETIC = "java/lang/ArithmeticException";

    /** Stands for an exception whose class isn't known. */
    public static final String ANY = "";

    /** Ends a statement that throws. */
    public static final class Thrown extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Thrown() {
            super(null, null, false, false);
        }
    }

    private final Workspace workspace;

    Exceptions(Workspace workspace) {
        this.workspace = workspace;
    }

    public Thrown raise(Machine machine, String type) {
        if (type.equals(ARITHMETIC)) {
            machine.notice(Script.Hazard.DIVISION);
        }
        return raise(machine, create(machine, type));
    }

    public Thrown raise(Machine machine, Value exception) {
        machine.throwing = exception;
        // Within a loop, the end of the call is a step even if nothing was written.
        machine.progress.hasWritten |= !machine.progress.startsAtRest;
        return new Thrown();
    }

    /**
     * The current statement throws under a condition that isn't modelled. That run is followed if a handler may catch
     * it, or if it leaves a call half done for the next one to find.
     */
    public void risk(Machine machine, String type, String condition) {
        workspace.notes().risksExceptions = true;
        fork(machine, type, condition, workspace.repeatsCalls());
    }

    /** As {@link #risk}, for a failure of unmodelled code that is named as an assumption unless a handler expects it. */
    public void riskIfHandled(Machine machine, String type, String condition) {
        workspace.notes().ignoresExceptions |= machine.initialises == null;
        fork(machine, type, condition, false);
    }

    /** An assumption implies that this is not thrown, but a handler shows that the code expects it. */
    void riskIfExpected(Machine machine, String type, String condition) {
        fork(machine, type, condition, false);
    }

    /** An element is about to be used, at an index that isn't decided by cases. */
    void riskIndex(Machine machine, Ref array, Term index, String condition) {
        if (!isInBounds(machine, array, index)) {
            if (machine.keepsRounding()) {
                workspace.notes().riskyIndices.putIfAbsent(index, machine.line());
            }
            risk(machine, OUT_OF_BOUNDS, condition);
            machine.path.validIndices.put(array, Linear.of(index));
        }
    }

    private boolean isInBounds(Machine machine, Ref array, Term index) {
        boolean natural = machine.path.ranges().isNatural(index);
        for (Linear valid : machine.path.validIndices.get(array)) {
            int below = valid.minus(Linear.of(index)).asConstant().orElse(-1);
            if (below == 0 || (below > 0 && natural)) {
                return true;
            }
        }
        return natural
                && ((index instanceof Term.Constant constant
                                && machine.heap.header(array).origin() instanceof Origin.Outside origin
                                && workspace.environment().namesElementFrom(origin, (int) constant.value()))
                        || machine.heap
                                .get(array, Slot.Hidden.LENGTH)
                                .flatMap(
                                        length -> machine.path.outcome(new Test(Comparison.LESS, index, (Term) length)))
                                .orElse(false));
    }

    private void fork(Machine machine, String type, String condition, boolean evenUnhandled) {
        if (machine.isConcrete()) {
            return;
        }
        CallProgress progress = machine.progress;
        boolean handled = machine.frames.stream()
                .flatMap(frame -> frame.code.handlers(frame.position).stream())
                .anyMatch(handler -> type.equals(ANY) || catches(handler, type));
        if (handled
                || (evenUnhandled
                        && progress.hasWritten
                        && progress.interrupted == null
                        && machine.initialises == null)) {
            Machine other = handled ? machine.fork() : machine.copy();
            String flag = other.suppose(condition);
            other.throwing = create(other, type);
            if (!handled) {
                progress.interrupted = other;
                workspace.notes().suppositions.putIfAbsent(flag, new Supposition.Interruption(condition, other.line()));
            }
        }
    }

    /** The first use of a class throws if its initialiser fails. That is followed where it throws on purpose, or the code expects it. */
    public void riskFailedInitialiser(Machine machine, String type) {
        if (workspace.program().initialisers(type).stream()
                .flatMap(Method::instructions)
                .anyMatch(each -> each.getOpcode() == Opcodes.ATHROW)) {
            risk(machine, "java/lang/ExceptionInInitializerError", Program.simpleName(type) + " fails to initialise");
        }
        for (String error : List.of("java/lang/ExceptionInInitializerError", "java/lang/NoClassDefFoundError")) {
            // Soot's handlers don't tell `finally` from `catch (Throwable t)`.
            if (machine.frames.stream()
                    .flatMap(frame -> frame.code.method().node().tryCatchBlocks.stream())
                    .anyMatch(block -> block.type != null && workspace.program().isSubtype(error, block.type))) {
                fork(machine, error, Program.simpleName(type) + " fails to initialise", false);
            }
        }
    }

    /** A path ends at the head of a loop, which must know whether the call is half done. */
    public void reachLoopHead(Machine machine) {
        releaseInterrupted(machine);
        if (machine.progress.hasWritten && workspace.repeatsCalls()) {
            workspace.precision().reachedAfterWriting.learn(machine.top().site());
        }
    }

    /** Lets the run go on that {@link #risk} has held back. */
    public void releaseInterrupted(Machine machine) {
        if (machine.progress.interrupted != null) {
            machine.forks.add(machine.progress.interrupted.copy());
            machine.progress.interrupted = null;
        }
    }

    /** Moves to the handler of the innermost frame that catches the exception. False if that frame has none. */
    public boolean handle(Machine machine, Value exception) {
        Frame frame = machine.top();
        List<Handler> handlers = frame.code.handlers(frame.position);
        for (Handler handler : handlers) {
            boolean known = exception instanceof Ref ref
                    && !machine.heap.header(ref).isOutside()
                    && workspace.program().isComplete(machine.heap.header(ref).type());
            if (known ? catches(handler, machine.heap.header((Ref) exception).type()) : catchesAll(handler)) {
                enter(machine, handler, exception);
                return true;
            } else if (!known && !machine.isConcrete()) {
                Machine other = machine.fork();
                other.suppose("it is a " + Program.simpleName(handler.type()));
                enter(other, handler, exception);
            }
        }
        return false;
    }

    private static void enter(Machine machine, Handler handler, Value exception) {
        machine.throwing = null;
        machine.top().caught = exception;
        machine.top().jump(handler.target());
    }

    private boolean catches(Handler handler, String type) {
        return workspace.program().isSubtype(type, handler.type());
    }

    private static boolean catchesAll(Handler handler) {
        return handler.type().equals("java/lang/Throwable");
    }

    private static Value create(Machine machine, String type) {
        return type.equals(ANY)
                ? Opaque.OBJECT
                : machine.heap.allocate(new Header(type, machine.top().site()));
    }
}
