package rounding;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Averages and variances with no damping to spare. */
final class Averages {
    static final class Damped {
        private double y;

        @Assume("0 <= x <= 100")
        @Invariant("0 <= y <= 100")
        @Expect(PROVED)
        void add(double x) {
            y += 0.1 * (x - y);
        }
    }

    /** With a gain of 1, the rounded way from -1 to 0.3 ends an ulp too high. */
    static final class AnyGain {
        private double y;

        @Assume("-1 <= x <= 0.3 && 0 <= gain <= 1")
        @Invariant("y <= 0.3000001")
        @Expect(PROVED)
        @Invariant("y <= 0.3")
        @Expect(VIOLATED)
        void add(double x, double gain) {
            y += gain * (x - y);
        }
    }

    static final class Overshooting {
        private double y;

        @Assume("0 <= x <= 1 && 0 <= gain <= 1.000001")
        @Invariant("y >= 0")
        @Expect(VIOLATED)
        void add(double x, double gain) {
            y += gain * (x - y);
        }
    }

    static final class Blended {
        private float y;

        @Assume("0 <= x <= 1 && 0 <= keep <= 1")
        @Invariant("0 <= y <= 1")
        @Expect(PROVED)
        @Invariant("y < 1")
        @Expect(VIOLATED)
        void add(float x, float keep) {
            y = keep * y + (1 - keep) * x;
        }
    }

    static final class Weighted {
        private long count;
        private double mean;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(mean) <= 1")
        @Expect(PROVED)
        @Invariant("mean < 1")
        @Expect(VIOLATED)
        void add(double x) {
            mean = (mean * count + x) / (count + 1);
            count++;
        }
    }

    static final class Exponential {
        private double mean;
        private double variance;

        @Assume("-1 <= x <= 1 && 0 <= gain <= 1")
        @Invariant("0 <= variance <= 4")
        @Expect(PROVED)
        @Invariant("variance <= 0.9")
        @Expect(VIOLATED)
        void add(double x, double gain) {
            double way = x - mean;
            double step = gain * way;
            mean += step;
            variance = (1 - gain) * (variance + way * step);
        }
    }

    static final class Welford {
        private long count;
        private double mean;
        private double squares;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(mean) <= 1.001")
        @Expect(PROVED)
        @Invariant("squares >= 0")
        @Expect(PROVED)
        void add(double x) {
            count++;
            double way = x - mean;
            mean += way / count;
            squares += way * (x - mean);
        }
    }

    static final class Population {
        private int count;
        private double mean;
        private double squares;
        private double variance;

        @Assume("-1 <= x <= 1")
        @Invariant("variance <= 1.001")
        @Expect(value = PROVED, slow = true)
        @Invariant("variance < 0.99")
        @Expect(VIOLATED)
        void add(double x) {
            if (count < 100_000) {
                count++;
                double way = x - mean;
                mean += way / count;
                squares += way * (x - mean);
                variance = squares / count;
            }
        }
    }
}
