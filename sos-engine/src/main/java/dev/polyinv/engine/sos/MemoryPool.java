package dev.polyinv.engine.sos;

import dev.polyinv.work.Work;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Memory that solves share. Those that fit one by one, but not together, take turns. */
public final class MemoryPool {
    private static final long POLL_MILLISECONDS = 50;

    /** The rest of the heap is for the collector and the rest of the analysis. */
    private static final double HEAP_SHARE = 0.65;

    public static final MemoryPool HEAP =
            new MemoryPool((long) (HEAP_SHARE * Runtime.getRuntime().maxMemory()));

    private final int capacity;
    private final Semaphore free;

    MemoryPool(long bytes) {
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

    /** Does the work once so much is free, or throws {@link CancellationException} once the time is up. */
    <T> T holding(long bytes, Work work, Supplier<T> solve) {
        int needed = mebibytes(bytes);
        try {
            while (!free.tryAcquire(needed, POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
                if (work.isLate()) {
                    throw new CancellationException();
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        try {
            return solve.get();
        } finally {
            free.release(needed);
        }
    }
}
