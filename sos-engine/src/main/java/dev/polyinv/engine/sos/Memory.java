package dev.polyinv.engine.sos;

import dev.polyinv.engine.Deadline;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Memory that solves share. Those that fit one by one, but not together, take turns. */
public final class Memory {
    /** The rest of the heap is for the collector and the rest of the analysis. */
    private static final double HEAP_SHARE = 0.65;

    public static final Memory HEAP =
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

    public boolean couldHold(long bytes) {
        return mebibytes(bytes) <= capacity;
    }

    /** Ends a sentence about something that doesn't fit. */
    public static String shortage(long bytes) {
        return String.format(
                Locale.ROOT,
                "needs a heap of about %.1f GiB (raise the JVM's -Xmx, or lower --degree)",
                bytes / 0x1p30 / HEAP_SHARE);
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
