package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** True claims that only a run which no caller can make would break: they may be unknown, but are never violated. */
final class Confirmed {
    /** {@code StrictMath.exp(1)} is an ulp above what {@code Math.exp(1)} may give. */
    static final class StrictExp {
        @Assume("1 <= x <= 2")
        @Invariant("result >= 2.7182818284590455d")
        @Expect(UNKNOWN)
        static double step(double x) {
            return StrictMath.exp(x);
        }
    }

    /** An assumption that relates two lengths limits the count of a loop. */
    static final class BufferLengthAssumed {
        @Assume("0 <= in[] <= 1 && in.length <= out.length && out.length <= 4")
        @Invariant("s <= 4.5")
        @Expect(UNKNOWN)
        static double run(double[] in, double[] out) {
            double s = 0;
            for (int i = 0; i < in.length; i++) {
                s += in[i];
            }
            return s;
        }
    }

    /** A string equals at most one of two constants. */
    static final class StringTests {
        @Invariant("result <= 1")
        @Expect(UNKNOWN)
        static double step(String mode) {
            double g = 0;
            if (mode.equals("boost")) {
                g += 1;
            }
            if (mode.equals("turbo")) {
                g += 1;
            }
            return g;
        }
    }

    /** An enum's constructor gets only the arguments of its constants. */
    enum EnumIntCtor {
        SOFT(1),
        FIRM(2);
        private final int level;

        EnumIntCtor(int level) {
            this.level = level;
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        int level() {
            return level;
        }
    }

    /** Two reads of one element give one value. */
    static final class SameElement {
        @Assume("0 <= a[] <= 1 && i == j")
        @Invariant("result <= 0.5")
        @Expect(UNKNOWN)
        static double step(double[] a, int i, int j) {
            return a[i] - a[j];
        }
    }

    /** An argument that has been used isn't null. */
    static final class NullThenUsed {
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double[] a) {
            a[0] = 0;
            if (a == null) {
                return 5;
            }
            return 1;
        }
    }

    /** Nothing sets a private volatile flag. */
    static final class VolatileUnwritten {
        private volatile boolean boost;

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            boost = false;
            if (boost) {
                return 5;
            }
            return 1;
        }
    }

    /** Two reads of the length of one array agree. */
    static final class SameLength {
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double[] a) {
            int n = a.length;
            return n == a.length ? 1 : 5;
        }
    }

    /** No caller can reach a private constructor with another argument. */
    static final class PrivateConstructor {
        private final double gain;

        private PrivateConstructor(double gain) {
            this.gain = gain;
        }

        static PrivateConstructor quiet() {
            return new PrivateConstructor(0.5);
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }

    /** The run passes a test of a string in the constructor. */
    static final class ConstructorChecksName {
        private double y;

        ConstructorChecksName(String name) {
            if (name.isEmpty()) throw new IllegalArgumentException();
        }

        @Assume("abs(x) <= 1")
        @Invariant("y <= 1.5")
        @Expect(VIOLATED)
        void step(double x) {
            y = 0.5 * y + x;
        }
    }

    /** No caller can make the object that the copy constructor would need. */
    static final class CopySharesPart {
        private final int[] z;
        private int y;

        CopySharesPart() {
            z = new int[1];
        }

        CopySharesPart(CopySharesPart o) {
            z = o.z;
            y = o.y;
        }

        @Invariant("result <= 5")
        @Expect(UNKNOWN)
        int step() {
            return y;
        }
    }

    /** A static method gives the field one value, and not any that a caller likes. */
    static final class SetToAConstant {
        private double gain = 0.5;

        static void tune(SetToAConstant other) {
            other.gain = 1;
        }

        @Invariant(bound = "sum")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double sum = 0;
            for (int i = 0; i < n; i++) sum = 0.25 * sum + gain;
            return sum;
        }
    }
}
