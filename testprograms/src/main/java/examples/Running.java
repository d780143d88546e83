package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The paper's running example: one polynomial map inside the unit disc, and another outside it. */
public final class Running {
    private Running() {}

    @Assume("0.9 <= x1 <= 1.1 && 0 <= x2 <= 0.2")
    @Invariant(bound = "x1^2 + x2^2")
    @Expect(
            value = PROVED,
            atLeast = 2,
            atMost = 2.005,
            provers = {"auto", "sos"})
    static void run(double x1, double x2) {
        while (true) {
            double a = x1;
            double b = x2;
            if (a * a + b * b <= 1) {
                x1 = a * a + b * b * b;
                x2 = a * a * a + b * b;
            } else {
                x1 = 0.5 * a * a * a + 0.4 * b * b;
                x2 = -0.6 * a * a + 0.3 * b * b;
            }
        }
    }

    @Assume("0.9 <= x1 <= 1.1 && 0 <= x2 <= 0.2")
    @Invariant(bound = "x1^2 + x2^2")
    @Expect(
            value = PROVED,
            atLeast = 2,
            atMost = 2.005,
            provers = {"auto", "sos"})
    static void runInFloat(float x1, float x2) {
        while (true) {
            float a = x1;
            float b = x2;
            if (a * a + b * b <= 1) {
                x1 = a * a + b * b * b;
                x2 = a * a * a + b * b;
            } else {
                x1 = 0.5f * a * a * a + 0.4f * b * b;
                x2 = -0.6f * a * a + 0.3f * b * b;
            }
        }
    }

    /** The same map from another start, from which it never enters a disc. */
    @Assume("0.5 <= x1 <= 0.7 && 0.5 <= x2 <= 0.7")
    @Invariant(bound = "0.25 - (x1 + 0.5)^2 - (x2 + 0.5)^2")
    @Invariant(avoid = "(x1 + 0.5)^2 + (x2 + 0.5)^2 <= 0.25")
    @Expect(
            value = PROVED,
            atLeast = -0.25,
            atMost = -0.235,
            provers = {"auto", "sos"})
    @Expect(
            value = PROVED,
            provers = {"auto", "sos"})
    static void avoidDisc(double x1, double x2) {
        while (true) {
            double a = x1;
            double b = x2;
            if (a * a + b * b <= 1) {
                x1 = a * a + b * b * b;
                x2 = a * a * a + b * b;
            } else {
                x1 = 0.5 * a * a * a + 0.4 * b * b;
                x2 = -0.6 * a * a + 0.3 * b * b;
            }
        }
    }
}
