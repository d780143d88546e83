package control;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Loops that divide by their own state. */
public final class Normalised {
    private Normalised() {}

    /** A leaky normalised LMS filter. Its one weight rises to 0.48343, and a step with x = 0 only shrinks it. */
    public static final class Learner {
        private double weight;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(weight) <= 0.9")
        @Expect(value = PROVED, provers = "sos")
        @Invariant("abs(weight) <= 0.4834")
        @Expect(value = VIOLATED, provers = "sos")
        public void learn(double x) {
            weight = 0.98 * weight + 0.7 * (0.5 * x - weight * x) * x / (0.2 + x * x);
        }
    }

    /** The box around a unit vector holds the origin, where the division would give NaN. */
    public static final class Phasor {
        private float re = 1;
        private float im;

        @Assume("-0.3 <= turn <= 0.3")
        @Invariant("0.999 <= re^2 + im^2 <= 1.001")
        @Expect(value = PROVED, provers = "sos")
        @Invariant("0.999 <= re^2 + im^2 <= 1.00000001")
        @Expect(value = VIOLATED, provers = "sos")
        public void advance(float turn) {
            float a = re - turn * im;
            float b = im + turn * re;
            float length = (float) Math.sqrt(a * a + b * b);
            re = a / length;
            im = b / length;
        }
    }
}
