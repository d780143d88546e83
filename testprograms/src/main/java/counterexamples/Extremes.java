package counterexamples;

import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.math.BigDecimal;

/** Faults that take one value of a special kind. */
final class Extremes {

    static final class NotANumber {
        private float gain = 1;

        @Invariant("0 <= gain <= 2")
        @Expect(value = VIOLATED, warning = "@Assume")
        void set(float wanted) {
            if (wanted < 0) gain = 0;
            else if (wanted > 2) gain = 2;
            else gain = wanted;
        }
    }

    @Invariant("result >= 0")
    @Expect(VIOLATED)
    static double infinite(double x) {
        return Double.isNaN(x) ? 0 : Math.min(1, Math.abs(x) * 0);
    }

    @Invariant("0 <= result < 10")
    @Expect(VIOLATED)
    static long leastLong(long hash) {
        return Math.abs(hash) % 10;
    }

    @Assume("timeout >= 0 && 0 <= now <= 1000")
    @Invariant("result >= now")
    @Expect(VIOLATED)
    static long deadline(long now, long timeout) {
        return now + timeout;
    }

    /** No double is such a long. */
    @Assume("n >= 0")
    @Invariant("result == n")
    @Expect(VIOLATED)
    static long throughDouble(long n) {
        return (long) (double) n;
    }

    @Assume("0 <= lo && lo <= hi")
    @Invariant("lo <= result <= hi")
    @Expect(VIOLATED)
    static int middle(int lo, int hi) {
        return (lo + hi) / 2;
    }

    /** A tiny negative angle is absorbed. */
    @Assume("-720 <= degrees <= 720")
    @Invariant("0 <= result < 360")
    @Expect(VIOLATED)
    static double normalise(double degrees) {
        double rest = degrees % 360;
        return rest < 0 ? rest + 360 : rest;
    }

    @Assume("0 <= code <= 1000000")
    @Invariant("result <= 1")
    @Expect(VIOLATED)
    static int magic(int code) {
        return (code ^ 48611) == 0 ? 2 : 1;
    }

    /** The cosine of two parallel vectors is rounded to more than 1. */
    @Assume("0.1 <= ax <= 10 && 0 <= ay <= 10 && 0.1 <= bx <= 10 && 0 <= by <= 10")
    @Invariant("result >= 0")
    @Expect(VIOLATED)
    static double angle(double ax, double ay, double bx, double by) {
        return Math.acos((ax * bx + ay * by) / (Math.sqrt(ax * ax + ay * ay) * Math.sqrt(bx * bx + by * by)));
    }

    /** Only a range that is far from ordinary values holds the fault. */
    @Assume("0 <= nanos <= 50_000_000_000_000")
    @Invariant("result >= 0")
    @Expect(VIOLATED)
    static long earned(long nanos) {
        return (nanos ^ 1) * 1_000_000 / 1_000_000_000;
    }

    /** The library rejects what would break the claim. */
    @Invariant("abs(result) <= 1")
    @Expect(UNSUPPORTED)
    static double rejected(double x) {
        BigDecimal unused = BigDecimal.valueOf(x);
        return Math.max(-1, Math.min(1, x));
    }
}
