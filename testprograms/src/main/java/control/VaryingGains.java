package control;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Linear loops whose gains change from one step to the next. */
final class VaryingGains {
    /** An alpha-beta tracker whose samples come at uneven times. */
    static final class Tracker {
        private double position;
        private double speed;

        @Assume("-5 <= z <= 5 && 0.08 <= dt <= 0.12")
        @Invariant(bound = "abs(speed)")
        @Expect(value = PROVED, atLeast = 18.332, atMost = 18.36)
        @Invariant("abs(speed) <= 18.33")
        @Expect(VIOLATED)
        void update(double z, double dt) {
            position += speed * dt;
            double residual = z - position;
            position += 0.5 * residual;
            speed += 0.1 * residual / dt;
        }
    }

    /** No box of the three coefficients is stable: only their relation is. */
    @Invariant("abs(second) <= 1.3")
    @Expect(PROVED)
    static final class StateVariableFilter {
        private float a1;
        private float a2;
        private float a3;
        private float first;
        private float second;

        StateVariableFilter() {
            setCutoff(2000);
        }

        @Assume("1500 <= hz <= 6000")
        void setCutoff(float hz) {
            float g = (float) Math.tan(Math.PI * hz / 44100);
            a1 = 1 / (1 + g * (g + 1.5f));
            a2 = g * a1;
            a3 = g * a2;
        }

        @Assume("-1 <= x <= 1")
        void process(float x) {
            float drive = x - second;
            float band = a1 * first + a2 * drive;
            float low = second + a2 * first + a3 * drive;
            first = 2 * band - first;
            second = 2 * low - second;
        }
    }

    /** The gain follows the covariance, which no input reaches. */
    static final class Kalman {
        private double position;
        private double speed;
        private double p00 = 1;
        private double p01;
        private double p11 = 1;

        @Assume("-1 <= z <= 1")
        @Invariant(bound = "abs(position)")
        @Expect(value = PROVED, atLeast = 1.27042, atMost = 1.274)
        void update(double z) {
            position += 0.5 * speed;
            p00 += p01 + 0.25 * p11 + 0.01;
            p01 += 0.5 * p11;
            p11 += 0.2;
            double k0 = p00 / (p00 + 0.5);
            double k1 = p01 / (p00 + 0.5);
            double innovation = z - position;
            position += k0 * innovation;
            speed += k1 * innovation;
            p11 -= k1 * p01;
            p01 -= k0 * p01;
            p00 -= k0 * p00;
        }
    }
}
