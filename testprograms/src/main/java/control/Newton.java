package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class Newton {
    /** The first step goes to at most 2.5, and from there the iteration falls towards the root. */
    @Assume("1 <= a <= 4")
    @Invariant("0.9 <= x <= 2.6")
    @Expect(PROVED)
    static double squareRoot(double a) {
        double x = 1;
        while (Math.abs(x * x - a) > 1e-9) {
            x = 0.5 * (x + a / x);
        }
        return x;
    }
}
