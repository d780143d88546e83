package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.concurrent.ThreadLocalRandom;

/** Dispatch, types, exceptions and {@code long} follow the rules of the JVM exactly. */
final class JvmRules {
    /** A default method overloads the lambda's own. */
    static final class LambdaOverload {
        interface Shaper {
            double apply(double[] x);

            default double apply(double[][] x) {
                return 10 * apply(x[0]);
            }
        }

        @Invariant("result <= 2")
        @Expect(VIOLATED)
        static double step() {
            Shaper s = v -> 1;
            return s.apply(new double[][] {{0}});
        }
    }

    /** The call picks the lambda. */
    static final class LambdaOverloadRepaired {
        interface Shaper {
            double apply(double[] x);

            default double apply(double[][] x) {
                return 10 * apply(x[0]);
            }
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step() {
            Shaper s = v -> 1;
            return s.apply(new double[] {0});
        }
    }

    /** A default method with another parameter type calls the lambda. */
    static final class LambdaCrash {
        interface Shaper {
            double apply(double[] x);

            default double apply(double[][] x) {
                return apply(x[0]);
            }
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step() {
            Shaper s = v -> 2 * v[0];
            return s.apply(new double[][] {{1}});
        }
    }

    /** A default method with fewer parameters calls the lambda. */
    static final class LambdaArity {
        interface Gain {
            double apply(double x, double k);

            default double apply(double x) {
                return apply(x, 1);
            }
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step() {
            Gain g = (x, k) -> x * k;
            return g.apply(1);
        }
    }

    /** A {@code double[][]} is an {@code Object[]}. */
    static final class MatrixIsObjectArray {
        private static double scale(Object data) {
            if (data instanceof Object[]) {
                return 5;
            }
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        static double step() {
            return scale(new double[2][2]);
        }
    }

    /** A {@code double[]} is not. */
    static final class MatrixIsObjectArrayRepaired {
        private static double scale(Object data) {
            if (data instanceof Object[]) {
                return 5;
            }
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            return scale(new double[2]);
        }
    }

    /** {@code this.level} is the field of the annotated class, though a subclass hides it. */
    static class ShadowedThis {
        private double level;

        double limit() {
            return 1;
        }

        @Invariant("this.level <= 1")
        @Expect(VIOLATED)
        final void step() {
            level = limit();
        }

        static final class Hider extends ShadowedThis {
            private double level;

            @Override
            double limit() {
                return 5;
            }
        }
    }

    /** The override stays within the bound. */
    static class ShadowedThisRepaired {
        private double level;

        double limit() {
            return 1;
        }

        @Invariant("this.level <= 1")
        @Expect(PROVED)
        final void step() {
            level = limit();
        }

        static final class Hider extends ShadowedThisRepaired {
            private double level;

            @Override
            double limit() {
                return 0.5;
            }
        }
    }

    /** {@code arraycopy} into a short array copies nothing before it throws. */
    static final class ArraycopyToShort {
        private final double[] z = {1, 1};

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step(double[] out) {
            out[0] = 5;
            try {
                System.arraycopy(z, 0, out, 0, 2);
            } catch (RuntimeException e) {
            }
            return out[0];
        }
    }

    /** The handler clears the element. */
    static final class ArraycopyToShortRepaired {
        private final double[] z = {1, 1};

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step(double[] out) {
            out[0] = 5;
            try {
                System.arraycopy(z, 0, out, 0, 2);
            } catch (RuntimeException e) {
                out[0] = 0;
            }
            return out[0];
        }
    }

    /** Two {@code long} constants round to one double. */
    static final class LongSentinels {
        static final long END = Long.MIN_VALUE, UNSET = Long.MIN_VALUE + 1;

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        static double step(long time) {
            if (time == END) {
                return 0;
            }
            if (time == UNSET) {
                return 5;
            }
            return 1;
        }
    }

    /** Both sentinels give a small value. */
    static final class LongSentinelsRepaired {
        static final long END = Long.MIN_VALUE, UNSET = Long.MIN_VALUE + 1;

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(long time) {
            if (time == END) {
                return 0;
            }
            if (time == UNSET) {
                return 0.5;
            }
            return 1;
        }
    }

    /** A method that never returns may throw, and be started again. */
    static final class RestartAfterThrow {
        private double gain = 0.5;
        private double seen;

        @Invariant("y <= 1")
        @Expect(UNKNOWN)
        void run() throws InterruptedException {
            double y = gain;
            gain = 5;
            while (true) {
                seen = y;
                Thread.sleep(1);
                y = 0.5 * y;
            }
        }
    }

    /** It leaves the field as it found it. */
    static final class RestartAfterThrowRepaired {
        private double gain = 0.5;
        private double seen;

        @Invariant("y <= 1")
        @Expect(PROVED)
        void run() throws InterruptedException {
            double y = gain;
            while (true) {
                seen = y;
                Thread.sleep(1);
                y = 0.5 * y;
            }
        }
    }

    /** On JDK 17, {@code nextFloat} can exceed a negative bound. */
    static final class RandomNegativeBound {
        @Invariant("result <= -1000")
        @Expect(VIOLATED)
        static float step() {
            return ThreadLocalRandom.current().nextFloat(-1001f, -1000f);
        }
    }

    /** The value is clamped. */
    static final class RandomNegativeBoundRepaired {
        @Invariant("result <= -1000")
        @Expect(PROVED)
        static float step() {
            return Math.min(-1000f, -1001f + ThreadLocalRandom.current().nextFloat());
        }
    }

    /** Two {@code long} constants above 2⁵³ differ by one. */
    static final class LongOrder {
        private static boolean later(long a, long b) {
            return a > b;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        static double step() {
            return later((1L << 53) + 1, 1L << 53) ? 5 : 1;
        }
    }

    /** The test is the other way round. */
    static final class LongOrderRepaired {
        private static boolean later(long a, long b) {
            return a > b;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            return later(1L << 53, (1L << 53) + 1) ? 5 : 1;
        }
    }

    /** A store into a {@code double[][]} that is held as an {@code Object[]} fails half way through an update. */
    static final class ArrayStore {
        private double level;

        @Invariant("level <= 1")
        @Expect(VIOLATED)
        void step() {
            Object[] rows = new double[1][];
            level = 5;
            rows[0] = new float[1];
            level = 0;
        }
    }

    /** The row has the right type. */
    static final class ArrayStoreRepaired {
        private double level;

        @Invariant("level <= 1")
        @Expect(PROVED)
        void step() {
            Object[] rows = new double[1][];
            level = 5;
            rows[0] = new double[1];
            level = 0;
        }
    }

    /** A write to a hiding field leaves the hidden one as it is. */
    static final class HiddenField {
        static class Base {
            double gain = 5;
        }

        static final class Quiet extends Base {
            double gain;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        static double step() {
            Quiet quiet = new Quiet();
            Base base = quiet;
            quiet.gain = 0.5;
            return base.gain;
        }
    }

    /** The hidden field is written. */
    static final class HiddenFieldRepaired {
        static class Base {
            double gain = 5;
        }

        static final class Quiet extends Base {
            double gain;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            Quiet quiet = new Quiet();
            Base base = quiet;
            base.gain = 0.5;
            return base.gain;
        }
    }

    /** A field that is called `length` is no array's length. */
    static final class FieldCalledLength {
        static final class Segment {
            int length;
        }

        @Invariant("result >= 0")
        @Expect(VIOLATED)
        static double step(Segment s) {
            return s.length;
        }
    }

    /** It is one. */
    static final class FieldCalledLengthRepaired {

        @Invariant("result >= 0")
        @Expect(PROVED)
        static double step(int[] s) {
            return s.length;
        }
    }

    /** Where it meets a constant only late, StrictMath is still not Math: its e is an ulp larger. */
    static final class StrictExp {
        @Invariant("result <= Math.E")
        @Expect(VIOLATED)
        static double of(boolean fast, int n) {
            double a = fast ? 1.0 : 0.5;
            for (int i = 0; i < n; i++) {
                Thread.onSpinWait();
            }
            return StrictMath.exp(a);
        }
    }
}
