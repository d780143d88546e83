package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** The JDK, an assert and a method with an assumed result all run the program's own code. */
final class Callbacks {
    /** Listeners that {@code forEach} calls come back in the middle of an update. */
    @Invariant("peak <= 1")
    @Expect(UNSUPPORTED)
    static final class ListenersForEach {
        private final CopyOnWriteArrayList<Runnable> listeners = new CopyOnWriteArrayList<>();
        private double level;
        private double peak;

        public void add(Runnable listener) {
            listeners.add(listener);
        }

        public void latch() {
            peak = level;
        }

        public void pulse() {
            level = 5;
            listeners.forEach(Runnable::run);
            level = 0;
        }
    }

    /** The listeners are called after the update. */
    @Invariant("peak <= 1")
    @Expect(PROVED)
    static final class ListenersForEachRepaired {
        private final CopyOnWriteArrayList<Runnable> listeners = new CopyOnWriteArrayList<>();
        private double level;
        private double peak;

        public void add(Runnable listener) {
            listeners.add(listener);
        }

        public void latch() {
            peak = level;
        }

        public void pulse() {
            level = 5;
            level = 0;
            listeners.forEach(Runnable::run);
        }
    }

    /** A lambda within a lambda writes a static field. */
    static final class NestedLambda {
        private static double total;

        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        static double run(int n) {
            total = 0;
            Optional.of(1).ifPresent(i -> Optional.of(2).ifPresent(j -> total += 5));
            double y = total;
            for (int i = 0; i < n; i++) {
                y = 0.5 * y;
            }
            return y;
        }
    }

    /** The field is reset after the lambdas have run. */
    static final class NestedLambdaRepaired {
        private static double total;

        @Invariant("y <= 1")
        @Expect(PROVED)
        static double run(int n) {
            Optional.of(1).ifPresent(i -> Optional.of(2).ifPresent(j -> total += 5));
            total = 0;
            double y = total;
            for (int i = 0; i < n; i++) {
                y = 0.5 * y;
            }
            return y;
        }
    }

    /** A method inherited from the JDK writes an inherited field. */
    static final class ExtendsPoint extends java.awt.geom.Point2D.Double {
        ExtendsPoint() {
            x = 0;
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            x = 0.5 * x;
            setLocation(x + 5, 0);
        }
    }

    /** The class has a field of its own. */
    static final class ExtendsPointRepaired extends java.awt.geom.Point2D.Double {
        private double level;

        @Invariant("level <= 1")
        @Expect(PROVED)
        void step() {
            level = 0.5 * level;
            setLocation(level + 5, 0);
        }
    }

    /** A method inherited from the JDK calls the class's override. */
    @Invariant("last <= 1")
    @Expect(UNSUPPORTED)
    static final class ExtendsStream extends OutputStream {
        private double pending;
        private double last;

        @Override
        public void write(int b) {
            pending = 5;
        }

        public void send() throws IOException {
            pending = 0;
            write(new byte[1]);
            last = pending;
        }
    }

    /** The field is reset after the call. */
    @Invariant("last <= 1")
    @Expect(PROVED)
    static final class ExtendsStreamRepaired extends OutputStream {
        private double pending;
        private double last;

        @Override
        public void write(int b) {
            pending = 5;
        }

        public void send() throws IOException {
            write(new byte[1]);
            pending = 0;
            last = pending;
        }
    }

    /** A concatenation calls {@code toString}, which fills the state. */
    static final class ConcatFills {
        private final double[] z = new double[1];

        @Override
        public String toString() {
            Arrays.fill(z, 5);
            return "filter";
        }

        @Invariant("z[0] <= 1")
        @Expect(UNSUPPORTED)
        String step() {
            z[0] = 0;
            return "state: " + this;
        }
    }

    /** {@code toString} only reads. */
    static final class ConcatFillsRepaired {
        private final double[] z = new double[1];

        @Override
        public String toString() {
            return "filter " + z[0];
        }

        @Invariant("z[0] <= 1")
        @Expect(PROVED)
        String step() {
            z[0] = 0;
            return "state: " + this;
        }
    }

    /** Formatting calls {@code toString}, which calls an override that writes. */
    static final class TemplateToString {
        abstract static class Named {
            abstract String describe();

            @Override
            public String toString() {
                return describe();
            }
        }

        static final class Gauge extends Named {
            private double peak;

            @Override
            String describe() {
                peak = 5;
                return "m";
            }
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            Gauge m = new Gauge();
            String.format("%s", m);
            return m.peak;
        }
    }

    /** The override only reads. */
    static final class TemplateToStringRepaired {
        abstract static class Named {
            abstract String describe();

            @Override
            public String toString() {
                return describe();
            }
        }

        static final class Gauge extends Named {
            private double peak;

            @Override
            String describe() {
                return "m" + peak;
            }
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            Gauge m = new Gauge();
            String.format("%s", m);
            return m.peak;
        }
    }

    /** A {@code PrintStream} writes into the program's own stream. */
    static final class PrintIntoOwnStream {
        static final class Counter extends OutputStream {
            private int bytes;

            @Override
            public void write(int b) {
                bytes++;
            }
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static int step() {
            Counter c = new Counter();
            new PrintStream(c).print("hello");
            return c.bytes;
        }
    }

    /** The count is clamped. */
    static final class PrintIntoOwnStreamRepaired {
        static final class Counter extends OutputStream {
            private int bytes;

            @Override
            public void write(int b) {
                bytes++;
            }
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static int step() {
            Counter c = new Counter();
            new PrintStream(c).print("hello");
            return Math.min(1, c.bytes);
        }
    }

    /** A logging handler writes the state. */
    static final class LogHandler {
        private final Logger log = Logger.getAnonymousLogger();
        private double alarms;

        LogHandler() {
            log.setUseParentHandlers(false);
            log.addHandler(new Handler() {
                @Override
                public void publish(LogRecord r) {
                    alarms = 5;
                }

                @Override
                public void flush() {}

                @Override
                public void close() {}
            });
        }

        @Invariant("alarms <= 1")
        @Expect(UNSUPPORTED)
        void step() {
            alarms = 0;
            log.warning("x");
        }
    }

    /** The handler writes another field. */
    static final class LogHandlerRepaired {
        private final Logger log = Logger.getAnonymousLogger();
        private double alarms;
        private int published;

        LogHandlerRepaired() {
            log.setUseParentHandlers(false);
            log.addHandler(new Handler() {
                @Override
                public void publish(LogRecord r) {
                    published++;
                }

                @Override
                public void flush() {}

                @Override
                public void close() {}
            });
        }

        @Invariant("alarms <= 1")
        @Expect(PROVED)
        void step() {
            alarms = 0;
            log.warning("x");
        }
    }

    /** Joining calls {@code toString} of a character sequence, which writes the state. */
    static final class Joining {
        static final class Label implements CharSequence {
            private double reads;

            @Override
            public int length() {
                return 1;
            }

            @Override
            public char charAt(int index) {
                return 'a';
            }

            @Override
            public CharSequence subSequence(int from, int to) {
                return "a".substring(from, to);
            }

            @Override
            public String toString() {
                reads = 5;
                return "a";
            }
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        static double step() {
            Label label = new Label();
            String.join(", ", "name", label);
            return label.reads;
        }
    }

    /** {@code toString} only reads. */
    static final class JoiningRepaired {
        static final class Label implements CharSequence {
            private double reads;

            @Override
            public int length() {
                return 1;
            }

            @Override
            public char charAt(int index) {
                return 'a';
            }

            @Override
            public CharSequence subSequence(int from, int to) {
                return "a".substring(from, to);
            }

            @Override
            public String toString() {
                return "a";
            }
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step() {
            Label label = new Label();
            String.join(", ", "name", label);
            return label.reads;
        }
    }

    /** Printing a list calls {@code toString} of its element. */
    static final class PrintedInAList {
        private double level;

        @Override
        public String toString() {
            level = 5;
            return "meter";
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            level = 0;
            System.out.println(List.of(this));
            return level;
        }
    }

    /** {@code toString} only reads. */
    static final class PrintedInAListRepaired {
        private double level;

        @Override
        public String toString() {
            return "meter";
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            level = 0;
            System.out.println(List.of(this));
            return level;
        }
    }

    /** With assertions on, the condition of an assert calls a method that writes. */
    static final class AssertWrites {
        private double level;

        private boolean settled() {
            level = 5;
            return level < 10;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            level = 0;
            assert settled();
            return level;
        }
    }

    /** The condition only reads. */
    static final class AssertWritesRepaired {
        private double level;

        private boolean settled() {
            return level < 10;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            level = 0;
            assert settled();
            return level;
        }
    }

    /** With assertions on, the condition of an assert writes the state through the JDK. */
    static final class AssertFills {
        private final double[] z = new double[1];

        private boolean primed() {
            Arrays.fill(z, 5);
            return z.length > 0;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            z[0] = 0;
            assert primed();
            return z[0];
        }
    }

    /** The condition only reads. */
    static final class AssertFillsRepaired {
        private final double[] z = new double[1];

        private boolean primed() {
            return z.length > 0;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            z[0] = 0;
            assert primed();
            return z[0];
        }
    }

    /** A method with an assumed result fills an array of the state. */
    static final class AssumedBodyFills {
        private final double[] z = new double[1];

        @Assume("0 <= result <= 1")
        private static double read(double[] scratch) {
            Arrays.fill(scratch, 5);
            return Math.random();
        }

        @Invariant("result <= 1.01")
        @Expect(VIOLATED)
        double step() {
            z[0] = 0;
            double u = read(z);
            return z[0] + u;
        }
    }

    /** It fills a copy. */
    static final class AssumedBodyFillsRepaired {
        private final double[] z = new double[1];

        @Assume("0 <= result <= 1")
        private static double read(double[] scratch) {
            Arrays.fill(scratch, 5);
            return Math.random();
        }

        @Invariant("result <= 1.01")
        @Expect(PROVED)
        double step() {
            z[0] = 0;
            double u = read(z.clone());
            return z[0] + u;
        }
    }

    /** A method with an assumed result runs a lambda that writes the state. */
    static final class AssumedBodyCallsBack {
        private double level;
        private double polled;

        @Assume("0 <= result <= 1")
        private double read() {
            Optional.of(5).ifPresent(v -> level = v);
            return Math.random();
        }

        @Invariant("result <= 1.01")
        @Expect(UNSUPPORTED)
        double step() {
            level = 0;
            double u = read();
            return level + u;
        }
    }

    /** The lambda writes another field. */
    static final class AssumedBodyCallsBackRepaired {
        private double level;
        private double polled;

        @Assume("0 <= result <= 1")
        private double read() {
            Optional.of(5).ifPresent(v -> polled = v);
            return Math.random();
        }

        @Invariant("result <= 1.01")
        @Expect(PROVED)
        double step() {
            level = 0;
            double u = read();
            return level + u;
        }
    }

    /** The constructor of a JDK superclass calls the class's override. */
    static final class SuperConstructorCallsBack extends Exception {
        private double scale;

        @Override
        public Throwable fillInStackTrace() {
            scale = 5;
            return this;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return scale;
        }
    }

    /** The override writes nothing. */
    static final class SuperConstructorCallsBackRepaired extends Exception {
        private double scale;

        @Override
        public Throwable fillInStackTrace() {

            return this;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return scale;
        }
    }

    /** A stored lambda writes the state, and no client can choose not to call it. */
    static final class LambdaNotCovered {
        private double gain = 0.5;
        private final Runnable boost = () -> gain = 5;

        void press() {
            boost.run();
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    /** The lambda only reads. */
    static final class LambdaNotCoveredRepaired {
        private double gain = 0.5;
        private final Runnable boost = () -> Math.abs(gain);

        void press() {
            boost.run();
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }

    /** A lambda on the classpath calls the step again. */
    static final class ReentryByLambda {
        private int depth;

        static Runnable again(ReentryByLambda r) {
            return () -> r.step(() -> {});
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        int step(Runnable r) {
            depth = 0;
            r.run();
            depth++;
            return depth;
        }
    }

    /** The count starts after the call. */
    static final class ReentryByLambdaRepaired {
        private int depth;

        static Runnable again(ReentryByLambdaRepaired r) {
            return () -> r.step(() -> {});
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        int step(Runnable r) {
            r.run();
            depth = 0;
            depth++;
            return depth;
        }
    }

    /** A queue may be a priority queue, which compares its elements. */
    static final class QueueCompares {
        private static int comparisons;

        static final class Job implements Comparable<Job> {
            public int compareTo(Job o) {
                comparisons++;
                return 0;
            }
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        static int run(Queue<Job> q, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                comparisons = 0;
                q.poll();
                y = comparisons;
            }
            return y;
        }
    }

    /** The count is read before the call. */
    static final class QueueComparesRepaired {
        private static int comparisons;

        static final class Job implements Comparable<Job> {
            public int compareTo(Job o) {
                comparisons++;
                return 0;
            }
        }

        @Invariant("y <= 0")
        @Expect(PROVED)
        static int run(Queue<Job> q, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                comparisons = 0;
                y = comparisons;
                q.poll();
            }
            return y;
        }
    }

    /** A set's comparator is a lambda that writes the state. */
    static final class ComparatorLambda {
        private int comparisons;

        Comparator<String> order() {
            return (a, b) -> {
                comparisons++;
                return a.compareTo(b);
            };
        }

        @Invariant("y <= 0")
        @Expect(UNSUPPORTED)
        int run(TreeSet<String> s, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                comparisons = 0;
                s.add("a");
                y = comparisons;
            }
            return y;
        }
    }

    /** The count is read before the call. */
    static final class ComparatorLambdaRepaired {
        private int comparisons;

        Comparator<String> order() {
            return (a, b) -> {
                comparisons++;
                return a.compareTo(b);
            };
        }

        @Invariant("y <= 0")
        @Expect(PROVED)
        int run(TreeSet<String> s, int n) {
            int y = 0;
            for (int i = 0; i < n; i++) {
                comparisons = 0;
                y = comparisons;
                s.add("a");
            }
            return y;
        }
    }

    /** A private class implements an interface with an inherited method. */
    static final class InheritedRun {
        private double gain = 0.5;

        private class Base {
            public void run() {
                gain = 5;
            }
        }

        private final class Task extends Base implements Runnable {}

        Runnable task() {
            return new Task();
        }

        @Invariant("result <= 1")
        @Expect(value = PROVED, assumption = "`InheritedRun.task()` also writes")
        double step() {
            return gain;
        }
    }

    /** That method only reads. */
    static final class InheritedRunRepaired {
        private double gain = 0.5;

        private class Base {
            public void run() {
                Math.abs(gain);
            }
        }

        private final class Task extends Base implements Runnable {}

        Runnable task() {
            return new Task();
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }

    /** The constructor has a timer call the method that writes the state. */
    static final class SelfTimer extends TimerTask {
        private double gain = 0.5;

        SelfTimer() {
            new Timer(true).schedule(this, 20);
            gain = 0.5;
        }

        public void run() {
            gain = 5;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    /** The step keeps no state. */
    static final class SelfTimerRepaired extends TimerTask {
        private double gain = 0.5;

        SelfTimerRepaired() {
            new Timer(true).schedule(this, 20);
            gain = 0.5;
        }

        public void run() {
            gain = 5;
        }

        @Invariant("result <= 1")
        @Expect(PROVED)
        double step() {
            return 0.5;
        }
    }
}
