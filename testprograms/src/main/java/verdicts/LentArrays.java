package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.nio.DoubleBuffer;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;

/** What other code and earlier calls do to arrays from outside, and to what those may be. */
final class LentArrays {
    static final class St {
        double g;
    }

    record S(double v) {}

    /** An earlier call has overwritten the constructor's buffer. */
    static final class LoopRewritesKeptBuffer {
        private final double[] b;

        @Assume("-1 <= b[] <= 1")
        LoopRewritesKeptBuffer(double[] b) {
            this.b = b;
        }

        @Invariant("abs(y) <= 1")
        @Expect(UNSUPPORTED)
        void run() {
            double y = 0;
            for (int i = 0; i < b.length; i++) {
                y = b[i];
                b[i] = 2 * y;
            }
        }
    }

    /** Another method has. */
    static final class LoopBufferHasSetter {
        private final double[] b;

        @Assume("-1 <= b[] <= 1")
        LoopBufferHasSetter(double[] b) {
            this.b = b;
        }

        void boost() {
            for (int i = 0; i < b.length; i++) b[i] *= 10;
        }

        @Invariant("abs(y) <= 1")
        @Expect(UNSUPPORTED)
        void run() {
            double y = 0;
            for (int i = 0; i < b.length; i++) y = b[i];
        }
    }

    /** That method only reads it. */
    static final class LoopBufferHasSetterRepaired {
        private final double[] b;

        @Assume("-1 <= b[] <= 1")
        LoopBufferHasSetterRepaired(double[] b) {
            this.b = b;
        }

        void boost() {
            for (int i = 0; i < b.length; i++) System.out.println(b[i]);
        }

        @Invariant("abs(y) <= 1")
        @Expect(PROVED)
        void run() {
            double y = 0;
            for (int i = 0; i < b.length; i++) y = b[i];
        }
    }

    /** Another method writes the rows, and the report says so. */
    static final class RowsHaveSetter {
        private final St[] s;
        private double y;

        @Assume("-1 <= s[].g <= 1")
        RowsHaveSetter(St[] s) {
            this.s = s;
        }

        void boost() {
            for (St t : s) t.g = 10;
        }

        @Invariant("abs(y) <= 1")
        @Expect(value = PROVED, assumption = "also writes")
        void step(int i) {
            y = s[i].g;
        }
    }

    /** A callback writes a row. */
    static final class RowsWrittenByCallback {
        private final double[][] m;
        private double y;

        @Assume("-1 <= m[][] <= 1")
        RowsWrittenByCallback(double[][] m) {
            this.m = m;
        }

        @Invariant("abs(y) <= 1")
        @Expect(UNSUPPORTED)
        void step(int i, int j) {
            Optional.of(1).ifPresent(k -> {
                m[0][0] = 9;
            });
            y = m[i][j];
        }
    }

    /** It writes an argument's row. */
    static final class ArgumentRowsWrittenByCallback {
        private double y;

        @Assume("-1 <= s[].g <= 1")
        @Invariant("abs(y) <= 1")
        @Expect(UNSUPPORTED)
        void step(St[] s, int i) {
            Optional.of(1).ifPresent(k -> {
                s[0].g = 9;
            });
            y = s[i].g;
        }
    }

    /** It writes the output. */
    static final class OutWrittenByCallback {
        private double[] o;

        @Invariant("out[] <= 1")
        @Expect(UNSUPPORTED)
        void step(double[] out) {
            o = out;
            for (int i = 0; i < out.length; i++) out[i] = 1;
            Optional.of(1).ifPresent(k -> o[1] = 99);
        }
    }

    /** That the property names an element doesn't make it exist. */
    static final class PropertyHidesShortArray {
        private double y;

        @Invariant("y <= 1 && out[1] <= 1")
        @Expect(VIOLATED)
        void step(double[] out) {
            y = 5;
            out[1] = 1;
            y = 1;
        }
    }

    /** Nor an object. */
    static final class PropertyHidesNull {
        private double y;

        @Invariant("y <= 1 && s.g <= 1")
        @Expect(UNKNOWN)
        void step(St s) {
            y = 5;
            s.g = 1;
            y = 1;
        }
    }

    /** The write that can throw comes first. */
    static final class PropertyHidesNullRepaired {
        private double y;

        @Invariant("y <= 1 && s.g <= 1")
        @Expect(PROVED)
        void step(St s) {
            s.g = 1;
            y = 5;
            y = 1;
        }
    }

    /** An endless loop throws, and starts again on the array that it has written. */
    static final class RestartOnKeptArgument {
        private final double[] z;

        @Assume("0 <= z[0] <= 1")
        RestartOnKeptArgument(double[] z) {
            this.z = z;
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void run() {
            double y = z[0];
            while (true) {
                z[0] += 1;
                if (Math.random() < 0.5) throw new IllegalStateException();
            }
        }
    }

    /** An earlier call was passed the state. */
    static final class EarlierCallWroteAlias {
        public final double[] z = {0};

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void run(double[] o, int n) {
            double y = z[0];
            for (int i = 0; i < n; i++) o[0] = 9;
        }
    }

    /** So was one that threw. */
    static final class RestartAfterAliasWrite {
        public final double[] z = {0};

        @Invariant("y <= 1")
        @Expect(UNKNOWN)
        void run(double[] o) {
            double y = z[0];
            while (true) {
                o[0] = 9;
                if (Math.random() < 0.5) throw new IllegalStateException();
            }
        }
    }

    /** The argument is an enum constant's array. */
    static final class EnumArrayPassedIn {
        private double y;

        enum Preset {
            LOW;
            public final double[] taps = {0.5};
        }

        @Invariant("y <= 1")
        @Expect(UNKNOWN)
        void step(double[] out) {
            out[0] = 7;
            y = Preset.LOW.taps[0];
        }
    }

    /** The result is the array that was passed. */
    static final class AssumedResultIsLentArray {
        private double y;

        interface Src {
            @Assume("-1 <= result[0] <= 1")
            double[] fill(double[] b);
        }

        static final class Impl implements Src {
            public double[] fill(double[] b) {
                b[0] = 0;
                return b;
            }
        }

        @Invariant("y <= 1")
        @Expect(UNKNOWN)
        void step(Src s) {
            double[] b = new double[1];
            double[] r = s.fill(b);
            b[0] = 100;
            y = r[0];
        }
    }

    /** The JDK keeps an argument that is the state. */
    static final class WrappedArgumentIsState {
        public final double[] z = {0};
        private double y;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step(double[] b) {
            DoubleBuffer w = DoubleBuffer.wrap(b);
            z[0] = 0;
            w.put(0, 5);
            y = z[0];
        }
    }

    /** The state starts as a constant object, which has no variables. */
    static final class BareSharedStart {
        private static final S INITIAL = new S(100);
        private S s = INITIAL;

        @Assume("-1 <= u <= 1")
        @Invariant
        @Expect(value = UNSUPPORTED, reason = "Name what is to be bounded")
        void step(double u) {
            s = new S(0.1 * s.v() + u);
        }
    }

    /** It becomes one. */
    static final class BareSentinel {
        private static final S FAULT = new S(Double.POSITIVE_INFINITY);
        private S last = new S(0);

        @Assume("-1 <= u <= 1")
        @Invariant
        @Expect(UNSUPPORTED)
        void step(double u) {
            last = u > 0.9 ? FAULT : new S(u);
        }
    }

    /** Two fields start as one object. */
    static final class BareSecondName {
        private S cur = new S(100);
        private S prev = cur;

        @Assume("-1 <= u <= 1")
        @Invariant
        @Expect(UNSUPPORTED)
        void step(double u) {
            cur = new S(u);
            prev = new S(u / 2);
        }
    }

    /** The remedy for those. */
    static final class NamedSharedStart {
        private static final S INITIAL = new S(100);
        private S s = INITIAL;

        @Assume("-1 <= u <= 1")
        @Invariant(bound = "abs(s.v)")
        @Expect(value = PROVED, atLeast = 100, atMost = 100.1)
        void step(double u) {
            s = new S(0.1 * s.v() + u);
        }
    }

    /** The head of a loop is a place of the property, even if the loop never turns. */
    static final class LoopThatNeverTurns {
        private double x;

        @Assume("0 <= u <= 1")
        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void step(double u) {
            x = 5 + u;
            while (x > 10) x -= 10;
            x = u;
        }
    }

    /** A long that is never stepped is no counter, so adding to it may overflow. */
    static final class LongCounterSlicedAway {
        private long n;
        private double y;

        @Assume("n >= 0")
        LongCounterSlicedAway(long n) {
            this.n = n;
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step() {
            double t = n + 1;
            y = t > 0 ? 1 : 5;
        }
    }

    /** The JDK passes the array to a lambda, and that to another one, which no call names. */
    static final class PassedOnToALambdaInAField {
        static Comparator<double[]> order = (a, b) -> (int) (a[0] = 50);
        private final double[] level = {0}, other = {0};

        static void reverse() {
            order = (a, b) -> (int) (a[0] = 60);
        }

        @Invariant("result <= 5")
        @Expect(UNSUPPORTED)
        double step() {
            level[0] = 0;
            return Objects.compare(level, other, (a, b) -> order.compare(a, b)) > 0 ? level[0] : 0;
        }
    }
}
