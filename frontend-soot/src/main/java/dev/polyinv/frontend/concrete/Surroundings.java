package dev.polyinv.frontend.concrete;
import java.util.Set;
import java.util.LinkedHashSet;
import java.util.SplittableRandom;
import com.google.common.math.LongMath;

/** The clock and the chance of one run, and the use that the code has made of them. */
public final class Surroundings {
    /** What {@code System.nanoTime()} gives at the start. */
    public static final long FIRST_NANOS = 1_000_000_000_000L;

    /** What {@code System.currentTimeMillis()} gives then. */
    public static final long FIRST_MILLIS = 1_700_000_000_000L;

    private final long tick;
    private final SplittableRandom random;

    /** The calls that have read the system's clock or slept. */
    public final Set<Instruction> timedCalls = new LinkedHashSet<>();

    /** Nanoseconds since the start. It never goes back. */
    public long elapsed;

    public long slept;
    public boolean usedChance;
    public boolean usedStandInClock;

    /** @param tick the nanoseconds that each reading of the system's clock takes */
    public Surroundings(long tick, long seed) {
        this.tick = tick;
        random = new SplittableRandom(seed);
    }

    long read(Instruction call) {
        timedCalls.add(call);
        elapsed += tick;
        return elapsed;
    }

    void sleep(Instruction call, long nanos) {
        timedCalls.add(call);
        slept = LongMath.saturatedAdd(slept, Math.max(0, nanos));
        elapsed = LongMath.saturatedAdd(elapsed, Math.max(0, nanos));
        if (elapsed > Long.MAX_VALUE / 2) {
            throw new Abandoned("a sleep of centuries");
        }
    }

    SplittableRandom chance() {
        usedChance = true;
        return random;
    }
}
