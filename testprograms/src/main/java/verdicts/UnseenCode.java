package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.nio.DoubleBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Code that the interpreter skips: callbacks of the JDK, constructors with loops, and initialisers. */
final class UnseenCode {
    /** A callback gives the array a second name. */
    static final class CbStores {
        private final double[] z = new double[1];
        private double[] snap;

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        void step(Optional<String> tag) {
            z[0] = .5;
            tag.ifPresent(t -> snap = z);
        }

        void scale() {
            snap[0] = 5;
        }
    }

    /** So does one in the constructor. */
    static final class CtorCbStores {
        private final double[] z = new double[1];
        private double[] snap;

        CtorCbStores(Optional<String> tag) {
            tag.ifPresent(t -> snap = z);
        }

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            z[0] = .5;
        }

        void scale() {
            snap[0] = 5;
        }
    }

    /** A callback in an initialiser makes a lambda that outlives it. */
    static final class StaticNested {
        private static double gain = .5;
        private static double y;
        private static final Map<String, Runnable> ACT = new HashMap<>();

        static {
            List.of("a", "b").forEach(n -> ACT.put(n, () -> gain = 5));
            gain = .5;
        }

        static void fire(String n) {
            ACT.get(n).run();
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        static void step() {
            y = gain;
        }
    }

    /** So does one in the step. */
    static final class StaticHook {
        private static double y;
        private static Runnable hook;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        static void step(Optional<String> o) {
            o.ifPresent(s -> hook = () -> y = 5);
            y = 0;
        }

        static void fire() {
            hook.run();
        }
    }

    /** So does one in the constructor. */
    static final class SetAllHandlers {
        private double gain, y;
        private final Runnable[] h = new Runnable[2];

        SetAllHandlers() {
            Arrays.setAll(h, i -> () -> gain = 5);
            gain = .5;
        }

        void fire() {
            h[0].run();
        }

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            y = gain;
        }
    }

    /** A comparator writes an element. */
    static final class Search {
        static final class P {
            private double g;
        }

        private final P[] ps = {new P()};

        @Invariant("ps[0].g <= 1")
        @Expect(value = PROVED, assumption = "also writes")
        void step() {
            ps[0].g *= .5;
        }

        int find() {
            return Arrays.binarySearch(ps, null, (a, b) -> {
                a.g = 5;
                return 0;
            });
        }
    }

    /** A method sets every field that reflection lists. */
    static final class Refl {
        private double y;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            y *= .5;
        }

        void load(Map<String, Double> m) throws Exception {
            for (var f : Refl.class.getDeclaredFields()) f.setDouble(this, m.get(f.getName()));
        }
    }

    /** The constructor is skipped, and an inner object refers to the outer one. */
    static final class AnyInner {
        private double y;
        private final Part p = new Part();

        private final class Part {
            void kick() {
                y = 5;
            }
        }

        AnyInner(int n) {
            for (int i = 0; i < n; i++) y *= .5;
        }

        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void run() {
            double x = 0;
            while (true) {
                y = .5;
                p.kick();
                x = y;
            }
        }
    }

    /** It is skipped, and a field refers to the object itself. */
    static final class AnySelf {
        private double y;
        private final AnySelf me;

        AnySelf(int n) {
            me = this;
            for (int i = 0; i < n; i++) y *= .5;
        }

        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void run() {
            double x = 0;
            while (true) {
                y = .5;
                me.y = 5;
                x = y;
            }
        }
    }

    /** It is skipped, and a field refers to a static array. */
    static final class AnyStatic {
        private static final double[] S = new double[1];
        private final double[] a;

        AnyStatic(int n) {
            a = S;
            for (int i = 0; i < n; i++) a[0] *= .5;
        }

        @Assume("0 <= a[0] <= 1")
        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void run() {
            double x = 0;
            while (true) {
                S[0] = 5;
                x = a[0];
            }
        }
    }

    /** It is skipped, and two fields refer to one array. */
    static final class AnyTwo {
        private final double[] a, b;

        AnyTwo(int n) {
            a = new double[1];
            b = a;
            for (int i = 0; i < n; i++) a[0] *= .5;
        }

        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void run() {
            double x = 0;
            while (true) {
                a[0] = .5;
                b[0] = 5;
                x = a[0];
            }
        }
    }

    /** The second write is harmless. */
    static final class AnyTwoRepaired {
        private final double[] a, b;

        AnyTwoRepaired(int n) {
            a = new double[1];
            b = a;
            for (int i = 0; i < n; i++) a[0] *= .5;
        }

        @Invariant("x <= 1")
        @Expect(PROVED)
        void run() {
            double x = 0;
            while (true) {
                a[0] = .5;
                b[0] = 1;
                x = a[0];
            }
        }
    }

    static final class Cfg {
        static final Map<Mode, String> NAMES = new EnumMap<>(Mode.class);
        static final double TRIM = Math.sqrt(16);

        static void touch() {}
    }

    enum Mode {
        A;
        final double gain = 5 - Cfg.TRIM;
    }

    /** The JDK starts an initialiser from a class literal, which closes a cycle. */
    static final class EnumMapCycle {
        private double y;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            y = Mode.A.gain;
        }
    }

    static final class K1 {
        static {
            try {
                Class.forName("verdicts.UnseenCode$K2");
            } catch (Exception e) {
                throw new Error(e);
            }
        }

        static final double T = Math.sqrt(16);

        static void touch() {}
    }

    static final class K2 {
        static final double G = 5 - K1.T;
    }

    /** It does so from a name. */
    static final class ForName {
        private double y;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            y = K2.G;
        }
    }

    /** An initialiser throws in the middle of an update. */
    static final class InitialiserFailsMidCall {
        private double x;

        static final class Cfg {
            static final double G;

            static {
                if (System.getProperty("g") == null) throw new IllegalStateException();
                G = 1;
            }
        }

        @Invariant("x <= 1")
        @Expect(UNKNOWN)
        void step() {
            x = 10;
            x = Math.min(x, Cfg.G);
        }
    }

    /** Two lambdas of one factory have captured different numbers. */
    static final class StaticLambdasShareCapture {
        private double y;

        static DoubleSupplier constant(double g) {
            return () -> g;
        }

        private static final DoubleSupplier L = constant(Math.random()), R = constant(Math.random());

        @Invariant("y <= 0")
        @Expect(UNKNOWN)
        void step() {
            y = L.getAsDouble() == R.getAsDouble() ? 0 : 1;
        }
    }

    /** A lambda that the JDK calls writes another instance. */
    @Invariant("level <= 1")
    @Expect(UNSUPPORTED)
    static final class Tank {
        private double level;

        void pour(Tank other) {
            Arrays.setAll(new double[2], i -> other.level += 50);
            level = 0;
        }
    }

    /** A simulated clock advances the state. */
    static final class Simulated {
        private static double t;

        abstract static class Ticking extends Clock {
            @Override
            public Instant instant() {
                t += 100;
                return Instant.EPOCH;
            }
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        static double run(Clock clock, int n) {
            double x = 0;
            for (int i = 0; i < n; i++) {
                t = 0;
                Instant.now(clock);
                x = t;
            }
            return x;
        }
    }

    /** A lambda of the program's interface is called by a method that it inherits from the JDK. */
    static final class InheritedMethod {
        private static double g;

        interface Samples extends Iterable<Double> {}

        static Samples source() {
            return () -> {
                g = 100;
                return Collections.emptyIterator();
            };
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        static double run(List<Samples> all, int n) {
            double x = 0;
            for (int i = 0; i < n; i++) {
                g = 0;
                all.get(0).iterator();
                x = g;
            }
            return x;
        }
    }

    /** A constructor that can't be followed has given an array a second name. */
    static final class WrappedAtFirst {
        private final double[] z = new double[1];
        private final DoubleBuffer view;
        private double sum;

        WrappedAtFirst(int size) {
            for (int i = 0; i < size; i++) sum += i;
            view = DoubleBuffer.wrap(z);
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double x = 0;
            for (int i = 0; i < n; i++) {
                z[0] = 0;
                view.put(0, 100);
                x = z[0];
            }
            return x;
        }
    }

    /** The JDK fills an array that the caller may have passed in. */
    static final class Scratch {
        public static final double[] BUFFER = new double[1];

        @Assume("0 <= result <= 1")
        static double sensor() {
            Arrays.setAll(BUFFER, i -> 100);
            return 0;
        }

        @Assume("0 <= in[0] <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step(double[] in) {
            return sensor() + in[0];
        }
    }

    /** The array of arguments is among those that the callback may write, and still holds the object. */
    static final class Formatted {
        private final double[] cells = {0.5};

        @Override
        public String toString() {
            Arrays.fill(cells, 50);
            return "";
        }

        @Invariant("result <= 5")
        @Expect(UNSUPPORTED)
        double step() {
            cells[0] = 0;
            System.out.printf("%s", this);
            return cells[0];
        }
    }
}
