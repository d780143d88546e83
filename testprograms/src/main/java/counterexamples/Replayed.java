package counterexamples;

import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Counterexamples that no plain call can repeat, and code that has no system. */
final class Replayed {

    interface Sensor {
        double read();
    }

    enum Mode {
        OFF,
        ON
    }

    static final class Settings {
        double gain;
        Mode mode = Mode.OFF;
        float[] taps = {};
    }

    @Assume("-1 <= a.read() <= 1 && 2 <= b.read() <= 3")
    @Invariant("y <= 7")
    @Expect(VIOLATED)
    static void twoSensors(Sensor a, Sensor b) {
        double y = 0;
        while (true) y = 0.5 * y + b.read() - a.read();
    }

    @Assume("0 <= k <= 2")
    @Invariant("y <= 15")
    @Expect(VIOLATED)
    static void secondLoop(int k) {
        long steps = 0;
        for (int i = 0; i < 3; i++) steps += i;
        double y = steps;
        while (true) {
            try {
                switch (k) {
                    case 0 -> y += 1;
                    case 1 -> y += 2;
                    case 2 -> y += 3;
                    default -> y = 0;
                }
            } finally {
                y *= 0.9;
            }
        }
    }

    @Assume("-1 <= result[0] <= 1 && -1 <= result[1] <= 1")
    static native double[] frame();

    @Invariant("y < 7")
    @Expect(VIOLATED)
    static void frames() {
        double y = 0;
        while (true) {
            double[] both = frame();
            y = 0.75 * y + both[0] - both[1];
        }
    }

    @Invariant("y < 9")
    @Expect(VIOLATED)
    static void random() {
        double y = 0;
        while (true) y = 0.9 * y + Math.random();
    }

    @Assume("0 <= settings.gain <= 2 && -1 <= settings.taps[0] <= 1")
    @Invariant("result <= 1.5")
    @Expect(VIOLATED)
    private static double configured(Settings settings) {
        return settings.mode == Mode.ON ? settings.gain * settings.taps[0] : 0;
    }

    static final class Stereo {
        private double level;

        @Assume("-1 <= channels[][] <= 1")
        @Invariant("level <= 1.5")
        @Expect(VIOLATED)
        void mix(float[][] channels) {
            for (int i = 0; i < channels[0].length; i++) level = channels[0][i] - channels[1][i];
        }
    }

    abstract static class Listener {
        abstract long heard(double value);
    }

    /** Neither class has a subclass. */
    abstract static class Template {
        abstract void changed();

        @Assume("0 <= x <= 1")
        @Invariant("result <= 0.5")
        @Expect(VIOLATED)
        double step(double x, Listener listener) {
            listener.heard(x);
            changed();
            return x;
        }
    }

    /** With assertions on, the state changes. */
    static final class Asserting {
        private int count;

        private boolean bump() {
            count = 2;
            return true;
        }

        @Invariant("count <= 1")
        @Expect(VIOLATED)
        void step() {
            assert bump();
        }
    }

    @Assume("0 <= n <= 30")
    @Invariant("result > 0")
    @Expect(VIOLATED)
    static int factorial(int n) {
        return n <= 1 ? 1 : n * factorial(n - 1);
    }

    /** Whether the logger is on isn't known, and makes no difference. */
    static final class Logged {
        private static final Logger LOG = Logger.getLogger("logged");
        private double mean;

        @Invariant("abs(mean) <= 1")
        @Expect(VIOLATED)
        void add(double x) {
            if (LOG.isLoggable(Level.FINE)) LOG.fine("a sample");
            mean = Math.max(-1, Math.min(1, x));
        }
    }

    /** Here it does. */
    static final class Switched {
        private double mean;

        @Invariant("abs(mean) <= 1")
        @Expect(UNSUPPORTED)
        void add(double x) {
            mean = Math.max(-1, Math.min(1, x));
            if (Double.toString(mean).equals("NaN")) mean = 0;
        }
    }
}
