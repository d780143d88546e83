package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/** The receiver stands for objects of its subclasses, and for other objects that its own methods make. */
final class Subclasses {
    /** One subclass overrides the hook, and another inherits it. */
    abstract static class AbsDefault {
        private double y;

        double gain() {
            return 5;
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step() {
            y = gain();
        }

        static final class Quiet extends AbsDefault {
            double gain() {
                return .5;
            }
        }

        static final class Plain extends AbsDefault {}
    }

    /** The default is harmless too. */
    abstract static class AbsDefaultRepaired {
        private double y;

        double gain() {
            return 1;
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        void step() {
            y = gain();
        }

        static final class Quiet extends AbsDefaultRepaired {
            double gain() {
                return .5;
            }
        }

        static final class Plain extends AbsDefaultRepaired {}
    }

    /** The same, where the constructor calls the hook. */
    @Invariant("gain <= 1")
    @Expect(VIOLATED)
    abstract static class AbsCtor {
        private double gain;

        AbsCtor() {
            gain = initial();
        }

        double initial() {
            return 5;
        }

        static class Q extends AbsCtor {
            double initial() {
                return .5;
            }
        }

        static class P extends AbsCtor {}
    }

    /** A subclass has the interface that is tested for. */
    static class InstOf {
        interface Boosted {}

        private double y;

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step() {
            y = this instanceof Boosted ? 5 : .5;
        }

        static class Loud extends InstOf implements Boosted {}
    }

    /** Both outcomes are harmless. */
    static class InstOfRepaired {
        interface Boosted {}

        private double y;

        @Invariant("y <= 1")
        @Expect(PROVED)
        void step() {
            y = this instanceof Boosted ? 1 : .5;
        }

        static class Loud extends InstOfRepaired implements Boosted {}
    }

    /** The cast succeeds on a subclass. */
    static class Cast {
        private double y;

        static final class Loud extends Cast {}

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step() {
            Loud l = (Loud) this;
            y = 5;
        }
    }

    /** A pattern picks out one of the permitted subclasses. */
    abstract static sealed class Sealed {
        private double y;

        static final class Lo extends Sealed {}

        static final class Hi extends Sealed {
            final double g = 5;
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void step() {
            if (this instanceof Hi h) y = h.g;
            else y = .5;
        }
    }

    /** Its gain is harmless. */
    abstract static sealed class SealedRepaired {
        private double y;

        static final class Lo extends SealedRepaired {}

        static final class Hi extends SealedRepaired {
            final double g = 1;
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        void step() {
            if (this instanceof Hi h) y = h.g;
            else y = .5;
        }
    }

    /** A hidden subclass's constructor writes the state. */
    @Invariant("gain <= 1")
    @Expect(VIOLATED)
    static class PrivSub {
        private double gain = .5;

        void half() {
            gain = .5;
        }

        private static final class Loud extends PrivSub {
            Loud() {
                super.gain = 5;
            }
        }

        static PrivSub loud() {
            return new Loud();
        }
    }

    /** It writes a harmless value. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static class PrivSubRepaired {
        private double gain = .5;

        void half() {
            gain = .5;
        }

        private static final class Loud extends PrivSubRepaired {
            Loud() {
                super.gain = 1;
            }
        }

        static PrivSubRepaired loud() {
            return new Loud();
        }
    }

    /** So does an anonymous one's. */
    @Invariant("gain <= 1")
    @Expect(VIOLATED)
    static class DoubleBrace {
        double gain = .5;

        void half() {
            gain = .5;
        }

        static DoubleBrace loud() {
            return new DoubleBrace() {
                {
                    gain = 5;
                }
            };
        }
    }

    /** The step returns another object that it has written. */
    static final class StepMakes2 {
        private double y;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        StepMakes2 step() {
            y *= .5;
            StepMakes2 n = new StepMakes2();
            n.y = 5;
            return n;
        }
    }

    /** The clone is made while the invariant is broken. */
    @Invariant("y <= 1")
    @Expect(UNSUPPORTED)
    static final class CloneMid implements Cloneable {
        private double y;

        CloneMid preview(double v) throws CloneNotSupportedException {
            double old = y;
            y = v;
            try {
                return (CloneMid) super.clone();
            } finally {
                y = old;
            }
        }
    }

    /** A factory fills another object's array through the JDK. */
    @Invariant("z[0] <= 1")
    @Expect(UNSUPPORTED)
    static final class FactoryCopy {
        private final double[] z = new double[2];

        void half() {
            z[0] = .5;
        }

        static FactoryCopy of(double[] a) {
            FactoryCopy f = new FactoryCopy();
            System.arraycopy(a, 0, f.z, 0, a.length);
            return f;
        }
    }

    /** The same, by a callback. */
    @Invariant("z[0] <= 1")
    @Expect(UNSUPPORTED)
    static final class FactorySetAll {
        private final double[] z = new double[2];

        void half() {
            z[0] = .5;
        }

        static FactorySetAll loud() {
            FactorySetAll f = new FactorySetAll();
            Arrays.setAll(f.z, i -> 5);
            return f;
        }
    }

    /** The same, from a buffer. */
    @Invariant("z[0] <= 1")
    @Expect(UNSUPPORTED)
    static final class FactoryBuffer {
        private final double[] z = new double[2];

        void half() {
            z[0] = .5;
        }

        static FactoryBuffer load(DoubleBuffer b) {
            FactoryBuffer f = new FactoryBuffer();
            b.get(f.z);
            return f;
        }
    }

    /** A constructor gives its child's array away. */
    static final class CtorMakes {
        private final double[] z = new double[1];
        final CtorMakes twin;

        CtorMakes() {
            twin = new CtorMakes(0);
            Arrays.setAll(twin.z, i -> 5);
        }

        private CtorMakes(int k) {
            twin = null;
        }

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            z[0] *= .5;
        }
    }

    /** A handle to another object's array is returned. */
    @Invariant("z[0] <= 1")
    @Expect(UNSUPPORTED)
    static final class KnobOf {
        static final class Knob {
            private final double[] a;

            private Knob(double[] a) {
                this.a = a;
            }

            void set(double v) {
                a[0] = v;
            }
        }

        private final double[] z = new double[1];

        void half() {
            z[0] = .5;
        }

        static Knob of(KnobOf f) {
            return new Knob(f.z);
        }
    }

    /** The handle has a copy. */
    @Invariant("z[0] <= 1")
    @Expect(PROVED)
    static final class KnobOfRepaired {
        static final class Knob {
            private final double[] a;

            private Knob(double[] a) {
                this.a = a;
            }

            void set(double v) {
                a[0] = v;
            }
        }

        private final double[] z = new double[1];

        void half() {
            z[0] = .5;
        }

        static Knob of(KnobOfRepaired f) {
            return new Knob(f.z.clone());
        }
    }

    /** The handle is a lambda. */
    @Invariant("z[0] <= 1")
    @Expect(UNSUPPORTED)
    static final class Resetter {
        private final double[] z = new double[1];

        void half() {
            z[0] = .5;
        }

        static Runnable of(Resetter f) {
            double[] s = f.z;
            return () -> s[0] = 5;
        }
    }

    /** One object's output is another's state. */
    static final class Chain {
        private final double[] z = new double[1];
        private final double[] out;

        Chain() {
            out = new double[1];
        }

        private Chain(double[] o) {
            out = o;
        }

        Chain feeder() {
            return new Chain(z);
        }

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            z[0] = .5;
            out[0] = 5;
        }
    }

    /** A constructor keeps another object's array. */
    static final class CtorPeerAlias {
        private final double[] z = new double[1];
        private final double[] up;

        CtorPeerAlias() {
            up = null;
        }

        CtorPeerAlias(CtorPeerAlias o) {
            up = o.z;
        }

        void kick() {
            up[0] = 5;
        }

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            z[0] *= .5;
        }
    }

    /** Deserialisation skips the initialiser of a field, and the report says so. */
    @Invariant("gain >= 1")
    @Expect(value = PROVED, assumption = "deserialisation")
    static final class Transient implements Serializable {
        private transient double gain = 1;

        void up() {
            gain = 2;
        }
    }

    /** A static method runs before the constructor. */
    @Invariant("gain <= 1")
    @Expect(UNSUPPORTED)
    static final class DefaultFirst {
        private static double def = .5;
        private double gain;

        DefaultFirst() {
            gain = def;
        }

        static void loud() {
            def = 5;
        }

        void half() {
            gain *= .5;
        }
    }

    /** The constructor clamps what it reads. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static final class DefaultFirstRepaired {
        private static double def = .5;
        private double gain;

        DefaultFirstRepaired() {
            gain = def > 0 && def < 1 ? def : 1;
        }

        static void loud() {
            def = 5;
        }

        void half() {
            gain *= .5;
        }
    }

    /** A factory changes the default for a moment. */
    @Invariant("gain <= 1")
    @Expect(UNSUPPORTED)
    static final class Preset {
        private static double next = .5;
        private final double gain;

        private Preset() {
            gain = next;
        }

        static Preset loud() {
            next = 5;
            Preset p = new Preset();
            next = .5;
            return p;
        }

        double gain() {
            return gain;
        }
    }

    /** A parameter of a subclass's type may be the receiver. */
    static class Cell {
        private double v;

        @Invariant("result <= 1")
        @Expect(UNKNOWN)
        final double hit(Hot other) {
            v = 0;
            ((Cell) other).v = 100;
            return v;
        }

        @Assume("this != other")
        @Invariant("result <= 1")
        @Expect(PROVED)
        final double hitAnother(Hot other) {
            v = 0;
            ((Cell) other).v = 100;
            return v;
        }

        static final class Hot extends Cell {}
    }

    /** The JDK calls a subclass's override. */
    static class Shown {
        private double g;

        final void refresh() {
            g = 100;
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        final double run(int n) {
            double x = 0;
            for (int i = 0; i < n; i++) {
                g = 0;
                System.out.println(this);
                x = g;
            }
            return x;
        }

        static final class Fresh extends Shown {
            @Override
            public String toString() {
                refresh();
                return "fresh";
            }
        }
    }

    /** The constructor registers the object before it checks its argument. */
    static final class Registered {
        private final double g;

        Registered(List<Registered> all, double g) {
            this.g = g;
            all.add(this);
            if (!(g >= 0 && g <= 1)) throw new IllegalArgumentException();
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "constructor has thrown")
        double gain() {
            return g;
        }
    }
}
