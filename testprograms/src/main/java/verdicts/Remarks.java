package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** What a report says beside its verdict. */
final class Remarks {
    /** A step's property may name a parameter, with the value that was passed. */
    static final class NamesAParameter {
        private double y;

        @Assume("abs(x) <= 1 && 0 <= limit <= 1")
        @Invariant("result <= limit + 0.01")
        @Invariant("result <= x")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double step(double x, double limit) {
            y = 0.5 * y + x;
            x = 9;
            return y > limit ? limit : y;
        }
    }

    /** {@code out[]} is each element that the call writes. */
    static final class NamesTheOutput {
        private double y;

        @Assume("abs(x) <= 1")
        @Invariant("abs(out[]) <= 2.1")
        @Invariant("abs(out[]) <= 1.5")
        @Expect(PROVED)
        @Expect(VIOLATED)
        void fill(double[] out, double x) {
            for (int i = 0; i < out.length; i++) {
                y = 0.5 * y + x;
                out[i] = y;
            }
        }
    }

    /** Only the inner loop sees the phase past a turn. */
    static final class BrokenInMidCall {
        private double phase;

        @Assume("0 <= step <= 3")
        @Invariant("phase < 1")
        @Expect(value = VIOLATED, warning = "in the middle of a call")
        void advance(double step) {
            phase += step;
            while (phase >= 1) {
                phase -= 1;
            }
        }
    }

    /** The setter may leave the gain outside what the loop assumes. */
    static final class AssumedFieldHasASetter {
        private double gain = 0.5;

        void setGain(double g) {
            gain = g;
        }

        @Assume("0 <= gain <= 0.5")
        @Invariant("y <= 2.1")
        @Expect(value = PROVED, warning = "the class's own code may leave")
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                y = gain * y + 1;
            }
            return y;
        }
    }

    /** An assumption with one end rules out the infinity at the other. */
    static final class OneSidedAssumption {
        @Assume("u >= 0")
        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "so these are finite: `u`")
        static double step(double u) {
            return 0 * u;
        }
    }

    /** A counter beside the property wraps. */
    static final class Wraps {
        private int ticks = Integer.MAX_VALUE - 2;
        private double y;

        @Invariant("y <= 2.1")
        @Expect(value = PROVED, warning = "wraps")
        void step() {
            ticks++;
            y = 0.5 * y + 1;
        }
    }

    /** An index leaves its array. */
    static final class IndexThrows {
        private final double[] taps = {1, 0.5};
        private int at;

        @Invariant("result <= 1")
        @Expect(value = PROVED, warning = "out of bounds (line")
        double step() {
            return taps[at++];
        }
    }

    /** An assertion fails. */
    static final class AssertionFails {
        private double y;

        @Invariant("y <= 2.1")
        @Expect(value = PROVED, warning = "assert")
        void step() {
            y = 0.5 * y + 1;
            assert y < 1.5;
        }
    }
}
