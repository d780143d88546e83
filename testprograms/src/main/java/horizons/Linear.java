package horizons;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Linear loops, whose true answers have closed forms. */
final class Linear {
    @Assume("-1 <= result <= 1")
    static native double sensor();

    /** 0.8¹⁷ is 0.0225, and 0.8¹⁸ is 0.018. */
    @Assume("-1 <= target <= 1")
    @Invariant(settles = "abs(y - target) <= 0.02")
    @Expect(value = PROVED, atLeast = 18, atMost = 18, observed = 18)
    @Invariant(settles = "abs(y - target) <= 0.02", within = 30)
    @Expect(value = PROVED, atLeast = 18, atMost = 18)
    @Invariant(settles = "abs(y - target) <= 0.02", within = 17)
    @Expect(VIOLATED)
    static void lag(float target) {
        float y = 0;
        while (true) y += 0.2f * (target - y);
    }

    @Assume("-1 <= target <= 1")
    @Invariant(settles = "abs(y - target) <= 0.02")
    @Expect(value = VIOLATED, warning = "comes back")
    static void lastingError(double target) {
        double y = 0;
        while (true) y += 0.1 * (2 * (target - y) - y);
    }

    /** The shift truncates, so y stops up to 7 short. Each of the 1001 runs is made. */
    @Assume("0 <= target <= 1000")
    @Invariant(settles = "abs(y - target) <= 8")
    @Expect(value = PROVED, atLeast = 40, atMost = 40)
    @Invariant(settles = "abs(y - target) <= 6")
    @Expect(VIOLATED)
    static void fixedPoint(int target) {
        int y = 0;
        while (true) y += (target - y) >> 3;
    }

    static final class StartUp {
        private double y = 50;

        /** 1 + 49 · 0.9⁵⁰. */
        @Assume("-1 <= u <= 1")
        @Invariant(bound = "abs(result)", after = 50)
        @Expect(value = PROVED, atLeast = 1.2525349, atMost = 1.2526, observed = 1.2525)
        @Invariant(bound = "abs(y - old(y))", after = 50)
        @Expect(value = PROVED, atLeast = 0.228059, atMost = 0.2281)
        @Invariant(value = "abs(y) <= 1.252534", after = 50)
        @Expect(VIOLATED)
        double step(double u) {
            y = 0.9 * y + 0.1 * u;
            return y;
        }
    }

    /** 10⁻⁴ n (n + 1) / 2. */
    @Invariant(bound = "abs(position)", within = 1000)
    @Expect(value = PROVED, atLeast = 50.0499, atMost = 50.051, observed = 50.04)
    @Invariant(bound = "abs(position)", within = 1_000_000_000)
    @Expect(value = PROVED, atLeast = 5e13, atMost = 5.01e13, slow = true)
    @Invariant(value = "abs(position) <= 50.0499", within = 1000)
    @Expect(VIOLATED)
    static void deadReckoning() {
        double position = 0, speed = 0;
        while (true) {
            speed += 0.01 * sensor();
            position += 0.01 * speed;
        }
    }

    /** The energy is within 10⁻¹⁵ a step of being kept. */
    @Invariant(value = "0.99999 <= x^2 + y^2 <= 1.00001", within = 1_000_000_000)
    @Expect(PROVED)
    @Invariant("0.99999 <= x^2 + y^2 <= 1.00001")
    @Expect(value = UNKNOWN, reason = "within = ", slow = true)
    static void rotation() {
        double x = 1, y = 0;
        while (true) {
            double turned = 0.6 * x - 0.8 * y;
            y = 0.8 * x + 0.6 * y;
            x = turned;
        }
    }

    /** The exact sum would be 3000. */
    @Invariant(bound = "seconds", within = 30_000)
    @Expect(value = PROVED, atLeast = 2999, atMost = 3002)
    static void clock() {
        float seconds = 0;
        while (true) seconds += 0.1f;
    }

    @Invariant(bound = "abs(sum)", within = 1000)
    @Expect(value = PROVED, atLeast = 1000, atMost = 1000.001)
    static final class Resettable {
        private double sum;

        @Assume("-1 <= u <= 1")
        void add(double u) {
            sum += u;
        }

        void reset() {
            sum = 0;
        }
    }
}
