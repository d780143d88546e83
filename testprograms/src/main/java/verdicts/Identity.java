package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The receiver may be an enum constant, or an object that a static field holds. */
final class Identity {
    /** The receiver is one of the constants of its enum. */
    enum EnumThis {
        SLOW,
        FAST;

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double gain() {
            if (this == FAST) {
                return 5;
            }
            return 1;
        }
    }

    /** The claim is weakened to the truth. */
    enum EnumThisRepaired {
        SLOW,
        FAST;

        @Invariant("result <= 5")
        @Expect(PROVED)
        double gain() {
            if (this == FAST) {
                return 5;
            }
            return 1;
        }
    }

    /** The field of an enum constant has a setter. */
    static final class EnumSetter {
        enum Channel {
            LEFT;
            private double gain = 0.5;

            void setGain(double g) {
                gain = g;
            }

            double gain() {
                return gain;
            }
        }

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step(double x) {
            return Channel.LEFT.gain() * x;
        }
    }

    /** The field is final. */
    static final class EnumSetterRepaired {
        enum Channel {
            LEFT;
            private final double gain;

            Channel() {
                gain = 0.5;
            }

            double gain() {
                return gain;
            }
        }

        @Assume("0 <= x <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double x) {
            return Channel.LEFT.gain() * x;
        }
    }

    /** The receiver is the singleton. */
    static final class Singleton {
        static final Singleton MASTER = new Singleton();

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double gain() {
            return this == MASTER ? 5 : 1;
        }
    }

    /** The claim is weakened to the truth. */
    static final class SingletonRepaired {
        static final SingletonRepaired MASTER = new SingletonRepaired();

        @Invariant("result <= 5")
        @Expect(PROVED)
        double gain() {
            return this == MASTER ? 5 : 1;
        }
    }

    /** A write through a static field reaches the receiver. */
    static final class WriteThroughSingleton {
        static final WriteThroughSingleton SHARED = new WriteThroughSingleton();
        private double level;

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            level = 0;
            SHARED.level = 5;
            return level;
        }
    }

    /** The receiver is written last. */
    static final class WriteThroughSingletonRepaired {
        static final WriteThroughSingletonRepaired SHARED = new WriteThroughSingletonRepaired();
        private double level;

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            SHARED.level = 5;
            level = 0;
            return level;
        }
    }

    /** A write to a named constant reaches the receiver. */
    enum WriteThroughConstant {
        LEFT,
        RIGHT;
        private double level;

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            level = 0;
            RIGHT.level = 5;
            return level;
        }
    }

    /** The receiver is written last. */
    enum WriteThroughConstantRepaired {
        LEFT,
        RIGHT;
        private double level;

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            RIGHT.level = 5;
            level = 0;
            return level;
        }
    }
}
