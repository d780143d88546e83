package rounding;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Limits that an error term would blur. */
final class Floors {
    @Assume("0 <= random < 1 && 1 <= size <= 1000")
    @Invariant("0 <= result < size")
    @Expect(PROVED)
    static int index(double random, int size) {
        return (int) (random * size);
    }

    /** The cast to float may round the number up to 1. */
    @Assume("0.99999999 <= random < 1 && 1 <= size <= 1000")
    @Invariant("result < size")
    @Expect(VIOLATED)
    static int floatIndex(double random, int size) {
        return (int) ((float) random * size);
    }

    static final class Bucket {
        private double tokens;

        @Assume("0 <= earned <= 3 && 0 <= wanted <= 100")
        @Invariant("0 <= tokens <= 50")
        @Expect(PROVED)
        @Invariant("tokens < 50")
        @Expect(VIOLATED)
        void take(double earned, double wanted) {
            tokens = Math.min(50, tokens + earned);
            tokens -= Math.min(wanted, tokens);
        }
    }

    @Assume("0 <= degrees <= 1e6")
    @Invariant("0 <= result < 360")
    @Expect(PROVED)
    static double heading(double degrees) {
        return degrees % 360;
    }

    /** A tiny negative remainder plus 360 is 360. */
    @Assume("-1e-20 <= degrees <= 1e-20")
    @Invariant("0 <= result <= 360")
    @Expect(PROVED)
    @Invariant("result < 360")
    @Expect(VIOLATED)
    static double signedHeading(double degrees) {
        double rest = degrees % 360;
        return rest < 0 ? rest + 360 : rest;
    }

    @Assume("0 <= x <= 1e6")
    @Invariant("0 <= result < 1")
    @Expect(PROVED)
    static double fraction(double x) {
        return x - Math.floor(x);
    }

    @Assume("-1e-20 <= x <= 1e6")
    @Invariant("0 <= result <= 1")
    @Expect(PROVED)
    @Invariant("result < 1")
    @Expect(VIOLATED)
    static double signedFraction(double x) {
        return x - Math.floor(x);
    }

    @Assume("0 <= x < 100.5")
    @Invariant("result <= 100")
    @Expect(PROVED)
    static long roundedDown(double x) {
        return Math.round(x);
    }

    @Assume("0 <= x <= 100.5")
    @Invariant("result <= 100")
    @Expect(VIOLATED)
    static long roundedUp(double x) {
        return Math.round(x);
    }

    @Assume("0 <= x <= 1e6")
    @Invariant("0 <= result <= 6.2832")
    @Expect(PROVED)
    @Invariant("result <= 6.2")
    @Expect(VIOLATED)
    static double turns(double x) {
        double phase = x - 2 * Math.PI * (long) (x / (2 * Math.PI));
        return Math.abs(phase);
    }

    /** The delay overflows, and only its clamp is used. */
    static final class Doubling {
        private double delay = 1;
        private double wait;

        @Assume("1 <= factor <= 3")
        @Invariant("0 <= wait <= 60")
        @Expect(PROVED)
        @Invariant("wait < 60")
        @Expect(VIOLATED)
        void failed(double factor) {
            delay *= factor;
            wait = Math.min(delay, 60);
        }
    }

    static final class Backoff {
        private long interval = -1;

        @Invariant("interval == -1 || 2000 <= interval <= 30000")
        @Expect(PROVED)
        @Invariant("interval == -1 || 2001 <= interval")
        @Expect(VIOLATED)
        void failed() {
            interval = interval < 0 ? 2000 : Math.min((long) (1.5 * interval), 30_000);
        }
    }
}
