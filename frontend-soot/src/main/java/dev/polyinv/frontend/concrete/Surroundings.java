package dev.polyinv.frontend.concrete;

import com.google.common.math.LongMath;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** The clock and the chance of one run, and the use that the code has made of them. */
public final class Surroundings {
    /** What {@code System.nanoTime()} gives at the start. */
    public static final long FIRST_NANOS = 1_000_000_000_000L;

    /** What {@code System.currentTimeMillis()} gives then. */
    public static final long FIRST_MILLIS = 1_700_000_000_000L;

    /** What a call has asked of the system. */
    public enum Timing {
        NANOS,
        MILLIS,
        INSTANT,
        SLEEP
    }

    private final long tick;
    private final SplittableRandom random;

    public final Map<DecodedInstruction, Timing> timedCalls = new LinkedHashMap<>();

    /** Nanoseconds since the start. It never goes back. */
    public long elapsed;

    public boolean usedChance;

    /** Whether the caller has told the code the time, by an argument or by a clock of its own. */
    public boolean wasToldTime;

    /** @param tick the nanoseconds that a reading of the system's clock takes. With 0, only the caller moves the clock */
    public Surroundings(long tick, long seed) {
        this.tick = tick;
        random = new SplittableRandom(seed);
    }

    public boolean usedTime() {
        return wasToldTime || !timedCalls.isEmpty();
    }

    /** The caller's own clock, in units of so many nanoseconds. */
    public long tell(long unit) {
        wasToldTime = true;
        return (FIRST_NANOS + elapsed) / unit;
    }

    long read(DecodedInstruction call, Timing timing) {
        timedCalls.put(call, timing);
        elapsed += tick;
        return elapsed;
    }

    void sleep(DecodedInstruction call, long nanos) {
        timedCalls.put(call, Timing.SLEEP);
        elapsed = LongMath.saturatedAdd(elapsed, tick == 0 ? 0 : Math.max(0, nanos));
    }

    SplittableRandom chance() {
        usedChance = true;
        return random;
    }
}
