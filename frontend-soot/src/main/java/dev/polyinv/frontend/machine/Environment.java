package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Value;
import java.util.Optional;
import org.objectweb.asm.Type;

/** What the user's assumptions tell the interpreter about the world around the code. */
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

    /** Applies what a method promises of its own result, once it has returned. */
    void assumePromises(Machine machine, Call call, Value result);

    /** Applies the assumptions about each element, such as {@code in[]}, to one that has just been supplied. */
    void assumeOf(Machine machine, Outside element, Type type, Value value);

    /** Whether an assumption names this, or something that is reached through it, which implies that it exists. */
    boolean describes(Outside place);

    /** Whether the property is about each element that is written into this array. */
    boolean isClaimed(Outside array);

    /** Whether this is such an array, or one is reached through it. */
    boolean leadsToClaimed(Outside place);

    /** Whether an assumption names this element of an array, or a later one. */
    boolean namesElementFrom(Outside array, int index);
}
