package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A loop that ends. The bound also covers the state in which it does. */
public final class Doubling {
    private Doubling() {}

    @Assume("0 <= x <= 1")
    @Invariant(bound = "x")
    @Expect(
            value = PROVED,
            atLeast = 10.999999,
            atMost = 11.6,
            provers = {"auto", "sos"})
    static double untilFive(double x) {
        while (x < 5) {
            x = 2 * x + 1;
        }
        return x;
    }
}
