package dev.polyinv.engine;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** The moment at which the work on one property must stop. */
public final class Deadline {
    /** Longer than any run, and short enough for nanoseconds in a long. */
    private static final Duration FOREVER = Duration.ofDays(36_500);

    private final long end;

    /** One flag for a deadline and all its shares. */
    private final AtomicBoolean reached;

    private volatile boolean cancelled;

    private Deadline(Duration time, AtomicBoolean reached) {
        this.end = System.nanoTime() + (time.compareTo(FOREVER) < 0 ? time : FOREVER).toNanos();
        this.reached = reached;
    }

    public static Deadline after(Duration time) {
        return new Deadline(time, new AtomicBoolean());
    }

    public static Deadline never() {
        return after(FOREVER);
    }

    public boolean expired() {
        if (cancelled) {
            return true;
        }
        boolean late = System.nanoTime() - end >= 0;
        if (late) {
            reached.set(true);
        }
        return late;
    }

    /** Whether the clock has stopped some work: this deadline or a share of it has answered that it had expired. */
    public boolean wasReached() {
        return reached.get();
    }

    /** Brings the deadline forward to now, for work that is no longer wanted. */
    public void expire() {
        cancelled = true;
    }

    public Duration remaining() {
        return Duration.ofNanos(cancelled ? 0 : Math.max(0, end - System.nanoTime()));
    }

    /** The earlier deadline that leaves {@code 1 - share} of the remaining time to later work. */
    public Deadline share(double share) {
        return new Deadline(Duration.ofNanos((long) (remaining().toNanos() * share)), reached);
    }
}
