package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class Pendulum {
    private static final double DT = 0.1;

    /** Released from rest, a damped pendulum never swings higher. */
    @Assume("-1 <= angle <= 1")
    @Invariant("abs(angle) <= 1.1")
    @Expect(PROVED)
    static void swing(double angle) {
        double speed = 0;
        while (true) {
            speed += DT * (-Math.sin(angle) - 0.5 * speed);
            angle += DT * speed;
        }
    }
}
