package dev.polyinv.frontend.symbolic;

import org.jspecify.annotations.Nullable;

/** How far a call has changed the objects that outlast it, and so what an exception or a callback would see. */
final class Exposure {
    /** Objects with ids up to this one were there when the path started. */
    final int lastOldObject;

    /** Whether the path starts between calls, and not at a loop head or before the constructor. */
    final boolean startsAtRest;

    boolean hasRead;

    /** Whether the call may have written, on this path or before the loop head that it starts from. */
    boolean hasWritten;

    /** A run that threw a moment ago. It matters only if the call goes on to write more: else it ends in the same state. */
    @Nullable
    Machine interrupted;

    /** Present once unknown code has had the chance to call the object again in the middle of a call. */
    @Nullable
    Gap reentry;

    Exposure(int lastOldObject, boolean startsAtRest) {
        this.lastOldObject = lastOldObject;
        this.startsAtRest = startsAtRest;
    }

    Exposure(Exposure other) {
        this(other.lastOldObject, other.startsAtRest);
        hasRead = other.hasRead;
        hasWritten = other.hasWritten;

        interrupted = other.interrupted;
        reentry = other.reentry;
    }

    boolean isOld(Value.Ref ref) {
        return ref.id() <= lastOldObject;
    }
}
