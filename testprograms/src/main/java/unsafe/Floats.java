package unsafe;

import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class Floats {
    static native double unchecked();

    @Assume("0 <= result <= 1")
    static native double fraction();

    @Invariant("-1 <= x <= 1")
    @Expect(UNSUPPORTED)
    static void nanPassesNegatedComparisons() {
        double x = 0;
        while (true) {
            double u = unchecked();
            if (!(u > 1) && !(u < -1)) {
                x = u;
            }
        }
    }

    @Invariant("-1 <= x <= 1")
    @Expect(value = UNSUPPORTED, reason = "NaN")
    static void nanPassesMinAndMax() {
        double x = 0;
        while (true) {
            x = Math.max(-1, Math.min(1, unchecked()));
        }
    }

    @Invariant("abs(x) <= 1")
    @Expect(VIOLATED)
    static void zeroTimesAnInfiniteInput() {
        double x = 0;
        while (true) {
            x = 0.5 * x + 0 * (1 / fraction());
        }
    }

    @Assume("1 <= x <= 2")
    @Invariant("x <= 2")
    @Expect(VIOLATED)
    static void overflowInAnIntermediateValue(double x) {
        while (true) {
            x = x * 1e308 * 10 / 1e308 / 10;
        }
    }

    @Assume("0 <= x <= 1.5")
    @Invariant("0 <= x <= 1.5")
    @Expect(VIOLATED)
    static void cancellation(double x) {
        while (true) {
            x = (x + 1e16) - 1e16;
        }
    }

    @Assume("0.25 <= x <= 0.5")
    @Invariant("x >= 0.25")
    @Expect(VIOLATED)
    static void absorption(float x) {
        while (true) {
            x = (x + 1e8f) - 1e8f;
        }
    }

    /** As floats, 0.6² + 0.8² is above 1. */
    @Invariant("x^2 + y^2 <= 1.001")
    @Expect(VIOLATED)
    static void rotationDrifts() {
        float x = 1;
        float y = 0;
        while (true) {
            float next = 0.6f * x - 0.8f * y;
            y = 0.8f * x + 0.6f * y;
            x = next;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 1")
    @Expect(VIOLATED)
    static void guardFlipsByRounding(double x) {
        while (true) {
            x = x + 1e-17 > x ? 0.5 + 0.5 * x : 100;
        }
    }

    @Assume("1 <= x <= 2")
    @Invariant("x > 0")
    @Expect(VIOLATED)
    static void halvingUnderflowsToZero(double x) {
        while (true) {
            x *= 0.5;
        }
    }

    @Assume("1 <= x <= 1.2")
    @Invariant("x >= 0.9")
    @Expect(VIOLATED)
    static void subnormalsLoseDigits(float x) {
        while (true) {
            x = x * 0x1p-100f * 0x1p-50f * 0x1p-1f * 0x1p100f * 0x1p51f;
        }
    }

    @Invariant("n >= 0")
    @Expect(VIOLATED)
    static void intWrapsAround() {
        int n = 1;
        while (true) {
            n = 3 * n + (int) fraction();
        }
    }

    @Invariant("x >= 0")
    @Expect(value = UNKNOWN, slow = true)
    static void counterWrapsAround() {
        double x = 0;
        for (int i = 0; ; i++) {
            x = i;
        }
    }
}
