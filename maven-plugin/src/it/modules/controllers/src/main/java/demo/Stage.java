package demo;

import dev.polyinv.Invariant;
import gains.Gains;

public final class Stage {
    private double y;

    public double step(double u) {
        y = Gains.half(y) + 3 * u;
        return y;
    }

    @Invariant("x <= 1")
    static void drift() {
        double x = 0;
        while (true) {
            x += 1;
        }
    }
}
