package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Code.Handler;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.symbolic.Value.Opaque;
import dev.polyinv.frontend.symbolic.Value.Ref;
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
        // A path from a loop head can't tell what the call had written before.
        machine.exposure.hasWritten |= !machine.exposure.startsAtRest;
        return new Thrown();
    }

    /**
     * The current statement throws under a condition that isn't modelled. That run is followed if a handler may catch
     * it, or if it leaves a call half done before any loop. Within a step method's loop it is named as an assumption.
     */
    void risk(Machine machine, String type, String condition) {
        context.notes.ignoresExceptions |= !machine.exposure.startsAtRest;
        fork(machine, type, condition, machine.exposure.startsAtRest || context.environment.isClassInvariant());
    }

    /** As {@link #risk}, for a failure so remote that it is followed only into a handler that expects it. */
    void riskIfHandled(Machine machine, String type, String condition) {
        fork(machine, type, condition, false);
    }

    private void fork(Machine machine, String type, String condition, boolean evenUnhandled) {
        Exposure exposure = machine.exposure;
        boolean halfDone = exposure.wroteBeforeLoop
                || (exposure.hasWritten && (exposure.startsAtRest || context.environment.isClassInvariant()));
        boolean handled = machine.frames.stream()
                .flatMap(frame -> frame.code.handlers(frame.position).stream())
                .anyMatch(handler -> type.equals(ANY) || catches(handler, type));
        context.notes.ignoresExceptions |= !evenUnhandled;
        if (machine.heap == context.statics.heap
                || !(handled || (evenUnhandled && halfDone && exposure.interrupted == null))) {
            return;
        }
        Machine other = machine.copy();
        other.path.take(Test.isZero(other.unknownFlag(condition)), false, other.line());
        other.throwing = create(other, type);
        other.exposure.hasWritten = halfDone;
        if (handled) {
            machine.forks.add(other);
        } else {
            exposure.interrupted = other;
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
                Term flag = other.unknownFlag("it is a " + Program.simpleName(handler.type()));
                other.path.take(Test.isZero(flag), false, other.line());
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
