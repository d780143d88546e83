package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Code.Handler;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.symbolic.Value.Opaque;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.model.Comparison;
import java.util.List;

/** Throws and catches the exceptions of the analysed code. */
final class Exceptions {
    static final String NULL_POINTER = "java/lang/NullPointerException";
    static final String OUT_OF_BOUNDS = "java/lang/ArrayIndexOutOfBoundsException";
    static final String ARITHMETIC = "java/lang/ArithmeticException";

    /** Stands for an exception whose class isn't known. */
    static final String ANY = "";

    /** Ends a statement that throws. */
    static final class Thrown extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Thrown() {
            super(null, null, false, false);
        }
    }

    private final Context context;

    Exceptions(Context context) {
        this.context = context;
    }

    Thrown raise(Machine machine, String type) {
        return raise(machine, create(machine, type));
    }

    Thrown raise(Machine machine, Value exception) {
        machine.throwing = exception;
        // Within a loop, the end of the call is a step even if nothing was written.
        machine.exposure.hasWritten |= !machine.exposure.startsAtRest;
        return new Thrown();
    }

    /**
     * The current statement throws under a condition that isn't modelled. That run is followed if a handler may catch
     * it, or if it leaves a call half done for the next one to find.
     */
    void risk(Machine machine, String type, String condition) {
        fork(machine, type, condition, context.environment.repeatsCalls());
    }

    /** As {@link #risk}, for a failure of unmodelled code that is named as an assumption unless a handler expects it. */
    void riskIfHandled(Machine machine, String type, String condition) {
        context.notes.ignoresExceptions = true;
        fork(machine, type, condition, false);
    }

    /** An element is about to be used, at an index that isn't decided by cases. */
    void riskIndex(Machine machine, Ref array, Term index, String condition) {
        if (!isInBounds(machine, array, index)) {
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
                                && context.environment.namesElementFrom(origin, (int) constant.value()))
                        || machine.heap
                                .get(array, Slot.Hidden.LENGTH)
                                .flatMap(
                                        length -> machine.path.outcome(new Test(Comparison.LESS, index, (Term) length)))
                                .orElse(false));
    }

    private void fork(Machine machine, String type, String condition, boolean evenUnhandled) {
        Exposure exposure = machine.exposure;
        boolean handled = machine.frames.stream()
                .flatMap(frame -> frame.code.handlers(frame.position).stream())
                .anyMatch(handler -> type.equals(ANY) || catches(handler, type));
        if (machine.heap == context.statics.heap
                || !(handled || (evenUnhandled && exposure.hasWritten && exposure.interrupted == null))) {
            return;
        }
        Machine other = machine.copy();
        String flag = other.suppose(condition);
        other.throwing = create(other, type);
        if (handled) {
            machine.forks.add(other);
        } else {
            exposure.interrupted = other;
            context.notes.mishaps.putIfAbsent(
                    flag,
                    "If " + condition + (other.line() > 0 ? " (line " + other.line() + ")" : "")
                            + ", a call ends half way and the next starts from there. To rule that out, write the"
                            + " state after all that can throw.");
        }
    }

    /** A path ends at the head of a loop, which must know whether the call is half done. */
    void reachLoopHead(Machine machine) {
        releaseInterrupted(machine);
        if (machine.exposure.hasWritten && context.environment.repeatsCalls()) {
            context.lessons.reachedAfterWriting.learn(machine.top().site());
        }
    }

    /** Lets the run go on that {@link #risk} has held back. */
    void releaseInterrupted(Machine machine) {
        if (machine.exposure.interrupted != null) {
            machine.forks.add(machine.exposure.interrupted.copy());
            machine.exposure.interrupted = null;
        }
    }

    /** Moves to the handler of the innermost frame that catches the exception. False if that frame has none. */
    boolean handle(Machine machine, Value exception) {
        Frame frame = machine.top();
        List<Handler> handlers = frame.code.handlers(frame.position);
        for (Handler handler : handlers) {
            boolean known = exception instanceof Ref ref
                    && !machine.heap.header(ref).isOutside()
                    && context.program.isComplete(machine.heap.header(ref).type());
            if (known ? catches(handler, machine.heap.header((Ref) exception).type()) : catchesAll(handler)) {
                enter(machine, handler, exception);
                return true;
            } else if (!known) {
                Machine other = machine.copy();
                other.suppose("it is a " + Program.simpleName(handler.type()));
                enter(other, handler, exception);
                machine.forks.add(other);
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
        return context.program.ancestry(type).contains(handler.type());
    }

    private static boolean catchesAll(Handler handler) {
        return handler.type().equals("java/lang/Throwable");
    }

    private static Value create(Machine machine, String type) {
        return type.equals(ANY)
                ? Opaque.OBJECT
                : machine.heap.allocate(new Heap.Header(type, machine.top().site()));
    }
}
