package demo;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;

public final class Smoother {
    private double level;

    @Assume("-1 <= sample <= 1")
    @Invariant("abs(result) <= 1.01")
    public double next(double sample) {
        level = 0.95 * level + 0.1 * sample;
        return level;
    }
}
