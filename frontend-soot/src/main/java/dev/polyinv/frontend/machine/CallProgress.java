package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Value;
import org.jspecify.annotations.Nullable;

/** How far a call has changed the objects that outlast it, and so what an exception or a callback would see. */
public final class CallProgress {
    /** Objects with ids up to this one were there when the path started. */
    public final int lastOldObject;

    /** Whether the path starts between calls, and not at a loop head or before the constructor. */
    public final boolean startsAtRest;

    public boolean hasRead;

    /** Whether the call may have written, on this path or before the loop head that it starts from. */
    public boolean hasWritten;

    /** A run that threw a moment ago. It matters only if the call goes on to write more: else it ends in the same state. */
    public @Nullable Machine interrupted;

    /** Present once unknown code has had the chance to call the object again in the middle of a call. */
    public @Nullable Reason reentry;

    public CallProgress(int lastOldObject, boolean startsAtRest) {
        this.lastOldObject = lastOldObject;
        this.startsAtRest = startsAtRest;
    }

    public CallProgress(CallProgress other) {
        this(other.lastOldObject, other.startsAtRest);
        hasRead = other.hasRead;
        hasWritten = other.hasWritten;

        interrupted = other.interrupted;
        reentry = other.reentry;
    }

    public boolean isOld(Value.Ref ref) {
        return ref.id() <= lastOldObject;
    }
}
