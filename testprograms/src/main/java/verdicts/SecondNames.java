package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.Iterator;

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
        @Expect(UNSUPPORTED)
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
        @Expect(UNSUPPORTED)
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
        @Expect(UNSUPPORTED)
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
    @Expect(UNSUPPORTED)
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
        @Expect(UNSUPPORTED)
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
        @Expect(UNSUPPORTED)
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
    @Expect(UNSUPPORTED)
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

    /** An anonymous iterator returns a part of the state. */
    static final class IteratorHandsOut implements Iterable<IteratorHandsOut.Stage> {
        static final class Stage {
            private double gain = 0.5;

            void setGain(double g) {
                gain = g;
            }
        }

        private final Stage[] stages = {new Stage(), new Stage()};

        public Iterator<Stage> iterator() {
            return new Iterator<Stage>() {
                int k;

                public boolean hasNext() {
                    return k < 2;
                }

                public Stage next() {
                    return stages[k++];
                }
            };
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return stages[0].gain + stages[1].gain;
        }
    }

    /** A shallow clone of a part shares its array, and the report says so. */
    static final class ShallowCloneOfPart {
        static final class Taps implements Cloneable {
            private final double[] c = {0.5};

            void set(double v) {
                c[0] = v;
            }

            Taps copy() {
                try {
                    return (Taps) super.clone();
                } catch (CloneNotSupportedException e) {
                    throw new AssertionError(e);
                }
            }
        }

        private final Taps taps = new Taps();

        Taps taps() {
            return taps.copy();
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "escapes through")
        double step() {
            return taps.c[0];
        }
    }

    /** A getter hands out a part that has a setter, and the report says so. */
    static final class SetterBehindGetter {
        static final class Part {
            private double gain = 0.5;

            void setGain(double g) {
                gain = g;
            }
        }

        private final Part part = new Part();

        Part part() {
            return part;
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "escapes through")
        double step() {
            return part.gain;
        }
    }

    /** The sink may hold the array under a second name, and the report says so. */
    static final class ArrayBehindSink {
        interface Sink {
            void put(double v);
        }

        static final class ArraySink implements Sink {
            private final double[] d;

            ArraySink(double[] d) {
                this.d = d;
            }

            public void put(double v) {
                d[0] = v;
            }
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "shares `a` with no object")
        static double step(double[] a, Sink s) {
            a[0] = 0;
            s.put(5);
            return a[0];
        }
    }

    /** A bound method reference runs an override. */
    static final class MethodRefOverride {
        interface Action {
            void go();
        }

        static class Base {
            double v;

            void poke() {}
        }

        static final class Sub extends Base {
            void poke() {
                v = 5;
            }
        }

        private final Base part = new Sub();
        private final Action action;

        MethodRefOverride() {
            action = part::poke;
        }

        void fire() {
            action.go();
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return part.v;
        }
    }

    /** Nothing refers to the override. */
    static final class MethodRefOverrideRepaired {
        interface Action {
            void go();
        }

        static class Base {
            double v;

            void poke() {}
        }

        static final class Sub extends Base {
            void poke() {
                v = 5;
            }
        }

        private final Base part = new Sub();
        private final Action action;

        MethodRefOverrideRepaired() {
            action = () -> {};
        }

        void fire() {
            action.go();
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return part.v;
        }
    }
}
