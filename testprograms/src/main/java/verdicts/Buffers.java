package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Arrays that the caller passes in may be the same one, or be kept from an earlier call. */
final class Buffers {
    private static double clamp(double x) {
        return x > 1 ? 1 : x > -1 ? x : -1;
    }

    /** The buffer kept from the last call isn't the one of this call. */
    static final class PreviousFrame {
        private double[] prev;
        private double d;

        @Assume("abs(in[]) <= 1")
        @Invariant("d <= 0.5")
        @Expect(VIOLATED)
        void step(double[] in) {
            if (prev != null) for (int i = 0; i < in.length; i++) d = in[i] - prev[i];
            prev = in;
        }
    }

    /** The step reads one buffer. */
    static final class PreviousFrameRepaired {
        private double[] prev;
        private double d;

        @Assume("abs(in[]) <= 1")
        @Invariant("d <= 0.5")
        @Expect(PROVED)
        void step(double[] in) {
            if (prev != null) for (int i = 0; i < in.length; i++) d = 0.5 * in[i];
            prev = in;
        }
    }

    /** The two buffers may be one. */
    static final class OutWrittenAsAnother {
        @Invariant("abs(left[]) <= 1")
        @Expect(UNKNOWN)
        static void step(double[] left, double[] right, double x) {
            for (int i = 0; i < left.length; i++) {
                left[i] = clamp(x);
                right[i] = 5;
            }
        }
    }

    /** Both get a clamped value. */
    static final class OutWrittenAsAnotherRepaired {
        @Invariant("abs(left[]) <= 1")
        @Expect(PROVED)
        static void step(double[] left, double[] right, double x) {
            for (int i = 0; i < left.length; i++) {
                left[i] = clamp(x);
                right[i] = clamp(2 * x);
            }
        }
    }

    /** An exception between two writes of an element leaves the first. */
    static final class OutHalfWritten {
        @Invariant("abs(out[]) <= 1")
        @Expect(VIOLATED)
        static void step(double[] out, double[] gain, int n) {
            for (int i = 0; i < n; i++) {
                out[i] = 5;
                out[i] = clamp(out[i] * gain[i]);
            }
        }
    }

    /** There is one write. */
    static final class OutHalfWrittenRepaired {
        @Invariant("abs(out[]) <= 1")
        @Expect(PROVED)
        static void step(double[] out, double[] gain, int n) {
            for (int i = 0; i < n; i++) {
                out[i] = clamp(5 * gain[i]);
            }
        }
    }

    /** The call puts a new array in place of the one that the property names. */
    static final class OutArrayReplaced {
        static final class Frame {
            double[] data = new double[1];
        }

        @Invariant("f.data[] <= 1")
        @Expect(UNSUPPORTED)
        static void step(Frame f, boolean grow) {
            if (grow) {
                f.data = new double[2];
                f.data[1] = 5;
            }
            f.data[0] = 0;
        }
    }

    /** The same for a row. */
    static final class OutRowReplaced {
        @Invariant("m[][] <= 1")
        @Expect(UNSUPPORTED)
        static void step(double[][] m) {
            m[0][0] = 0;
            m[1] = new double[] {5};
        }
    }
}
