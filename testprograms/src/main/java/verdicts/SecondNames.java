package verdicts;

import static expect.Verdict.NOT_PROVED;
import static expect.Verdict.PROVED;

import dev.polyinv.Invariant;
import expect.Expect;

/** An array of the state is written under another name. */
final class SecondNames {
    /** The constructor shares an array with a helper, which writes it. */
    static final class SharedInConstructor {
        static final class Knob {
            private final double[] target;

            Knob(double[] t) {
                target = t;
            }

            void set(double v) {
                target[0] = v;
            }
        }

        private final double[] gains;
        private final Knob knob;

        SharedInConstructor() {
            double[] g = {0.5};
            gains = g;
            knob = new Knob(g);
        }

        void setGain(double v) {
            knob.set(v);
        }

        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        double step() {
            return gains[0];
        }
    }

    /** The helper gets a copy. */
    static final class SharedInConstructorRepaired {
        static final class Knob {
            private final double[] target;

            Knob(double[] t) {
                target = t;
            }

            void set(double v) {
                target[0] = v;
            }
        }

        private final double[] gains;
        private final Knob knob;

        SharedInConstructorRepaired() {
            double[] g = {0.5};
            gains = g;
            knob = new Knob(g.clone());
        }

        void setGain(double v) {
            knob.set(v);
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return gains[0];
        }
    }

    /** A setter writes an array through a private getter. */
    static final class WriteThroughGetter {
        private final double[] gains = {0.5};

        private double[] gains() {
            return gains;
        }

        void setGain(double g) {
            gains()[0] = g;
        }

        @Invariant("y <= 1")
        @Expect(NOT_PROVED)
        double run(int n) {
            double y = gains[0];
            for (int i = 0; i < n; i++) {
                y = 0.5 * y;
            }
            return y;
        }
    }

    /** The getter returns a copy. */
    static final class WriteThroughGetterRepaired {
        private final double[] gains = {0.5};

        private double[] gains() {
            return gains.clone();
        }

        void setGain(double g) {
            gains()[0] = g;
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        double run(int n) {
            double y = gains[0];
            for (int i = 0; i < n; i++) {
                y = 0.5 * y;
            }
            return y;
        }
    }

    /** A new array is both kept and returned, and the caller passes it back. */
    static final class ReturnedAndKept {
        private double[] last = {0};

        @Invariant("last[0] <= 1")
        @Expect(NOT_PROVED)
        double[] step(double[] scratch) {
            scratch[0] = 5;
            double[] out = {0.5 * last[0]};
            last = out;
            return out;
        }
    }

    /** The caller gets a copy. */
    static final class ReturnedAndKeptRepaired {
        private double[] last = {0};

        @Invariant("last[0] <= 1")
        @Expect(PROVED)
        double[] step(double[] scratch) {
            scratch[0] = 5;
            double[] out = {0.5 * last[0]};
            last = out;
            return out.clone();
        }
    }

    /** The constructor also puts the array in a public field. */
    @Invariant("z[0] <= 1")
    @Expect(NOT_PROVED)
    static final class InPublicField {
        private final double[] z = {0.5};
        public final double[] view;

        public InPublicField() {
            view = z;
        }

        public void step() {
            z[0] *= 0.5;
        }
    }

    /** The public field holds a copy. */
    @Invariant("z[0] <= 1")
    @Expect(PROVED)
    static final class InPublicFieldRepaired {
        private final double[] z = {0.5};
        public final double[] view;

        public InPublicFieldRepaired() {
            view = z.clone();
        }

        public void step() {
            z[0] *= 0.5;
        }
    }

    /** The caller passes in what a public field shares with the state. */
    static final class PublicFieldPassedBack {
        private final double[] z = {0.5};
        public final double[] view = z;

        @Invariant("z[0] <= 1")
        @Expect(NOT_PROVED)
        void step(double[] out) {
            z[0] *= 0.5;
            out[0] = 5;
        }
    }

    /** The public field holds a copy. */
    static final class PublicFieldPassedBackRepaired {
        private final double[] z = {0.5};
        public final double[] view = z.clone();

        @Invariant("z[0] <= 1")
        @Expect(PROVED)
        void step(double[] out) {
            z[0] *= 0.5;
            out[0] = 5;
        }
    }

    /** Every instance starts with the same static array, so a step of one changes the others. */
    static final class StaticDefault {
        private static final double[] DEFAULT = {0};
        private final double[] z = DEFAULT;
        private boolean started;

        @Invariant("z[0] <= 1")
        @Expect(NOT_PROVED)
        void step() {
            if (!started) {
                started = true;
                z[0] += 1;
            }
        }
    }

    /** Each instance copies the default. */
    static final class StaticDefaultRepaired {
        private static final double[] DEFAULT = {0};
        private final double[] z = DEFAULT.clone();
        private boolean started;

        @Invariant("z[0] <= 1")
        @Expect(PROVED)
        void step() {
            if (!started) {
                started = true;
                z[0] += 1;
            }
        }
    }

    /** A static method writes the default array, which an instance holds. */
    @Invariant("gains[0] <= 1")
    @Expect(NOT_PROVED)
    static final class StaticDefaultWritten {
        private static final double[] DEFAULT = {0.5};
        private final double[] gains = DEFAULT;

        public static double[] loud() {
            double[] loud = DEFAULT;
            loud[0] = 5;
            return loud;
        }

        public double gain() {
            return gains[0];
        }
    }

    /** Each instance copies a default that stays as it is. */
    @Invariant("gains[0] <= 1")
    @Expect(PROVED)
    static final class StaticDefaultWrittenRepaired {
        private static final double[] DEFAULT = {0.5};
        private final double[] gains = DEFAULT.clone();

        public static double[] loud() {
            double[] loud = DEFAULT.clone();
            loud[0] = 5;
            return loud;
        }

        public double gain() {
            return gains[0];
        }
    }
}
