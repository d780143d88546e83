package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** An exponential moving average. It is a step method: the state is a field, and each call takes a fresh sample. */
public final class Smoother {
    private double level;

    @Assume("-1 <= sample <= 1")
    @Invariant("abs(result) <= 1.01")
    @Expect(PROVED)
    public double next(double sample) {
        level = 0.9 * level + 0.1 * sample;
        return level;
    }
}
