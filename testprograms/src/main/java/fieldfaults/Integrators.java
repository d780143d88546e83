package fieldfaults;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class Integrators {
    private static double clamp(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    static final class OnlyTheOutputClamped {
        private double integral;

        @Assume("-1 <= error <= 1")
        @Invariant("-5 <= integral <= 5")
        @Expect(VIOLATED)
        double update(double error) {
            integral += 0.1 * error;
            return clamp(error + integral, 1);
        }
    }

    static final class BothClamped {
        private double integral;

        @Assume("-1 <= error <= 1")
        @Invariant("-5 <= integral <= 5")
        @Expect(PROVED)
        double update(double error) {
            integral = clamp(integral + 0.1 * error, 5);
            return clamp(error + integral, 1);
        }
    }

    /** Limits the integral's share of the output, and then works the integral back from that share. */
    static final class LimitedShare {
        private static final double LIMIT = 1;

        private final double gain;
        private double integral;

        LimitedShare(double gain) {
            this.gain = gain;
        }

        @Assume("0 <= gain <= 1 && -1 <= error <= 1")
        @Invariant
        @Expect(value = UNKNOWN, slow = true)
        void withAnyGain(double error) {
            update(error);
        }

        @Assume("0.1 <= gain <= 1 && -1 <= error <= 1")
        @Invariant
        @Expect(PROVED)
        void withPositiveGain(double error) {
            update(error);
        }

        private void update(double error) {
            integral += 0.1 * error;
            double share = gain * integral;
            if (share > LIMIT) {
                integral = LIMIT / gain;
            } else if (share < -LIMIT) {
                integral = -LIMIT / gain;
            }
        }
    }
}
