package unsafe;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Each property that isn't proved is false only if the caller passes one object under two names. */
final class Aliases {
    static final class Cell {
        double value;
    }

    @Assume("0 <= a[0] <= 1")
    @Invariant("a[0] <= 1")
    @Expect(value = UNKNOWN, warning = "@Assume(\"b != a\")", provers = "affine")
    static void twoArrays(double[] a, double[] b) {
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
        }
    }

    @Assume("0 <= a[0] <= 1 && a != b")
    @Invariant("a[0] <= 1")
    @Expect(PROVED)
    static void assumedApart(double[] a, double[] b) {
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
        }
    }

    @Assume("0 <= a[0] <= 1")
    @Invariant("a[0] <= 1")
    @Expect(PROVED)
    static void testedApart(double[] a, double[] b) {
        if (a == b) {
            throw new IllegalArgumentException();
        }
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
        }
    }

    @Assume("0 <= a[0] <= 1 && a != b")
    @Invariant("a[0] <= 1")
    @Expect(value = UNKNOWN, provers = "affine")
    static void assumedApartFromAnother(double[] a, double[] b, double[] c) {
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
            c[0] = 2;
        }
    }

    @Assume("0 <= a[0] <= 1")
    @Invariant("a[0] <= 1")
    @Expect(value = UNKNOWN, provers = "affine")
    static void testedApartFromAnother(double[] a, double[] b, double[] c) {
        if (a == b) {
            throw new IllegalArgumentException();
        }
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
            c[0] = 2;
        }
    }

    @Assume("0 <= a[0] <= 1 && b[0] == 2")
    @Invariant("a[0] <= 1")
    @Expect(PROVED)
    static void apartByTheirValues(double[] a, double[] b) {
        while (true) {
            a[0] *= 0.5;
            b[0] = 2;
        }
    }

    @Assume("0 <= x[0] <= 1 && 0 <= gain[0] <= 1")
    @Invariant("x[0] <= 1")
    @Expect(PROVED)
    static void safeEitherWay(double[] x, double[] gain) {
        while (true) {
            x[0] = 0.5 * x[0] * gain[0];
        }
    }

    @Assume("0 <= a.value <= 1")
    @Invariant("result <= 1")
    @Expect(UNKNOWN)
    static double twoObjects(Cell a, Cell b) {
        b.value = 2;
        return a.value;
    }

    @Assume("0 <= m[0][0] <= 1")
    @Invariant("result <= 1")
    @Expect(UNKNOWN)
    static double twoRows(double[][] m) {
        m[1][0] = 2;
        return m[0][0];
    }

    @Assume("-1 <= in[] <= 1")
    @Invariant("abs(y) <= 1")
    @Expect(UNKNOWN)
    static void readAfterTheWrite(double[] in, double[] out) {
        double y = 0;
        for (int i = 0; i < in.length; i++) {
            out[i] = 2 * in[i];
            y = in[i];
        }
    }

    @Assume("-1 <= in[] <= 1")
    @Invariant("abs(y) <= 2")
    @Expect(value = UNSUPPORTED, reason = "@Assume(\"out != in\")")
    static void writtenAhead(double[] in, double[] out) {
        double y = 0;
        for (int i = 0; i < in.length - 1; i++) {
            y = 2 * in[i];
            out[i + 1] = y;
        }
    }

    @Assume("-1 <= in[] <= 1")
    @Invariant("abs(y) <= 2.1")
    @Expect(PROVED)
    static void manyOutputs(double[] in, double[] low, double[] high, double[] half, double[] dry) {
        double y = 0;
        for (int i = 0; i < in.length; i++) {
            double u = in[i];
            y = 0.5 * y + u;
            low[i] = y;
            high[i] = u - y;
            half[i] = y / 2;
            dry[i] = u;
        }
    }

    @Assume("-1 <= in[][] <= 1")
    @Invariant("abs(y) <= 2")
    @Expect(value = UNSUPPORTED, reason = "@Assume(\"out != in\")")
    static void mixedIntoAChannel(double[][] in, double[] out) {
        double y = 0;
        for (double[] channel : in) {
            y = 2 * channel[0];
            out[0] = y;
        }
    }

    @Assume("-1 <= in[0] <= 1")
    @Invariant("result <= 1")
    @Expect(value = UNSUPPORTED, reason = "out != in")
    static double writtenByUnknownCode(double[] in, double[] out) {
        State.overwrite(out);
        return in[0];
    }

    static final class WithGetter {
        private final double[] z = new double[1];

        double[] state() {
            return z;
        }

        @Invariant("z[0] <= 1")
        @Expect(value = UNKNOWN, warning = "out != this.z")
        void step(double[] out) {
            z[0] = 0.5 * z[0] + 0.25;
            out[0] = 2;
        }

        @Assume("out != z")
        @Invariant("z[0] <= 1")
        @Expect(PROVED)
        void stepApart(double[] out) {
            z[0] = 0.5 * z[0] + 0.25;
            out[0] = 2;
        }
    }

    static final class KeepsToItself {
        private double[] z = new double[1];
        private double[] next = new double[1];

        @Invariant("z[0] <= 1")
        @Expect(PROVED)
        void step(double[] out) {
            next[0] = 0.5 * z[0] + 0.25;
            double[] old = z;
            z = next;
            next = old;
            out[0] = 2;
        }
    }

    static final class GivenItsState {
        private final double[] z;

        @Assume("z[0] == 0")
        GivenItsState(double[] z) {
            this.z = z;
        }

        @Invariant("z[0] <= 1")
        @Expect(value = UNSUPPORTED, reason = "out != this.z")
        void fill(double[] out) {
            z[0] *= 0.5;
            for (int i = 0; i < out.length; i++) {
                out[i] = 2;
            }
        }
    }

    static final class GivenItself {
        private final double[] z = new double[1];

        @Assume("0 <= other.z[0] <= 1")
        @Invariant("z[0] <= 1")
        @Expect(UNKNOWN)
        void copy(GivenItself other) {
            z[0] = 2;
            z[0] = other.z[0];
        }
    }

    public static final double[] SHARED = new double[1];

    @Invariant("result <= 1")
    @Expect(UNKNOWN)
    static double publicTable(double[] out) {
        out[0] = 2;
        return SHARED[0];
    }

    @Invariant("z[0] <= 1")
    @Expect(value = UNSUPPORTED, reason = "Hand out a copy")
    static final class HandsOutItsState {
        private final double[] z = new double[1];

        double[] step() {
            z[0] = 0.5 * z[0] + 0.25;
            return z;
        }
    }

    @Invariant("m[1][0] <= 1")
    @Expect(value = UNSUPPORTED, reason = "Hand out a copy")
    static final class HandsOutItsRows {
        private final double[][] m = new double[2][1];

        double[][] step() {
            m[1][0] = 0.5 * m[1][0] + 0.25;
            return m;
        }
    }

    @Invariant("z[0] <= 1")
    @Expect(PROVED)
    static final class HandsOutACopy {
        private final double[] z = new double[1];

        double[] step() {
            z[0] = 0.5 * z[0] + 0.25;
            return z.clone();
        }
    }
}
