package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The paper's switched system: two nearly linear maps, one on each side of the diagonal. */
public final class Switched {
    private Switched() {}

    /** The second property is the squared distance between the two updates: the cost of taking the wrong branch. */
    @Assume("-1 <= x1 <= 1 && -1 <= x2 <= 1")
    @Invariant(bound = "x1^2 + x2^2")
    @Invariant(bound = "(0.318*x1 + 0.026*x2 - 0.0001*x1*x2 + 0.0001*x1^2)^2 + (0.978*x1 + 0.653*x2 + 0.0001*x1*x2)^2")
    @Expect(
            value = PROVED,
            atLeast = 2.83296,
            atMost = 2.835,
            provers = {"auto", "sos"})
    @Expect(
            value = PROVED,
            atLeast = 2.77881,
            atMost = 2.78,
            provers = {"auto", "sos"})
    static void run(double x1, double x2) {
        while (true) {
            double a = x1;
            double b = x2;
            if (b <= a) {
                x1 = 0.687 * a + 0.558 * b - 0.0001 * a * b;
                x2 = -0.292 * a + 0.773 * b;
            } else {
                x1 = 0.369 * a + 0.532 * b - 0.0001 * a * a;
                x2 = -1.27 * a + 0.12 * b - 0.0001 * a * b;
            }
        }
    }
}
