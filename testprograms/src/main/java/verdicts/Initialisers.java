package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Static initialisers are code: they branch, catch, run late, form cycles and write other classes. */
final class Initialisers {
    /** A constant depends on a system property. */
    static final class StaticBranch {
        private static final double GAIN = Boolean.getBoolean("loud") ? 5 : 0.5;

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(UNKNOWN)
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
        @Expect(UNKNOWN)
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
        @Expect(UNSUPPORTED)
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
            @Expect(UNSUPPORTED)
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
            @Expect(UNSUPPORTED)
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
            @Expect(UNSUPPORTED)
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
        @Expect(UNSUPPORTED)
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

    /** The class's static block calls a setter of another class. */
    static final class OwnBlockCallsSetter {
        static final class Settings {
            private static double gain = 0.5;

            static void setGain(double g) {
                gain = g;
            }

            static double gain() {
                return gain;
            }
        }

        static {
            Settings.setGain(5);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            return Settings.gain();
        }
    }

    /** Nothing sets the gain. */
    static final class OwnBlockCallsSetterRepaired {
        static final class Settings {
            private static double gain = 0.5;

            static double gain() {
                return gain;
            }
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            return Settings.gain();
        }
    }

    /** An instance that the initialiser makes reads a static field before it is set. */
    static final class EarlyInstance {
        static final EarlyInstance DEFAULT = new EarlyInstance();
        private static double defaultGain = 1;
        private final double gain = defaultGain;

        @Invariant("result >= 0.5")
        @Expect(UNKNOWN)
        double step() {
            return gain;
        }
    }

    /** The instance is made last. */
    static final class EarlyInstanceRepaired {
        private static double defaultGain = 1;
        static final EarlyInstanceRepaired DEFAULT = new EarlyInstanceRepaired();
        private final double gain = defaultGain;

        @Invariant("result >= 0.5")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }

    static class Shape {
        static final Shape UNIT = new SuperMakesSub();
    }

    /** The superclass's initialiser makes an instance before the class's own has run. */
    static final class SuperMakesSub extends Shape {
        private static final double SIDE = Math.sqrt(4);
        private final double side = SIDE;

        @Invariant("result >= 1")
        @Expect(UNKNOWN)
        double step() {
            return side;
        }
    }

    /** The side is a compile-time constant. */
    static final class SuperMakesSubRepaired {
        private static final double SIDE = 2;
        private final double side = SIDE;

        @Invariant("result >= 1")
        @Expect(PROVED)
        double step() {
            return side;
        }
    }

    /** An initialiser that can't be followed makes a lambda that writes the state. */
    static final class HardInitLambda {
        private static double level;

        private static int f(int n) {
            return n <= 0 ? 0 : 1 + f(n - 1);
        }

        private static final int N = f(Integer.getInteger("n", 3));
        private static final Runnable HOOK = () -> level = 5;

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            level = 0;
            HOOK.run();
            return level;
        }
    }

    /** The lambda writes nothing. */
    static final class HardInitLambdaRepaired {
        private static double level;

        private static int f(int n) {
            return n <= 0 ? 0 : 1 + f(n - 1);
        }

        private static final int N = f(Integer.getInteger("n", 3));
        private static final Runnable HOOK = () -> {};

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            HOOK.run();
            level = 0;
            return level;
        }
    }

    /** The JDK starts a static initialiser. */
    static final class ValueOfInit {
        private static double gain;

        enum Mode {
            A;

            static {
                gain = 5;
            }
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        static double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                EnumSet.allOf(Mode.class);
                y = gain;
            }
            return y;
        }
    }

    /** The gain is set after it. */
    static final class ValueOfInitRepaired {
        private static double gain;

        enum Mode {
            A;

            static {
                gain = 5;
            }
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        static double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                y = gain;
            }
            return y;
        }
    }

    /** An instance that the initialiser makes reads a table before it is filled. */
    static final class EarlyTable {
        private static final double[] TABLE = new double[1];
        static final EarlyTable DEFAULT = new EarlyTable();

        static {
            TABLE[0] = 2;
        }

        private final double gain = TABLE[0];

        @Invariant("result >= 1")
        @Expect(UNKNOWN)
        double step() {
            return gain;
        }
    }

    /** It reads a reference that is replaced later. */
    static final class EarlyOtherReference {
        static final class Cfg {
            final double g;

            Cfg(double g) {
                this.g = g;
            }
        }

        private static Cfg cfg = new Cfg(0);
        static final EarlyOtherReference OFF = new EarlyOtherReference();

        static {
            cfg = new Cfg(2);
        }

        private final double gain = cfg.g;

        @Invariant("result >= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    /** The initialiser makes an instance early by way of the JDK. */
    static final class EarlyByStream {
        static final List<EarlyByStream> POOL =
                Stream.generate(EarlyByStream::new).limit(2).collect(Collectors.toList());
        private static final double SIDE = Math.sqrt(4);
        private final double side = SIDE;

        @Invariant("result >= 1")
        @Expect(UNKNOWN)
        double step() {
            return side;
        }
    }

    /** The initialiser calls the step before a field is set. */
    static final class EarlyStepNonFinal {
        static final double FIRST = step();
        private static double k = 2;

        @Invariant("result >= 1")
        @Expect(UNKNOWN)
        static double step() {
            return k;
        }
    }

    /** Another initialiser in a cycle does so. */
    static final class EarlyStepInCycle {
        static final class Config {
            static final double FIRST = step();
        }

        static final double LIMIT = Config.FIRST;
        private static final double K = Math.sqrt(4);

        @Invariant("result >= 1")
        @Expect(UNKNOWN)
        static double step() {
            return K;
        }
    }
}
