package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A PID controller with saturation and anti-windup, around a first-order plant. */
final class PidLoop {
    static final class Pid {
        private final double kp;
        private final double ki;
        private final double kd;
        private final double limit;
        private double integral;
        private double lastError;

        Pid(double kp, double ki, double kd, double limit) {
            this.kp = kp;
            this.ki = ki;
            this.kd = kd;
            this.limit = limit;
        }

        double update(double error) {
            integral = clamp(integral + ki * error);
            double derivative = error - lastError;
            lastError = error;
            return clamp(kp * error + integral + kd * derivative);
        }

        private double clamp(double value) {
            if (value > limit) {
                return limit;
            }
            return value < -limit ? -limit : value;
        }
    }

    @Assume("-1 <= result <= 1")
    static native double setpoint();

    /** The plant's gain at rest is 1, and its input is at most 2. */
    @Invariant("abs(speed) <= 2.01")
    @Expect(PROVED)
    static void run() {
        Pid pid = new Pid(1.5, 0.1, 0.2, 2);
        double speed = 0;
        while (true) {
            speed = 0.9 * speed + 0.1 * pid.update(setpoint() - speed);
        }
    }
}
