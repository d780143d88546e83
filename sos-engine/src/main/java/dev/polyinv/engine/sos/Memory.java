package dev.polyinv.engine.sos;

import dev.polyinv.engine.Deadline;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Memory that solves share. Those that fit one by one, but not together, take turns. */
final class Memory {
    /** The rest of the heap is for the collector and the rest of the analysis. */
    private static final double HEAP_SHARE = 0.65;

    static final Memory HEAP =
            new Memory((long) (HEAP_SHARE * Runtime.getRuntime().maxMemory()));

    private final int capacity;
    private final Semaphore free;

    Memory(long bytes) {
        this.capacity = mebibytes(bytes);
        this.free = new Semaphore(capacity);
    }

    /** Rounded down, so that a small solve never waits. */
    private static int mebibytes(long bytes) {
        return (int) Math.min(Integer.MAX_VALUE, bytes >> 20);
    }

    boolean couldHold(long bytes) {
        return mebibytes(bytes) <= capacity;
    }

    /** Does the work once so much is free, or throws {@link CancellationException} at the deadline. */
    <T> T holding(long bytes, Deadline deadline, Supplier<T> work) {
        int needed = mebibytes(bytes);
        try {
            if (!free.tryAcquire(needed, deadline.remaining().toNanos(), TimeUnit.NANOSECONDS)) {
                throw new CancellationException();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        try {
            return work.get();
        } finally {
            free.release(needed);
        }
    }
}
