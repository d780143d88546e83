package forms;

import static expect.Verdict.INVALID;
import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Old values, implications, quotients, roots and Java's constants. */
final class Expressions {
    @Assume("-1 <= result <= 1")
    static native double sensor();

    static final class SlewLimiter {
        private double y;

        @Assume("-100 <= target <= 100")
        @Invariant(bound = "abs(y - old(y))")
        @Invariant("abs(result - old(result)) <= 0.1001")
        @Invariant("abs(y - old(y)) <= 0.09")
        @Invariant("abs(result - old(result)) <= 0.09")
        @Expect(value = PROVED, atLeast = 0.1, atMost = 0.1001)
        @Expect(PROVED)
        @Expect(VIOLATED)
        @Expect(VIOLATED)
        double step(double target) {
            y += Math.max(-0.1, Math.min(0.1, target - y));
            return y;
        }
    }

    static final class Hysteresis {
        private boolean on;

        @Assume("-50 <= level <= 50")
        @Invariant("level > 22 ==> !on")
        @Invariant("20 <= level <= 22 ==> on == old(on)")
        @Invariant("19.9 <= level <= 22 ==> on == old(on)")
        @Expect(PROVED)
        @Expect(PROVED)
        @Expect(VIOLATED)
        void step(double level) {
            if (level < 20) on = true;
            else if (level > 22) on = false;
        }
    }

    /** A parameter has the field's name. */
    @Invariant("high >= old(high)")
    @Invariant("high > old(high)")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static final class Watermark {
        private int high;

        void see(int high) {
            this.high = Math.max(this.high, high);
        }
    }

    static final class Differentiator {
        private double last;
        private boolean primed;

        @Assume("-100 <= u <= 100 && abs(u - old(u)) <= 0.5")
        @Invariant("abs(result) <= 0.501")
        @Invariant("abs(result) <= 0.4")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double step(double u) {
            double rise = primed ? u - last : 0;
            last = u;
            primed = true;
            return rise;
        }
    }

    @Invariant(bound = "abs(y - old(y))")
    @Invariant("abs(y - old(y)) <= 0.15")
    @Expect(value = PROVED, atLeast = 0.1999, atMost = 0.2003)
    @Expect(VIOLATED)
    static void smoothing() {
        double y = 0;
        while (true) y = 0.9 * y + 0.1 * sensor();
    }

    @Invariant("y <= old(y)")
    @Invariant("y <= old(y) / 3")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static double halving() {
        double y = 1;
        for (int i = 0; i < 3; i++) y /= 2;
        return y;
    }

    @Assume("old(y) <= 1")
    @Invariant("y <= 1")
    @Expect(value = INVALID, reason = "nothing comes before the start")
    static void oldAtTheStart(double y) {
        while (true) y /= 2;
    }

    @Assume("1 <= a <= 2 && 2 <= b <= 4")
    @Invariant("result / b <= 1.5")
    @Invariant("result / b <= 1.499")
    @Invariant("a / (b - 3) <= 1e300")
    @Invariant("b != 3 ==> (b - 3) / (b - 3) == 1")
    @Invariant(bound = "result / b")
    @Invariant(bound = "sqrt(result^2 + b^2)")
    @Expect(PROVED)
    @Expect(VIOLATED)
    @Expect(VIOLATED)
    @Expect(PROVED)
    @Expect(value = PROVED, atLeast = 1.5, atMost = 1.502)
    @Expect(value = PROVED, atLeast = 5, atMost = 5.006)
    static double quotient(double a, double b) {
        return a + 1;
    }

    @Assume("sqrt(x^2 + y^2) <= 1")
    @Invariant("sqrt(x^2 + y^2) <= 1.01")
    @Invariant("sqrt(x^2 + y^2) <= 0.99")
    @Invariant("sqrt(x) <= 2")
    @Expect(PROVED)
    @Expect(VIOLATED)
    @Expect(VIOLATED)
    static void spiral(double x, double y) {
        while (true) {
            double turned = 0.6 * x - 0.7 * y;
            y = 0.7 * x + 0.6 * y;
            x = turned;
        }
    }

    @Invariant("-(1 << 15) <= result <= 0x7FFF")
    @Invariant("result < (1 << 15) - 1")
    @Invariant("result > 1 << 31 && result < Integer.MAX_VALUE")
    @Invariant("result < 1 << 40")
    @Expect(PROVED)
    @Expect(VIOLATED)
    @Expect(PROVED)
    @Expect(value = INVALID, reason = "1L")
    static int saturate(int sample) {
        return Math.max(-32768, Math.min(32767, sample));
    }

    /** The old array isn't followed. */
    static final class Replaced {
        private double[] w;

        Replaced(double[] first) {
            w = first.clone();
        }

        @Invariant("abs(result - old(w[0])) <= 1")
        @Expect(VIOLATED)
        double step() {
            w = new double[] {0.5};
            return 0.5;
        }
    }

    /** The divisor is zero before the first call, where the comparison doesn't apply. */
    static final class Rate {
        private double x;
        private double dt;

        @Invariant("abs(x - old(x)) / dt <= 5")
        @Expect(PROVED)
        void step() {
            dt = 1;
            x = x > 0 ? 0 : 1;
        }
    }

    /** The float nearest to the root lies above it. */
    @Assume("0 <= x <= Math.sqrt(5)")
    @Invariant("result <= 2.23606799")
    @Expect(VIOLATED)
    static float nearestRoot(float x) {
        return x;
    }

    @Assume("-0x80000000 <= x <= (1 << 31) - 1")
    @Invariant("Integer.MIN_VALUE <= result <= Integer.MAX_VALUE")
    @Invariant("result > 0x80000000")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static long endsOfInt(long x) {
        return x;
    }

    private Expressions() {}
}
