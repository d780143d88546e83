package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Code runs by ways that no call instruction shows. */
final class IndirectCalls {
    /** The body of an enum constant writes its field. */
    enum ConstantBodyField {
        LOUD {
            void tune() {
                super.set(5);
            }
        };
        private double gain = 0.5;

        private void set(double g) {
            gain = g;
        }

        abstract void tune();

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "tune()` also writes")
        final double step() {
            return gain;
        }
    }

    /** The body of an enum constant writes a static field. */
    enum ConstantBodyStatic {
        BOOST {
            void apply() {
                gain = 5;
            }
        };
        private static double gain = 0.5;

        abstract void apply();

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            return gain;
        }
    }

    /** A private enum is called through its interface. */
    static final class HiddenEnumSingleton {
        interface Tunable {
            void tune();

            double step();
        }

        static Tunable get() {
            return Impl.ONE;
        }

        private enum Impl implements Tunable {
            ONE;
            private double gain = 0.5;

            public void tune() {
                gain = 5;
            }

            @Invariant("result <= 1")
            @Expect(value = PROVED, assumption = "`Impl.tune()` also writes")
            public double step() {
                return gain;
            }
        }
    }

    /** One stored callback runs another. */
    static final class ChainedCallbacks {
        private static double gain = 0.5;
        private static final Runnable BOOST = () -> gain = 5;
        private static final Runnable ON_CLICK = () -> BOOST.run();

        static void click() {
            ON_CLICK.run();
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            return gain;
        }
    }

    /** The same, under an invariant of the class. */
    static final class ChainedInClass {
        private double gain = 0.5;
        private Runnable boost;
        private Runnable onClick;

        double gain() {
            return gain;
        }

        void arm() {
            boost = () -> gain = 5;
            onClick = () -> boost.run();
        }

        final class Button {
            void click() {
                onClick.run();
            }
        }
    }

    /** An earlier call of the loop method has stored the lambda. */
    static final class PendingLambda {
        private double gain;
        private Runnable pending = () -> {};

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                pending.run();
                y = gain;
            }
            pending = () -> gain = 5;
            return y;
        }
    }

    /** The JDK's iterator calls a list's own method. */
    static final class AbstractListGet {
        private int reads;

        final class Samples extends AbstractList<Double> {
            public Double get(int i) {
                reads++;
                return 0.0;
            }

            public int size() {
                return 3;
            }
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        int run(List<Double> in) {
            int y = 0;
            reads = 0;
            for (double d : in) y = reads;
            return y;
        }
    }

    /** One method of a deque calls another, which is overridden. */
    static final class DequeSubclass {
        private int dropped;

        final class Window extends ArrayDeque<Double> {
            public void addLast(Double d) {
                if (size() >= 1) {
                    pollFirst();
                    dropped++;
                }
                super.addLast(d);
            }
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        int run(Deque<Double> w, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                dropped = 0;
                w.add(1.0);
                y = dropped;
            }
            return y;
        }
    }

    /** An iterator runs the lambda of a stream. */
    static final class StreamIterator {
        private int count;

        Iterator<Integer> ticks() {
            return Stream.generate(() -> count += 5).iterator();
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        int run(Iterator<Integer> it, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                count = 0;
                it.next();
                y = count;
            }
            return y;
        }
    }

    /** An iterable is a lambda. */
    static final class IterableLambda {
        private int passes;

        Iterable<String> names() {
            return () -> {
                passes++;
                return List.of("a").iterator();
            };
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        int run(Iterable<String> all, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                passes = 0;
                all.iterator();
                y = passes;
            }
            return y;
        }
    }

    /** A call writes other objects of the class, which an iterator gives it. */
    static final class ClassPeerIterator {
        private double level = 0.5;

        double level() {
            return level;
        }

        void spill(Iterator<ClassPeerIterator> l) {
            l.forEachRemaining(o -> o.level = 5);
            level = 0.5;
        }
    }

    /** A constructor does the same. */
    static final class CtorPeerIterator {
        private double gain = 0.5;

        CtorPeerIterator(Iterator<CtorPeerIterator> l) {
            l.forEachRemaining(o -> o.gain = 5);
            gain = 0.5;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    /** Looking up an enum constant starts an initialiser. */
    static final class EnumValueOfInit {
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
                Enum.valueOf(Mode.class, "A");
                y = gain;
            }
            return y;
        }
    }

    /** A method reference that the JDK calls starts an initialiser. */
    static final class MethodRefInit {
        private static double gain;

        static final class Lazy {
            static {
                gain = 5;
            }

            static void load(String s) {}
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        static double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                Optional.of("a").ifPresent(Lazy::load);
                y = gain;
            }
            return y;
        }
    }

    /** An initialiser writes the receiver, which it finds in a static field. */
    static final class InstalledReceiver {
        private static InstalledReceiver current;
        private double gain;

        void install() {
            current = this;
        }

        static final class Plugin {
            static {
                current.gain = 5;
            }

            static void load() {}
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                Plugin.load();
                y = gain;
            }
            return y;
        }
    }
}
