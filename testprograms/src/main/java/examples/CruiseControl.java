package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A proportional controller with a limited throttle, around a model of a car on hilly ground. */
public final class CruiseControl {
    private static final double TARGET = 25;

    private CruiseControl() {}

    /** The speed lost or gained to the slope in one step. Each call gives a fresh value. */
    @Assume("-0.1 <= result <= 0.1")
    static native double slope();

    @Assume("0 <= speed <= 25")
    @Invariant("-0.1 <= speed <= 25.1")
    @Expect(PROVED)
    static void drive(double speed) {
        while (true) {
            double throttle = Math.max(0, Math.min(1, 0.5 * (TARGET - speed)));
            speed = 0.98 * speed + 0.8 * throttle + slope();
        }
    }
}
