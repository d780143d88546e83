package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import java.util.Optional;
import org.objectweb.asm.Type;

/** What the interpreter is told about the world around the code. */
public interface Environment {
    /** Ends a path on which an assumption is false. */
    final class Impossible extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Impossible() {
            super(null, null, false, false);
        }
    }

    /** A new input under its assumptions, if any describe what this call returns. */
    Optional<Value> assumedResult(Machine machine, Call call);

    /** Applies the assumptions about each element, such as {@code in[]}, to one that has just been supplied. */
    void assumeOf(Machine machine, Outside element, Type type, Value value);

    /** Whether an assumption names this, or something that is reached through it, which implies that it exists. */
    boolean describes(Outside place);

    /** Whether an assumption names this element of an array, or a later one. */
    boolean namesElementFrom(Outside array, int index);

    /** Whether a caller may get hold of what a field refers to, and so pass it in. */
    boolean isWithinReach(Field field);

    /** Whether a static field, or what is behind it, may have changed between its initialiser and the start. */
    boolean mayHaveChanged(Field field, boolean contents);

    /** Whether a method that isn't being analysed, and that another thread could call, writes this field. */
    boolean hasRivalWriter(Field field);

    /** Whether another call may follow, and start from the state that an exception leaves. */
    boolean repeatsCalls();

    /** Whether it is a class invariant, for which callbacks and objects that are handed out must be covered, not merely named. */
    boolean isClassInvariant();
}
