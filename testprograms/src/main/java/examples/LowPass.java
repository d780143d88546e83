package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A second-order Butterworth low-pass at a tenth of the sample rate. Its worst-case gain is its overshoot. */
public final class LowPass {
    private static final double B0 = 0.06745527388907194;
    private static final double A1 = -1.142980502539901;
    private static final double A2 = 0.41280159809618866;

    private double z1;
    private double z2;

    @Assume("-1 <= in <= 1")
    @Invariant(bound = "abs(result)")
    @Expect(value = PROVED, atLeast = 1.1052324, atMost = 1.1064)
    public double filter(double in) {
        double out = B0 * in + z1;
        z1 = 2 * B0 * in - A1 * out + z2;
        z2 = B0 * in - A2 * out;
        return out;
    }
}
