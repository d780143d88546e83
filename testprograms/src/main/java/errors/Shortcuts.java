package errors;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** What the JVM's arithmetic settles, and exact arithmetic doesn't. Each would get a bound of 0 or near it by mistake. */
class Shortcuts {
    /** The sum of the two doubles is 2^-55 below its rounding. */
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 0x1p-55, atMost = 0x1p-55)
    static double foldedSum() {
        double a = 0.1;
        return a + 0.2;
    }

    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1, observed = 1)
    static int foldedTest() {
        double a = 0.1;
        return a + 0.2 < 0.30000000000000004 ? 1 : 0;
    }

    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 9.6e-17, atMost = 1.2e-16)
    static double foldedFunction() {
        return Math.sqrt(2);
    }

    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1.04e-7, atMost = 3e-7)
    static float unrolledSum() {
        float sum = 0;
        for (int i = 0; i < 10; i++) {
            sum += 0.1f;
        }
        return sum;
    }

    /** Eleven turns on the JVM, and ten in exact arithmetic. */
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 1, atMost = 1)
    static int turns() {
        int count = 0;
        for (double time = 0; time < 1; time += 0.1) {
            count++;
        }
        return count;
    }

    /** On the JVM the sum is always 1. */
    @Assume("0 <= x <= 1e-9")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 5)
    static float decidedByRanges(float x) {
        return 1 + x > 1 ? 5 : 0;
    }

    /** No float lies between the two. */
    @Assume("0 <= x <= 2")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 5)
    static float betweenTwoFloats(float x) {
        float y = 0.7f * x;
        return y > 1 && y < 1.0000001f ? 5 : 0;
    }

    @Assume("-1 <= result <= 1")
    static float third(float x) {
        return x / 3;
    }

    @Assume("-1 <= x <= 1")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 9e-9)
    static float promised(float x) {
        return third(x);
    }

    /** What a constructor computes from constants is a constant. */
    static final class Held {
        private final double gain = Math.sqrt(2);

        @Invariant(error = "result")
        @Expect(value = PROVED, atMost = 0)
        double gain() {
            return gain;
        }
    }

    static final class Latch {
        private double y;

        /** One run may keep its old value. */
        @Assume("0 <= x <= 10 && -1 <= value <= 1")
        @Invariant(error = "y")
        @Expect(value = PROVED, atLeast = 2, atMost = 2, warning = "ranges of the two runs")
        void standsStill(double x, double value) {
            if (x * 0.1 >= 0.7) {
                y = value;
            }
        }
    }

    static final class Checked {
        private double y;

        @Assume("0 <= x <= 10")
        @Invariant(error = "y")
        @Expect(value = PROVED, atLeast = 6.9, observed = 6.9)
        void throwsFirst(double x) {
            if (x * 0.1 >= 0.7) {
                throw new IllegalArgumentException();
            }
            y = x;
        }
    }

    static final class Mode {
        private boolean on;
        private double y;

        @Assume("0 <= x <= 10")
        @Invariant(error = "y")
        @Expect(value = PROVED, atLeast = 1, atMost = 1)
        void step(double x) {
            y = on ? 1 : 0;
            on = x * 0.1 >= 0.7;
        }
    }

    static final class Count {
        private int count;

        @Assume("0 <= x <= 10")
        @Invariant(error = "result")
        @Expect(value = PROVED, atLeast = 1, atMost = 1)
        double step(double x) {
            if (x * 0.1 >= 0.7) {
                count++;
            }
            return count > 1000 ? 1 : 0;
        }
    }

    static native boolean isLarge(double x);

    @Assume("0 <= x <= 10")
    @Invariant(error = "result")
    @Expect(value = UNSUPPORTED, reason = "exact run")
    static double unmodelledTest(double x) {
        return isLarge(x * 0.1) ? 1 : 0;
    }

    static final class Histogram {
        private double y;

        @Assume("0 <= x <= 10")
        @Invariant(error = "y")
        @Expect(value = UNSUPPORTED, reason = "out of bounds")
        void step(double x, int[] bins) {
            bins[(int) (x * 0.7)] = 1;
            y = x;
        }
    }
}
