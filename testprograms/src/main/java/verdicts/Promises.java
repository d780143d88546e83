package verdicts;

import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** An assumption on a result says nothing of what else the method does, and nothing of another method. */
final class Promises {
    static final class Cell {
        double v;
    }

    /** The body runs a lambda that the step has stored. */
    static final class SensorRunsCallback {
        private double gain;
        private Runnable onRead;

        @Assume("abs(result) <= 1")
        private double sensor() {
            onRead.run();
            return 0;
        }

        @Invariant("result <= 2")
        @Expect(VIOLATED)
        double step() {
            gain = 0.5;
            onRead = () -> gain = 5;
            double s = sensor();
            return gain + s;
        }
    }

    /** The body writes an array that is also the argument. */
    static final class SensorWritesAlias {
        private final double[] raw = new double[1];

        double[] raw() {
            return raw;
        }

        @Assume("abs(result) <= 1")
        private double sensor() {
            raw[0] = 5;
            return 0;
        }

        @Invariant("result <= 2")
        @Expect(UNKNOWN)
        double step(double[] a) {
            a[0] = 0;
            double s = sensor();
            return a[0] + s;
        }
    }

    /** The body starts an initialiser. */
    static final class SensorInit {
        private static double gain;

        static final class Driver {
            static {
                gain = 5;
            }

            static double read() {
                return 0;
            }
        }

        @Assume("abs(result) <= 1")
        static double sensor() {
            return Driver.read();
        }

        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step() {
            gain = 0.5;
            double s = sensor();
            return gain + s;
        }
    }

    /** The result is a part of the state, and the step writes it. */
    static final class AssumedGetterOfState {
        private final Cell cell = new Cell();

        @Assume("abs(result.v) <= 1")
        private Cell cell() {
            return cell;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            cell.v = 0;
            cell().v = 5;
            return cell.v;
        }
    }

    /** The step writes the buffer that has been returned. */
    static final class AssumedBufferRewritten {
        private final double[] buf = new double[4];

        @Assume("abs(result[]) <= 1")
        private double[] samples() {
            return buf;
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(int k) {
            double[] a = samples();
            buf[0] = 5;
            double r = a[k];
            buf[0] = 0;
            return r;
        }
    }

    /** The result is the argument. */
    static final class AssumedResultIsArgument {
        @Assume("result.length >= 1")
        static double[] checked(double[] a) {
            return a;
        }

        @Invariant("out[] <= 1")
        @Expect(UNSUPPORTED)
        static void step(double[] out) {
            out[0] = 0;
            checked(out)[0] = 5;
        }
    }

    /** Two overloads promise different things. */
    static final class OverloadsShareOrigin {
        @Assume("abs(result[]) <= 1")
        static double[] read() {
            return new double[] {1};
        }

        @Assume("abs(result[]) <= 5")
        static double[] read(int gain) {
            return new double[] {5};
        }

        @Invariant("result <= 2")
        @Expect(VIOLATED)
        static double step(int k) {
            double[] a = read(), b = read(5);
            return a[k] + b[k];
        }
    }

    /** So do two interfaces whose calls are written alike. */
    static final class ReceiversShareOrigin {
        interface Mic {
            @Assume("abs(result[]) <= 1")
            double[] read();
        }

        interface Line {
            @Assume("abs(result[]) <= 5")
            double[] read();
        }

        static double mic(Mic in, int k) {
            return in.read()[k];
        }

        static double line(Line in, int k) {
            return in.read()[k];
        }

        @Invariant("result <= 2")
        @Expect(VIOLATED)
        static double step(Mic m, Line l, int k) {
            return mic(m, k) + line(l, k);
        }
    }

    /** Two methods limit their elements by parameters of one name. */
    static final class LimitKeyOfTwoSources {
        static double seen;

        @Assume("abs(result[]) <= amp")
        static double[] noise(double amp) {
            return new double[] {amp};
        }

        @Assume("abs(result[]) <= amp")
        static double[] tone(double amp) {
            return new double[] {amp};
        }

        @Invariant("y <= 2")
        @Expect(VIOLATED)
        static void run(int n) {
            double[] a = noise(5), b = tone(1);
            double y = 0;
            for (int i = 0; i < n; i++) y = a[i] + b[i];
            seen = y;
        }
    }

    /** The promise can't hold where the method throws. */
    static final class PromiseHidesThrow {
        @Assume("0 <= result < n")
        static int pick(int n) {
            if (n <= 0) throw new IllegalArgumentException();
            return n - 1;
        }

        @Invariant("result >= 0")
        @Expect(UNKNOWN)
        static int step(int n) {
            try {
                return pick(n);
            } catch (IllegalArgumentException e) {
                return n;
            }
        }
    }

    /** The promise is about a field that the body writes. */
    static final class PromiseReadsOldField {
        private double peak;

        @Assume("0 <= result <= peak")
        private double measure() {
            peak = 5;
            return 5;
        }

        @Invariant("result <= 1")
        @Expect(VIOLATED)
        double step() {
            peak = 1;
            return measure();
        }
    }
}
