package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** What a property covers, and where it holds, depend on its text alone. */
final class Places {
    /** A bare invariant covers a delay line, which here grows without bound. */
    static final class BareDelayLine {
        private final double[] line = new double[64];
        private int pos;
        private double level;

        @Assume("0 <= x <= 1")
        @Invariant
        @Expect(value = VIOLATED, provers = "affine")
        void step(double x) {
            level = 0.5 * level + x;
            line[pos] = 2 * line[pos] + x;
            pos = (pos + 1) % 64;
        }
    }

    /** The feedback is damped. */
    static final class BareDelayLineRepaired {
        private final double[] line = new double[64];
        private int pos;
        private double level;

        @Assume("0 <= x <= 1")
        @Invariant
        @Expect(PROVED)
        void step(double x) {
            level = 0.5 * level + x;
            line[pos] = 0.5 * line[pos] + x;
            pos = (pos + 1) % 64;
        }
    }

    /** A bare invariant covers a float delay line that feeds no other field. */
    static final class BareEcho {
        private final float[] line = new float[100];
        private int pos;
        private float last;

        @Assume("0 <= x <= 1")
        @Invariant
        @Expect(value = VIOLATED, provers = "affine")
        void step(float x) {
            last = x;
            line[pos] = x - 1.5f * line[pos];
            pos = (pos + 1) % 100;
        }
    }

    /** The feedback is damped. */
    static final class BareEchoRepaired {
        private final float[] line = new float[100];
        private int pos;
        private float last;

        @Assume("0 <= x <= 1")
        @Invariant
        @Expect(PROVED)
        void step(float x) {
            last = x;
            line[pos] = x - 0.5f * line[pos];
            pos = (pos + 1) % 100;
        }
    }

    /** A clause about a field that never changes is demanded before the first call. */
    static final class ConstantClause {
        private static double level = 5;

        @Assume("0 <= u <= 1")
        @Invariant("level <= 1 && result <= 1")
        @Expect(VIOLATED)
        static double step(double u) {
            if (u * u - u <= 0.1) {
                throw new IllegalStateException();
            }
            return u;
        }
    }

    /** The field is within the bound. */
    static final class ConstantClauseRepaired {
        private static double level = 1;

        @Assume("0 <= u <= 1")
        @Invariant("level <= 1 && result <= 1")
        @Expect(PROVED)
        static double step(double u) {
            if (u * u - u > 0.1) {
                throw new IllegalStateException();
            }
            return u;
        }
    }

    /** A {@code long} constant in a property is exact, and below its nearest double. */
    static final class LongConstant {
        static final long ODD = 9007199254740995L;

        @Assume("-1 <= result <= 1")
        static double sensor() {
            return 2 * Math.random() - 1;
        }

        @Invariant("x <= ODD")
        @Expect(VIOLATED)
        static double run() {
            double x = 0;
            while (sensor() < 0.99) {
                x = 9007199254740996.0;
            }
            return x;
        }
    }

    /** The value is the double below the constant. */
    static final class LongConstantRepaired {
        static final long ODD = 9007199254740995L;

        @Assume("-1 <= result <= 1")
        static double sensor() {
            return 2 * Math.random() - 1;
        }

        @Invariant("x <= ODD")
        @Expect(PROVED)
        static double run() {
            double x = 0;
            while (sensor() < 0.99) {
                x = 9007199254740994.0;
            }
            return x;
        }
    }

    /** The property holds at the second loop too, where a local of the first is out of scope. */
    static final class SecondLoop {
        @Invariant("y <= 1")
        @Expect(VIOLATED)
        static double run(int n) {
            double y = 0;
            for (double t = 1; t > 0.001 * n; t *= 0.5) {
                y = 0.5 * t;
            }
            for (int i = 0; i < n; i++) {
                y = 2 * y + 1;
            }
            return y;
        }
    }

    /** The second loop is damped. */
    static final class SecondLoopRepaired {
        @Invariant("y <= 1")
        @Expect(PROVED)
        static double run(int n) {
            double y = 0;
            for (double t = 1; t > 0.001 * n; t *= 0.5) {
                y = 0.5 * t;
            }
            for (int i = 0; i < n; i++) {
                y = 0.5 * y + 0.25;
            }
            return y;
        }
    }

    /** A field that each call overwrites before reading still has its value between calls. */
    static final class DeadBetweenCalls {
        private double acc;
        private double y;

        @Assume("0 <= x <= 1")
        @Invariant("abs(y) <= 2.1 && abs(acc) <= 2.1")
        @Expect(VIOLATED)
        void step(double x) {
            acc = 0.5 * y + x;
            y = acc;
            acc = 1000;
        }
    }

    /** The claim is weakened to the truth. */
    static final class DeadBetweenCallsRepaired {
        private double acc;
        private double y;

        @Assume("0 <= x <= 1")
        @Invariant("abs(y) <= 2.1 && abs(acc) <= 1000")
        @Expect(PROVED)
        void step(double x) {
            acc = 0.5 * y + x;
            y = acc;
            acc = 1000;
        }
    }

    /** An exception leaves a half-made object in the state. */
    static final class FreshStateHalfMade {
        static final class Gain {
            double v;
        }

        private Gain g = new Gain();

        FreshStateHalfMade() {
            g.v = 1;
        }

        double gain() {
            return g.v;
        }

        @Invariant("g.v >= 0.5")
        @Expect(VIOLATED)
        void configure(double[] cfg) {
            g = new Gain();
            g.v = cfg[0] > 0 ? 1 : 0.5;
        }
    }

    /** The object is stored when it is whole. */
    static final class FreshStateHalfMadeRepaired {
        static final class Gain {
            double v;
        }

        private Gain g = new Gain();

        FreshStateHalfMadeRepaired() {
            g.v = 1;
        }

        double gain() {
            return g.v;
        }

        @Invariant("g.v >= 0.5")
        @Expect(PROVED)
        void configure(double[] cfg) {
            Gain next = new Gain();
            next.v = cfg[0] > 0 ? 1 : 0.5;
            g = next;
        }
    }

    /** The ranges are of the last loop, and the report says so. */
    static final class BareSkipsFirstLoop {
        @Invariant
        @Expect(value = PROVED, assumption = "loop head that a run comes to last")
        static void run(int n) {
            double x = 1000;
            for (int i = 0; i < 20; i++) x *= 0.5;
            for (int i = 0; i < n; i++) x = 0.5 * x + Math.random();
        }
    }

    /** An endless loop is restarted with the state that it left. */
    static final class RestartInAnotherMode {
        private double y;
        private boolean high;

        @Assume("abs(in[]) <= 1")
        @Invariant("abs(y) <= 11")
        @Expect(PROVED)
        void run(double[] in) {
            int i = 0;
            while (true) {
                double x = in[i++];
                y = (high ? 0.9 : 0.5) * y + x;
                high = !high;
            }
        }
    }

    /** A constant flag in its condition gives a loop no constant limit. */
    static final class FlagMakesLoopConstant {
        private boolean wraps = true;
        private double y;
        double seen;

        @Assume("0 <= x <= 3")
        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step(double x) {
            y = x;
            while (wraps && y > 1) {
                seen = y;
                y -= 1;
            }
        }
    }

    /** An inner loop with a constant limit is exempt, even if it is too long to unroll. */
    static final class LongInnerLoop {
        private double x;

        @Assume("0 <= u <= 1")
        @Invariant("x <= 1")
        @Expect(PROVED)
        void step(double u) {
            x = 5;
            for (int i = 0; i < 1000; i++) {
                x = 0.5 * x + u;
            }
            x = u;
        }
    }

    /** Only the property reads the field that an exception leaves behind. */
    static final class RestartSeenByTheProperty {
        private double y;

        @Invariant("y + t <= 1")
        @Expect(VIOLATED)
        void run(int k) {
            double t = 0;
            while (true) {
                y = 5;
                if (k == 1) {
                    throw new IllegalStateException();
                }
                y = 0;
            }
        }
    }
}
