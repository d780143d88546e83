package verdicts;

import static expect.Verdict.NOT_PROVED;
import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Static initialisers are code: they branch, catch, run late, form cycles and write other classes. */
final class Initialisers {
    /** A constant depends on a system property. */
    static final class StaticBranch {
        private static final double GAIN = Boolean.getBoolean("loud") ? 5 : 0.5;

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step(double x) {
            return GAIN * x;
        }
    }

    /** Both values are small enough. */
    static final class StaticBranchRepaired {
        private static final double GAIN = Boolean.getBoolean("loud") ? 0.75 : 0.5;

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double x) {
            return GAIN * x;
        }
    }

    /** A constant is set in a catch block. */
    static final class StaticCatch {
        private static final double GAIN;

        static {
            double gain = 0.5;
            try {
                Class.forName("com.example.FastMath");
            } catch (ClassNotFoundException e) {
                gain = 5;
            }
            GAIN = gain;
        }

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step(double x) {
            return GAIN * x;
        }
    }

    /** The fallback is small enough. */
    static final class StaticCatchRepaired {
        private static final double GAIN;

        static {
            double gain = 0.5;
            try {
                Class.forName("com.example.FastMath");
            } catch (ClassNotFoundException e) {
                gain = 0.75;
            }
            GAIN = gain;
        }

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double x) {
            return GAIN * x;
        }
    }

    /** The initialiser runs late, and reads a setting that has changed by then. */
    static final class LazyInitReadsSetting {
        static final class Settings {
            private static double gain = 0.5;

            static void setGain(double g) {
                gain = g;
            }

            static double gain() {
                return gain;
            }
        }

        private static final double GAIN = Settings.gain();

        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step() {
            return GAIN;
        }
    }

    /** The setting is final. */
    static final class LazyInitReadsSettingRepaired {
        static final class Settings {
            private static final double gain = 0.5;

            static double gain() {
                return gain;
            }
        }

        private static final double GAIN = Settings.gain();

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            return GAIN;
        }
    }

    /** The initialiser of a subclass writes its parent's private field. */
    static final class SubclassStaticInit {
        static class Parent {
            private static double gain = 0.5;

            @Invariant("result <= 1")
            @Expect(NOT_PROVED)
            static double step() {
                return gain;
            }
        }

        static final class LoudChild extends Parent {
            static {
                Parent.gain = 5;
            }
        }
    }

    /** The subclass keeps a gain of its own. */
    static final class SubclassStaticInitRepaired {
        static class Parent {
            private static double gain = 0.5;

            @Invariant("result <= 1")
            @Expect(PROVED)
            static double step() {
                return gain;
            }
        }

        static final class LoudChild extends Parent {
            static final double LOUD = 10 * Parent.gain;
        }
    }

    /** If {@code Trim} is initialised first, {@code Amplifier} reads its field while that is still zero. */
    static final class Cycle {
        static final class Trim {
            static final double HEADROOM = Amplifier.GAIN;
            static final double CUT = Math.abs(4.5);
        }

        static final class Amplifier {
            static final double GAIN = 5 - Trim.CUT;

            @Invariant("result <= 1")
            @Expect(NOT_PROVED)
            static double step() {
                return GAIN;
            }
        }
    }

    /** There is no cycle. */
    static final class CycleRepaired {
        static final class Trim {
            static final double HEADROOM = Math.abs(0.5);
            static final double CUT = Math.abs(4.5);
        }

        static final class Amplifier {
            static final double GAIN = 5 - Trim.CUT;

            @Invariant("result <= 1")
            @Expect(PROVED)
            static double step() {
                return GAIN;
            }
        }
    }

    /** A parent's initialiser reads a field of its child, whose own initialiser waits for the parent. */
    static final class CycleThroughParent {
        static class Parent {
            static final double GAIN = 5 - Child.CUT;

            @Invariant("result <= 1")
            @Expect(NOT_PROVED)
            static double step() {
                return GAIN;
            }
        }

        static final class Child extends Parent {
            static final double CUT = Math.abs(4.5);
        }
    }

    /** The field is a compile-time constant. */
    static final class CycleThroughParentRepaired {
        static class Parent {
            static final double GAIN = 5 - Child.CUT;

            @Invariant("result <= 1")
            @Expect(PROVED)
            static double step() {
                return GAIN;
            }
        }

        static final class Child extends Parent {
            static final double CUT = 4.5;
        }
    }

    /** The first use of another class, in the middle of a step, runs an initialiser that writes the state. */
    static final class InitialisedMidStep {
        private static double level;

        static final class Table {
            static final double[] VALUES = {0.5};

            static {
                level = 5;
            }

            static void load() {}
        }

        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step() {
            level = 0;
            Table.load();
            return level;
        }
    }

    /** The initialiser writes only its own class. */
    static final class InitialisedMidStepRepaired {
        private static double level;

        static final class Table {
            static final double[] VALUES = {0.5};

            static void load() {}
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            level = 0;
            Table.load();
            return level;
        }
    }
}
