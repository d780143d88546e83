package errors;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Errors that a loop damps, or gathers. Each upper limit is a little above the first-order worst case. */
class Loops {
    @Assume("-1 <= result <= 1")
    static native double sensor();

    static final class LowPass {
        private float y;

        /** (2^-25 + 2^-28 + 2^-25) / 0.1 */
        @Assume("-1 <= u <= 1")
        @Invariant(error = "y")
        @Expect(value = PROVED, atLeast = 3.8e-7, atMost = 6.4e-7, observed = 2e-7)
        void step(float u) {
            y = 0.9f * y + 0.1f * u;
        }
    }

    static final class Resonator {
        private float y1;
        private float y2;

        /** The impulse response adds up to 148.8, and one step's errors to 3.58e-7. */
        @Assume("-1 <= u <= 1")
        @Invariant(error = "result")
        @Expect(value = PROVED, atLeast = 1.7e-5, atMost = 5.4e-5)
        float step(float u) {
            float y = 0.01f * u + 1.9f * y1 - 0.91f * y2;
            y2 = y1;
            y1 = y;
            return y;
        }
    }

    static final class Saturated {
        private float y;

        /** (2^-25 + 2^-27 + 2^-24) / 0.05 */
        @Assume("-4 <= u <= 4")
        @Invariant(error = "y")
        @Expect(value = PROVED, atLeast = 5e-7, atMost = 1.95e-6)
        void byMinAndMax(float u) {
            y = Math.max(-1f, Math.min(1f, 0.95f * y + 0.05f * u));
        }
    }

    static final class Controller {
        private float integral;

        @Assume("-1 <= e <= 1")
        @Invariant(error = "result")
        @Expect(value = PROVED, atLeast = 2.8e-6, atMost = 1.9e-5)
        float twoClampsByIf(float e) {
            integral = 0.99f * integral + 0.05f * e;
            if (integral > 2) {
                integral = 2;
            } else if (integral < -2) {
                integral = -2;
            }
            float u = 1.5f * e + integral;
            return u > 3 ? 3 : u;
        }
    }

    @Invariant(error = "y")
    @Expect(value = PROVED, atLeast = 3.2e-16, atMost = 2e-15)
    static void soft() {
        double y = 0;
        while (true) {
            y = 0.8 * Math.tanh(y) + 0.3 * sensor();
        }
    }

    /** The JVM gives 99.99905. Each sum is below 128, and off by at most 2^-18. */
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 9.55e-4, atMost = 3.9e-3, observed = 9.55e-4)
    static float counted() {
        float sum = 0;
        for (int i = 0; i < 1000; i++) {
            sum += 0.1f;
        }
        return sum;
    }

    /** On the way to 9998.557, the JVM is up to 5.64 ahead. */
    @Invariant(error = "seconds", within = 100_000)
    @Expect(value = PROVED, atLeast = 5.64, atMost = 25, observed = 5.64)
    static void clock() {
        float seconds = 0;
        while (true) {
            seconds += 0.1f;
        }
    }

    @Invariant(error = "sum")
    @Expect(value = PROVED, atLeast = 10, atMost = 10, warning = "within")
    static void clampedSum() {
        double sum = 0;
        while (true) {
            sum = Math.max(-5, Math.min(5, sum + 0.01 * sensor()));
        }
    }

    /** One run may wrap a turn before the other. */
    @Invariant(error = "phase")
    @Expect(value = PROVED, atLeast = 0.99, atMost = 1.01)
    static void wrapped() {
        double phase = 0;
        while (true) {
            phase += 0.1 + 0.01 * sensor();
            if (phase >= 1) {
                phase -= 1;
            }
        }
    }
}
