package flowpipes;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Each {@code atLeast} was reached on the JVM. */
final class Trajectories {
    @Assume("-1 <= result <= 1")
    static native double sensor();

    private static double infected(double s, double i, int steps) {
        for (int n = 0; n < steps; n++) {
            double caught = 0.34 * s * i;
            s -= caught * 0.1;
            i += (caught - 0.05 * i) * 0.1;
        }
        return i;
    }

    /** The loop is unrolled. Sapo's bound, over the reals, is 0.353848. */
    @Assume("0.79 <= s <= 0.8 && 0.19 <= i <= 0.2")
    @Invariant(bound = "result")
    @Expect(value = PROVED, atLeast = 0.353518, atMost = 0.353848)
    @Invariant("result <= 0.353518")
    @Expect(VIOLATED)
    static double epidemic(double s, double i) {
        return infected(s, i, 30);
    }

    @Assume("0.79 <= s <= 0.8 && 0.19 <= i <= 0.2")
    @Invariant(bound = "result")
    @Expect(value = PROVED, atLeast = 0.302376, atMost = 0.3025)
    static double longEpidemic(double s, double i) {
        return infected(s, i, 300);
    }

    @Assume("2 <= x <= 3 && -1 <= v <= 1")
    @Invariant(bound = "abs(result)")
    @Expect(value = PROVED, atLeast = 0.308846, atMost = 0.3092)
    static double saturatedDrag(double x, double v) {
        for (int i = 0; i < 60; i++) {
            double u = -2 * x - 2 * v;
            if (u > 1) {
                u = 1;
            } else if (u < -1) {
                u = -1;
            }
            v += 0.1 * (u - 0.1 * v * v);
            x += 0.1 * v;
        }
        return x;
    }

    /** Unrolled, it would have 2^20 paths. The greatest result is that of 3: 1 + 2 * 0.9^20. */
    @Assume("0 <= x <= 3")
    @Invariant(bound = "result")
    @Expect(value = PROVED, atLeast = 1.243153, atMost = 1.244)
    static double shortWithATest(double x) {
        for (int i = 0; i < 20; i++) {
            if (x > 1) {
                x -= 0.1 * (x - 1);
            } else {
                x += 0.1 * x * (1 - x);
            }
        }
        return x;
    }

    /** It ends only because the error is on the same side of its clamp in each turn. */
    @Assume("0 < position < 50 && 0 < wanted < 50")
    @Invariant(bound = "abs(result)")
    @Expect(value = PROVED, atLeast = 0.993959, atMost = 0.995)
    static float leadLag(float position, float wanted) {
        float fast = 0;
        float slow = 0;
        float distance = 1;
        while (distance > 0.01f) {
            float error = Math.max(-1, Math.min(1, position - wanted));
            fast = 0.499f * fast + (-0.05f * slow + error);
            slow = 0.01f * fast + slow;
            distance = Math.abs(error - slow);
        }
        return slow;
    }

    @Assume("-2 <= angle <= 2")
    @Invariant(settles = "abs(angle) <= 0.05")
    @Expect(value = PROVED, atLeast = 176, atMost = 180)
    @Invariant(value = "abs(angle) <= 0.05", after = 175)
    @Expect(VIOLATED)
    static void pendulum(double angle) {
        double rate = 0;
        while (true) {
            rate += 0.05 * (-Math.sin(angle) - 0.8 * rate);
            angle += 0.05 * rate;
        }
    }

    @Assume("-2 <= x <= 2")
    @Invariant(settles = "abs(x) <= 0.12")
    @Expect(value = PROVED, atLeast = 32, atMost = 35)
    static void disturbed(double x) {
        while (true) {
            x += 0.1 * (-x - x * x * x + 0.1 * sensor());
        }
    }
}
