package demo;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import gains.Gains;

/** The other module has a class of this name too, with another gain. */
public final class Stage {
    private double y;

    @Assume("-1 <= u <= 1")
    @Invariant(bound = "abs(result)")
    public double step(double u) {
        y = Gains.half(y) + u;
        return y;
    }
}
