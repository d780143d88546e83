package errors;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The rounding error of straight-line code. */
class Formulas {
    /** A sum in [2, 4) is off by at most 2^-52, and a tie reaches that. */
    @Assume("1 <= x <= 2 && 1 <= y <= 2")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 0x1p-52, atMost = 0x1p-52, observed = 0x1p-52)
    static double sum(double x, double y) {
        return x + y;
    }

    @Assume("1 <= x <= 2 && 1 <= y <= 2")
    @Invariant(error = "result")
    @Expect(value = PROVED, atMost = 0)
    static float exact(float x, float y) {
        return 4 * (x - y);
    }

    /** From FPBench. FPTaylor's bound is 2.132e-13. */
    @Assume("-15 <= x1 <= 15 && -15 <= x2 <= 15 && -15 <= x3 <= 15")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1.85e-13, atMost = 2.14e-13, observed = 1.5e-13)
    static double rigidBody(double x1, double x2, double x3) {
        return -(x1 * x2) - 2 * x2 * x3 - x1 - x3;
    }

    /** The cast is off by up to 2^-24, and the division makes that a hundred times as much. */
    @Assume("0.01 <= x <= 0.5")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 5.9e-6, atMost = 6.1e-6, observed = 5e-6)
    static float mixed(float x) {
        return ((float) Math.exp(x) - 1) / x;
    }

    @Assume("-1 <= x <= 1 && -1 <= y <= 1")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 2e-16, atMost = 2.3e-16)
    static double rootAtZero(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }

    @Assume("0 <= x <= 10")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1, atMost = 1, observed = 1)
    static double flippedTest(double x) {
        return x * 0.1 >= 0.7 ? 1 : 0;
    }

    @Assume("0 <= x <= 10")
    @Invariant(error = "result")
    @Expect(value = PROVED, atMost = 0)
    static double testOfAnInput(double x) {
        return x >= 7 ? 1 : 0;
    }

    @Assume("0 <= x <= 10")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1, atMost = 1)
    static int truncated(float x) {
        return (int) (x * 0.7f);
    }

    @Assume("-3 <= x <= 3")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1e-16, atMost = 3e-16)
    static double clampedBeforeASine(double x) {
        double y = 0.7 * x;
        if (y > 1) {
            y = 1;
        }
        return Math.sin(y);
    }

    @Assume("-1 <= x <= 1")
    @Invariant(error = "result")
    @Expect(value = UNKNOWN, reason = "no value")
    static double pole(double x) {
        return 1 / (0.3 * x);
    }

    @Invariant(error = "result")
    @Expect(value = UNSUPPORTED, reason = "no range")
    static double noRange(double x) {
        return x * x;
    }

    @Assume("1 <= x <= 2")
    @Invariant(error = "1 / result")
    @Expect(value = UNSUPPORTED, reason = "divisor")
    static double quotient(double x) {
        return 3 * x;
    }

    static final class Limited {
        private final double limit;

        Limited() {
            limit = 2;
        }

        @Assume("1 <= x <= limit")
        @Invariant(error = "result")
        @Expect(value = PROVED, atLeast = 0x1p-52, atMost = 0x1p-52)
        double next(double x) {
            return x + 1;
        }
    }
}
