package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Operands run from left to right, also around a branch inside an expression. */
final class EvaluationOrder {
    /** A call to the left of {@code ?:} changes what the condition reads. */
    static final class OrderTernary {
        private double level;

        private double smooth(double x) {
            level = x;
            return x;
        }

        @Assume("0 <= x <= 0.5")
        @Invariant("result <= 0.6")
        @Expect(VIOLATED)
        double step(double x) {
            level = 0;
            return smooth(x) * (level > 0.25 ? 10 : 1);
        }
    }

    /** The condition is evaluated first. */
    static final class OrderTernaryRepaired {
        private double level;

        private double smooth(double x) {
            level = x;
            return x;
        }

        @Assume("0 <= x <= 0.5")
        @Invariant("result <= 0.6")
        @Expect(PROVED)
        double step(double x) {
            level = 0;
            return (level > 0.25 ? 10 : 1) * smooth(x);
        }
    }

    /** An earlier argument changes what a comparison reads. */
    static final class OrderComparison {
        private double level;

        private double raise() {
            level = 1;
            return 1;
        }

        private static double pick(double v, boolean high) {
            if (high) {
                return 10 * v;
            }
            return v;
        }

        @Invariant("result <= 2")
        @Expect(VIOLATED)
        double step() {
            level = 0;
            return pick(raise(), level > 0.5);
        }
    }

    /** The comparison is made before the call. */
    static final class OrderComparisonRepaired {
        private double level;

        private double raise() {
            level = 1;
            return 1;
        }

        private static double pick(double v, boolean high) {
            if (high) {
                return 10 * v;
            }
            return v;
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        double step() {
            level = 0;
            boolean high = level > 0.5;
            return pick(raise(), high);
        }
    }

    /** A call to the left of a switch expression changes its selector. */
    static final class OrderSwitch {
        private int mode;

        private double shift() {
            mode = 1;
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            mode = 0;
            return shift()
                    * switch (mode) {
                        case 0 -> 1;
                        case 1 -> 5;
                        default -> 0;
                    };
        }
    }

    /** The switch comes first. */
    static final class OrderSwitchRepaired {
        private int mode;

        private double shift() {
            mode = 1;
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            mode = 0;
            return switch (mode) {
                        case 0 -> 1;
                        case 1 -> 5;
                        default -> 0;
                    }
                    * shift();
        }
    }

    /** A field is read before an arm of a switch expression clears it. */
    static final class ReadBeforeSwitch {
        private double level;

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step(int mode) {
            level = 5;
            return level
                    + switch (mode) {
                        case 0 -> {
                            level = 0;
                            yield 0;
                        }
                        default -> {
                            level = 0;
                            yield 1;
                        }
                    };
        }
    }

    /** The field is read afterwards. */
    static final class ReadBeforeSwitchRepaired {
        private double level;

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step(int mode) {
            level = 5;
            return switch (mode) {
                        case 0 -> {
                            level = 0;
                            yield 0;
                        }
                        default -> {
                            level = 0;
                            yield 1;
                        }
                    }
                    + level;
        }
    }

    /** A compound assignment reads its element before the right side clears it. */
    static final class CompoundAssignment {
        private final double[] z = new double[1];

        private double drain() {
            z[0] = 0;
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step(boolean half) {
            z[0] = 5;
            z[0] += half ? 0.5 * drain() : drain();
            return z[0];
        }
    }

    /** The right side is evaluated first. */
    static final class CompoundAssignmentRepaired {
        private final double[] z = new double[1];

        private double drain() {
            z[0] = 0;
            return 1;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step(boolean half) {
            z[0] = 5;
            double added = half ? 0.5 * drain() : drain();
            z[0] += added;
            return z[0];
        }
    }
}
