package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.List;

/** A property of a class holds for every instance, whichever code writes it. */
final class OtherInstances {
    /** A static factory calls a private setter on the object that it returns. */
    @Invariant("gain <= 1")
    @Expect(UNKNOWN)
    static final class FactoryPrivateSetter {
        private double gain = 0.5;

        private void configure(double g) {
            gain = g;
        }

        public static FactoryPrivateSetter loud() {
            FactoryPrivateSetter a = new FactoryPrivateSetter();
            a.configure(5);
            return a;
        }

        public void halve() {
            gain *= 0.5;
        }
    }

    /** The factory stays within the bound. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static final class FactoryPrivateSetterRepaired {
        private double gain = 0.5;

        private void configure(double g) {
            gain = g;
        }

        public static FactoryPrivateSetterRepaired loud() {
            FactoryPrivateSetterRepaired a = new FactoryPrivateSetterRepaired();
            a.configure(1);
            return a;
        }

        public void halve() {
            gain *= 0.5;
        }
    }

    /** The step of one object writes the field of its peer. */
    static final class PeerWrites {
        private double y;
        private PeerWrites peer;

        PeerWrites() {}

        PeerWrites(PeerWrites p) {
            peer = p;
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            y = 0;
            if (peer != null) {
                peer.y = 5;
            }
        }
    }

    /** The step leaves its peer alone. */
    static final class PeerWritesRepaired {
        private double y;
        private PeerWritesRepaired peer;

        PeerWritesRepaired() {}

        PeerWritesRepaired(PeerWritesRepaired p) {
            peer = p;
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        void step() {
            y = 0;
            if (peer != null) {
                y = 0.5;
            }
        }
    }

    /** An inner class's setter is called by the class, and also handed out. */
    @Invariant("gain <= 1")
    @Expect(UNSUPPORTED)
    static final class InnerKnob {
        private double gain = 0.5;

        public final class Dial {
            public void set(double g) {
                gain = g;
            }
        }

        public void reset() {
            new Dial().set(0.5);
        }

        public Dial knob() {
            return new Dial();
        }
    }

    /** The inner class only reads. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static final class InnerKnobRepaired {
        private double gain = 0.5;

        public final class Dial {
            public double get() {
                return gain;
            }
        }

        public void reset() {
            gain = 0.5;
        }

        public Dial knob() {
            return new Dial();
        }
    }

    /** A constructor makes a child with a private constructor, and hands it out. */
    @Invariant("gain <= 1")
    @Expect(VIOLATED)
    static final class MakesAChild {
        private final double gain;
        private final MakesAChild child;

        public MakesAChild() {
            gain = 0.5;
            child = new MakesAChild(5);
        }

        private MakesAChild(double g) {
            gain = g;
            child = null;
        }

        public MakesAChild child() {
            return child;
        }
    }

    /** The child starts within the bound. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static final class MakesAChildRepaired {
        private final double gain;
        private final MakesAChildRepaired child;

        public MakesAChildRepaired() {
            gain = 0.5;
            child = new MakesAChildRepaired(0.25);
        }

        private MakesAChildRepaired(double g) {
            gain = g;
            child = null;
        }

        public MakesAChildRepaired child() {
            return child;
        }
    }

    /** A method writes the field of the copy that it returns. */
    @Invariant("gain <= 1")
    @Expect(UNKNOWN)
    static final class WritesItsCopy {
        private double gain = 0.5;

        public WritesItsCopy copy() {
            WritesItsCopy copy = new WritesItsCopy();
            copy.gain = 4 * gain;
            return copy;
        }
    }

    /** The copy gets the same value. */
    @Invariant("gain <= 1")
    @Expect(PROVED)
    static final class WritesItsCopyRepaired {
        private double gain = 0.5;

        public WritesItsCopyRepaired copy() {
            WritesItsCopyRepaired copy = new WritesItsCopyRepaired();
            copy.gain = gain;
            return copy;
        }
    }

    /** An object from a collection may be the receiver. */
    static final class NeighbourGetter {
        static final class Tank {
            private double level;

            void add(double v) {
                level += v;
            }
        }

        private final Tank tank = new Tank();

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(List<NeighbourGetter> others) {
            for (NeighbourGetter o : others) o.tank.add(5);
            return tank.level;
        }
    }

    /** The step only reads its neighbours. */
    static final class NeighbourGetterRepaired {
        static final class Tank {
            private double level;

            void add(double v) {
                level += v;
            }
        }

        private final Tank tank = new Tank();

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step(NeighbourGetterRepaired other) {
            if (other.tank.level > 2) return 0;
            return tank.level;
        }
    }

    /** Another object's constructor writes the receiver of a loop method. */
    static final class LoopCtorWritesPeer {
        private double gain = 0.5;

        LoopCtorWritesPeer() {}

        LoopCtorWritesPeer(LoopCtorWritesPeer previous) {
            previous.gain = 5;
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) y = gain;
            return y;
        }
    }

    /** The constructor writes its own object. */
    static final class LoopCtorWritesPeerRepaired {
        private double gain = 0.5;

        LoopCtorWritesPeerRepaired() {}

        LoopCtorWritesPeerRepaired(LoopCtorWritesPeerRepaired previous) {
            gain = 0.25;
        }

        @Invariant("y <= 1")
        @Expect(PROVED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) y = gain;
            return y;
        }
    }

    /** Another object's constructor writes the receiver, which it finds in a list. */
    static final class CtorPeerList {
        private double gain = 0.5;

        private void boost() {
            gain = 5;
        }

        CtorPeerList(List<CtorPeerList> earlier) {
            for (CtorPeerList e : earlier) e.boost();
            gain = 0.5;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    /** The constructor boosts its own object. */
    static final class CtorPeerListRepaired {
        private double gain = 0.5;

        private void boost() {
            gain = 5;
        }

        CtorPeerListRepaired(List<CtorPeerListRepaired> earlier) {
            boost();
            gain = 0.5;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }
}
