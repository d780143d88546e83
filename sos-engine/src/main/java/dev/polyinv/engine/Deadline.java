package dev.polyinv.engine;

import java.time.Duration;

/** The moment at which the work on one property must stop. */
public final class Deadline {
    /** Longer than any run, and short enough for nanoseconds in a long. */
    private static final Duration FOREVER = Duration.ofDays(36_500);

    private volatile long end;

    private Deadline(long end) {
        this.end = end;
    }

    public static Deadline after(Duration time) {
        return new Deadline(System.nanoTime() + (time.compareTo(FOREVER) < 0 ? time : FOREVER).toNanos());
    }

    public static Deadline never() {
        return after(FOREVER);
    }

    public boolean expired() {
        return System.nanoTime() - end >= 0;
    }

    /** Brings the deadline forward to now. */
    public void expire() {
        end = System.nanoTime();
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, end - System.nanoTime()));
    }

    /** The earlier deadline that leaves {@code 1 - share} of the remaining time to later work. */
    public Deadline share(double share) {
        return after(Duration.ofNanos((long) (remaining().toNanos() * share)));
    }
}
