package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** A part of the state that other code has seen may come back as an argument, in a wrapper or from a collection. */
final class ExposedParts {
    /** Another method has put a part into a list, through which the loop writes it. */
    static final class OwnListOfParts {
        static final class Tank {
            private double level;

            void add(double v) {
                level += v;
            }
        }

        private final Tank main = new Tank();
        private final List<Tank> active = new ArrayList<>();

        void enable() {
            active.add(main);
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                main.level = 0;
                for (Tank t : active) t.add(5);
                y = main.level;
            }
            return y;
        }
    }

    /** The step itself writes a part that it finds in the caller's list. */
    static final class PartFromListCall {
        static final class Tank {
            private double level;

            void add(double v) {
                level += v;
            }
        }

        private final Tank tank = new Tank();

        Tank tank() {
            return tank;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(List<Tank> all) {
            tank.level = 0;
            for (Tank t : all) t.add(5);
            return tank.level;
        }
    }

    /** A private buffer comes back in a wrapper. */
    static final class ViewHandedOut {
        static final class View {
            private final double[] d;

            private View(double[] d) {
                this.d = d;
            }
        }

        private final double[] a = new double[1];

        View view() {
            return new View(a);
        }

        @Invariant("result <= 1")
        @Expect(UNKNOWN)
        double step(View v) {
            a[0] = 0;
            v.d[0] = 5;
            return a[0];
        }
    }

    /** Another method has wrapped the buffer before the loop. */
    static final class FinalWrapperInLoop {
        static final class View {
            private final double[] d;

            View(double[] d) {
                this.d = d;
            }
        }

        private final double[] a = new double[1];
        private View out = new View(new double[1]);

        void inPlace() {
            out = new View(a);
        }

        @Invariant("y <= 1")
        @Expect(UNKNOWN)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                a[0] = 0;
                out.d[0] = 5;
                y = a[0];
            }
            return y;
        }
    }

    /** The class wraps its own buffer, and calls the step. */
    static final class WrappedOwnBuffer {
        static final class Frame {
            private final double[] data;

            Frame(double[] d) {
                data = d;
            }
        }

        private final double[] buf = new double[1];

        double inPlace() {
            return step(new Frame(buf));
        }

        @Invariant("result <= 1")
        @Expect(UNKNOWN)
        double step(Frame out) {
            buf[0] = 0;
            out.data[0] = 5;
            return buf[0];
        }
    }

    /** A reference that isn't followed may be the argument. */
    static final class BlindWriteOfArgument {
        static final class Part {
            double v;
        }

        private Part current = new Part();
        private final Consumer<Part> selector = p -> current = p;

        void select(Part p) {
            selector.accept(p);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(Part p) {
            p.v = 0;
            current.v = 5;
            return p.v;
        }
    }

    /** The same for an array. */
    static final class BlindWriteOfArray {
        private double[] current = new double[1];
        private final Consumer<double[]> selector = p -> current = p;

        void select(double[] p) {
            selector.accept(p);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(double[] p) {
            p[0] = 0;
            current[0] = 5;
            return p[0];
        }
    }

    /** An iterator that a part makes writes that part. */
    static final class DrainByIterator {
        static final class Source implements Iterable<Double> {
            private int taken;

            public Iterator<Double> iterator() {
                return new Iterator<Double>() {
                    public boolean hasNext() {
                        return taken < 5;
                    }

                    public Double next() {
                        taken++;
                        return 0.0;
                    }
                };
            }
        }

        private final Source source = new Source();

        private static double sum(Iterable<Double> all) {
            double s = 0;
            for (double d : all) s += d;
            return s;
        }

        double total() {
            return sum(source);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        int step() {
            return source.taken;
        }
    }

    /** The JDK's iterator over a part calls its override. */
    static final class ListPart {
        static final class Cache extends AbstractList<Double> {
            private int hits;

            public Double get(int i) {
                hits++;
                return 0.0;
            }

            public int size() {
                return 3;
            }
        }

        private final Cache cache = new Cache();

        double total() {
            double s = 0;
            for (double d : cache) s += d;
            return s;
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "`ListPart.total()` also writes")
        int step() {
            return cache.hits;
        }
    }

    /** An override writes the argument of a method that is listed as only reading. */
    static final class ComparedPart {
        static final class Key implements Comparable<Key> {
            private int seen;

            public int compareTo(Key o) {
                o.seen++;
                return 0;
            }
        }

        private final Key key = new Key();

        int rank(Comparable<Key> other) {
            return other.compareTo(key);
        }

        @Invariant("result <= 0")
        @Expect(value = PROVED, assumption = "also writes `ComparedPart.key`")
        int step() {
            return key.seen;
        }
    }

    /** The same for a stream. */
    static final class InPlaceStream {
        static final class Scrambler extends java.io.PrintStream {
            Scrambler() {
                super(new java.io.ByteArrayOutputStream());
            }

            public void write(byte[] b, int o, int n) {
                b[0] = 5;
            }
        }

        private final byte[] frame = new byte[1];

        void send(java.io.PrintStream out) {
            out.write(frame, 0, 1);
        }

        @Invariant("result <= 0")
        @Expect(value = PROVED, assumption = "also writes `InPlaceStream.frame`")
        int step() {
            return frame[0];
        }
    }

    /** A subclass's shallow clone shares the array. */
    static class Delay {
        private final int[] z = new int[1];
        private int y;

        @Invariant("result <= 0")
        @Expect(value = PROVED, assumption = "escapes through `CloneInSubclass.copy()`")
        final int step() {
            int r = z[0] - y;
            z[0] = 1;
            y = 1;
            return r;
        }
    }

    static final class CloneInSubclass extends Delay implements Cloneable {
        CloneInSubclass copy() {
            try {
                return (CloneInSubclass) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    static final class Cell {
        double v;
    }

    /** A field that may have changed may also still be what the constructor made it. */
    static final class FreedFieldLosesAlias {
        private final Cell first = new Cell();
        private Cell current = first;
        double seen;

        void startAnew() {
            current = new Cell();
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        void run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                first.v = 0;
                current.v = 5;
                y = first.v;
            }
            seen = y;
        }
    }

    /** The same for a static array. */
    static final class FreedStaticLosesAlias {
        private static final double[] DEFAULT = new double[1];
        private static double[] work = DEFAULT;
        static double seen;

        static void resize(int n) {
            work = new double[n];
        }

        @Invariant("y <= 1")
        @Expect(VIOLATED)
        static void run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                DEFAULT[0] = 0;
                work[0] = 5;
                y = DEFAULT[0];
            }
            seen = y;
        }
    }
}
