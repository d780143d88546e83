package dev.polyinv.frontend.value;

import java.time.Duration;

/** A clock of the JDK as a concrete run has it: it starts at a fixed time, and each reading is given what has elapsed. */
public enum Clock {
    NANO_TIME("nanoTime", 0, Duration.ofDays(30).toNanos()),
    WALL("currentTimeMillis", 1_700_000_000_000L, Duration.ofDays(30).toMillis());

    public final String method;
    public final long start;

    /** A month, which is more milliseconds than an int holds. */
    public final long longestPause;

    Clock(String method, long start, long longestPause) {
        this.method = method;
        this.start = start;
        this.longestPause = longestPause;
    }

    /** The name of the input. */
    public String input() {
        return "elapsed by " + method + "()";
    }
}
