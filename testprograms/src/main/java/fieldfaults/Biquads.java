package fieldfaults;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The usual low-pass and high-pass sections, designed from a cutoff and a resonance. */
final class Biquads {
    static final class Biquad {
        private final double b0;
        private final double b1;
        private final double a1;
        private final double a2;
        private double x1;
        private double x2;
        private double y1;
        private double y2;

        Biquad(boolean highPass, double sampleRate, double cutoff, double q) {
            double w = 2 * Math.PI * cutoff / sampleRate;
            double cos = Math.cos(w);
            double alpha = Math.sin(w) / (2 * q);
            double a0 = 1 + alpha;
            b1 = (highPass ? -(1 + cos) : 1 - cos) / a0;
            b0 = (highPass ? -b1 : b1) / 2;
            a1 = -2 * cos / a0;
            a2 = (1 - alpha) / a0;
        }

        double filter(double x) {
            double y = b0 * x + b1 * x1 + b0 * x2 - a1 * y1 - a2 * y2;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return y;
        }
    }

    static final class FloatHighPass {
        private final float b0;
        private final float a1;
        private final float a2;
        private float x1;
        private float x2;
        private float y1;
        private float y2;

        FloatHighPass(float sampleRate, float cutoff, float q) {
            float w = 2 * (float) Math.PI * cutoff / sampleRate;
            float cos = (float) Math.cos(w);
            float alpha = (float) Math.sin(w) / (2 * q);
            b0 = (1 + cos) / 2 / (1 + alpha);
            a1 = -2 * cos / (1 + alpha);
            a2 = (1 - alpha) / (1 + alpha);
        }

        float filter(float x) {
            float y = b0 * x - 2 * b0 * x1 + b0 * x2 - a1 * y1 - a2 * y2;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return y;
        }
    }

    @Assume("-1 <= result <= 1")
    static native double sample();

    @Invariant
    @Expect(VIOLATED)
    static void cutoffPastHalfTheSampleRate() {
        Biquad filter = new Biquad(false, 16000, 9600, 0.8);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    @Invariant
    @Expect(PROVED)
    static void cutoffBelowHalfTheSampleRate() {
        Biquad filter = new Biquad(false, 16000, 4800, 0.8);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    @Assume("100 <= cutoff <= 7000")
    @Invariant
    @Expect(value = PROVED, slow = true)
    static void everyCutoffBelowHalfTheSampleRate(double cutoff) {
        Biquad filter = new Biquad(false, 16000, cutoff, 0.8);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    @Assume("0 <= q <= 2")
    @Invariant
    @Expect(VIOLATED)
    static void resonanceMayBeZero(double q) {
        Biquad filter = new Biquad(false, 16000, 4800, q);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    @Assume("0.5 <= q <= 2")
    @Invariant
    @Expect(PROVED)
    static void resonanceIsPositive(double q) {
        Biquad filter = new Biquad(false, 16000, 4800, q);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    @Invariant
    @Expect(value = UNKNOWN, slow = true)
    static void polesLostInFloat() {
        FloatHighPass filter = new FloatHighPass(192000, 0.1f, 0.25f);
        double y = 0;
        while (true) {
            y = filter.filter((float) sample());
        }
    }

    @Invariant
    @Expect(PROVED)
    static void polesKeptInDouble() {
        Biquad filter = new Biquad(true, 192000, 20, 0.25);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }
}
