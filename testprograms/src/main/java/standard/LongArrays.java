package standard;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Arrays that are too long to follow element by element. */
public final class LongArrays {
    private static final int[] SQUARES = new int[100];

    static {
        for (int k = 0; k < SQUARES.length; k++) {
            SQUARES[k] = k * k;
        }
    }

    private LongArrays() {}

    @Invariant("100 <= result <= 2500")
    @Invariant("result < 2500")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static int clampedIndex(int k) {
        return SQUARES[Math.max(10, Math.min(50, k))];
    }

    static final class Echo {
        private final float[] line = new float[500];
        private int at;

        @Assume("-1 <= block[] <= 1")
        @Invariant
        @Expect(PROVED)
        void process(float[] block) {
            for (int i = 0; i < block.length; i++) {
                line[at] = block[i] + 0.5f * line[at];
                at = (at + 1) % line.length;
            }
        }
    }

    static final class Latencies {
        private final double[] past = new double[100];
        private int at;

        @Assume("0 <= x <= 9")
        @Invariant("0 <= result <= 9")
        @Invariant("result > 0")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double swap(double x) {
            double old = past[at];
            past[at] = x;
            at = (at + 1) % past.length;
            return old;
        }
    }

    static final class Samples {
        private final short[] past = new short[100];
        private int at;

        @Assume("-3 <= x <= 9")
        @Invariant("-3 <= result <= 9")
        @Invariant("result <= 8")
        @Expect(PROVED)
        @Expect(VIOLATED)
        int swap(short x) {
            int old = past[at];
            past[at] = x;
            at = (at + 1) % past.length;
            return old;
        }
    }

    static final class RunningSum {
        private final int[] window = new int[64];
        private int at;
        private long sum;

        @Assume("0 <= x <= 10")
        @Invariant("0 <= sum <= 640")
        @Invariant("sum <= 639")
        @Expect(PROVED)
        @Expect(VIOLATED)
        void add(int x) {
            sum += x - window[at];
            window[at] = x;
            at = (at + 1) % window.length;
        }
    }

    /** It takes out another element than the one that it replaces, so the sum drifts. */
    static final class WrongElement {
        private final int[] window = new int[64];
        private long sum;

        @Assume("0 <= x <= 10 && 1 <= at <= 63")
        @Invariant("sum <= 640")
        @Expect(VIOLATED)
        void add(int x, int at) {
            sum += x - window[at - 1];
            window[at] = x;
        }
    }

    static final class Walk {
        private int at = 20;

        @Invariant("9 <= result <= 2500")
        @Invariant("result > 9")
        @Expect(PROVED)
        @Expect(VIOLATED)
        int next(boolean up) {
            at = up ? Math.min(at + 4, 50) : Math.max(at - 1, 3);
            return SQUARES[at];
        }
    }
}
