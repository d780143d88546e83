package control;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Loops that are linear but for a function of one value. */
final class Saturated {
    private Saturated() {}

    /** A resonant filter whose input stage clips softly. */
    static final class Overdrive {
        private float low;
        private float band;

        @Assume("-0.5 <= in <= 0.5")
        @Invariant("abs(low) <= 0.8")
        @Expect(PROVED)
        void process(float in) {
            low += 0.25f * band;
            band += 0.25f * ((float) Math.tanh(in - low) - band);
        }
    }

    /** The clamp lets go, and the level comes as close to 2/3 as one likes. */
    static final class Servo {
        private double level;

        @Assume("-1 <= target <= 1")
        @Invariant(bound = "abs(level)")
        @Expect(value = PROVED, atLeast = 0.6666666, atMost = 0.6674)
        @Invariant("abs(level) <= 0.666666")
        @Expect(VIOLATED)
        void step(double target) {
            double drive = 2 * (target - level);
            if (drive > 1) {
                drive = 1;
            } else if (drive < -1) {
                drive = -1;
            }
            level = 0.75 * level + 0.25 * drive;
        }
    }

    /** A sine detector. The error comes as close to asin ½ = 0.5235988 as one likes. */
    static final class Detector {
        private double error;

        @Assume("-0.1 <= offset <= 0.1")
        @Invariant(bound = "abs(error)")
        @Expect(value = PROVED, atLeast = 0.5235987, atMost = 0.525)
        @Invariant("abs(error) <= 0.523598")
        @Expect(VIOLATED)
        void step(double offset) {
            error += offset - 0.2 * Math.sin(error);
        }
    }
}
