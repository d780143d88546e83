package forms;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

final class Steps {
    static final class MovingAverage {
        private final double[] window = new double[4];
        private int next;

        @Assume("abs(x) <= 1")
        @Invariant("abs(result) <= 1.001")
        @Expect(PROVED)
        double add(double x) {
            window[next] = x;
            next = (next + 1) % window.length;
            double sum = 0;
            for (double each : window) {
                sum += each;
            }
            return sum / window.length;
        }
    }

    static final class Fir {
        private static final double[] TAPS = new double[3];

        static {
            Arrays.fill(TAPS, 0.25);
            TAPS[1] *= -2;
        }

        private final double[] delay = new double[TAPS.length];

        @Assume("abs(x) <= 1")
        @Invariant(bound = "result")
        @Expect(value = PROVED, atLeast = 1, atMost = 1.001, assumption = "reset()")
        double filter(double x) {
            System.arraycopy(delay, 0, delay, 1, delay.length - 1);
            delay[0] = x;
            double sum = 0;
            for (int k = 0; k < TAPS.length; k++) {
                sum = Math.fma(TAPS[k], delay[k], sum);
            }
            return sum;
        }

        void reset() {
            Arrays.fill(delay, 0);
        }
    }

    static final class Smoother {
        private final double weight;
        private boolean started;
        double value;

        Smoother(double weight) {
            if (!(weight > 0 && weight <= 1)) {
                throw new IllegalArgumentException("weight: " + weight);
            }
            this.weight = weight;
        }

        @Assume("0.4 <= weight <= 0.5 && abs(x) <= 1")
        @Invariant("abs(value) <= 1.3")
        @Expect(value = PROVED, assumption = "not private")
        synchronized void add(double x) {
            value = started ? weight * x + (1 - weight) * value : x;
            started = true;
        }
    }

    static final class Worker implements Runnable {
        private final DoubleSupplier source;
        private final DoubleConsumer sink;
        private final List<Double> history = new ArrayList<>();
        private volatile boolean running = true;
        private double level;

        Worker(DoubleSupplier source, DoubleConsumer sink) {
            this.source = source;
            this.sink = sink;
        }

        @Override
        @Assume("-1 <= source.getAsDouble() <= 1")
        @Invariant(bound = "level")
        @Expect(value = PROVED, atLeast = 2, atMost = 2.002, assumption = "DoubleConsumer.accept")
        public void run() {
            while (running) {
                level = 0.5 * level + source.getAsDouble();
                history.add(level);
                sink.accept(level);
            }
        }

        void stop() {
            running = false;
        }
    }

    static final class Pcm {
        private float level;

        @Invariant("abs(level) <= 2.01")
        @Expect(PROVED)
        void process(byte[] samples, int count) {
            if (count > samples.length) {
                throw new IllegalArgumentException("count: " + count);
            }
            for (int i = 0; i < count; i += 2) {
                level = 0.5f * level + ((samples[i] & 0xff) | (samples[i + 1] << 8)) / 32768f;
            }
        }
    }

    static final class Gain {
        double factor;
    }

    static final class Scaled {
        private double y;

        @Assume(value = "abs(gain.factor) <= 0.5 && abs(x) <= 1", constant = "gain")
        @Invariant("abs(y) <= 2.01")
        @Expect(PROVED)
        void step(double x, Gain gain) {
            y = gain.factor * y + x;
        }
    }

    @Assume("abs(x) <= 3")
    @Invariant("abs(result) <= 1")
    @Expect(PROVED)
    static double plainFunction(double x) {
        return x / Math.sqrt(1 + x * x);
    }
}
