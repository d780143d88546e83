package rounding;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Filters in whole numbers. */
final class FixedPoint {
    static final class Smoother {
        private int level;

        @Assume("0 <= sample <= 4095")
        @Invariant("0 <= level <= 4095")
        @Expect(PROVED)
        @Invariant("level < 4080")
        @Expect(VIOLATED)
        void add(int sample) {
            level += (sample - level) >> 4;
        }
    }

    /** A Butterworth low-pass at a tenth of the sample rate. */
    static final class Q31Biquad {
        private int x1;
        private int x2;
        private int y1;
        private int y2;

        @Assume("abs(x) <= 1073741824")
        @Invariant(bound = "abs(result)")
        @Expect(value = PROVED, atLeast = 1186734324, atMost = 1187921058)
        int filter(int x) {
            long sum = 72429549L * x + 144859098L * x1 + 72429549L * x2 + 1227265970L * y1 - 443242341L * y2;
            int y = (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, (sum + (1L << 29)) >> 30));
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return y;
        }
    }

    @Assume("n >= 0")
    @Invariant("0 <= result < 5")
    @Expect(PROVED)
    @Invariant("result < 4")
    @Expect(VIOLATED)
    static int remainder(int n) {
        return n % 5;
    }
}
