package examples;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The paper's systems of three and four variables. */
public final class HigherDimensions {
    private HigherDimensions() {}

    @Assume("0.9 <= x1 <= 1.1 && 0 <= x2 <= 0.2 && 0 <= x3 <= 0.2")
    @Invariant(bound = "x1^2 + x2^2 + x3^2")
    @Expect(
            value = PROVED,
            atLeast = 1.29,
            atMost = 1.292,
            provers = {"auto", "sos"})
    static void three(double x1, double x2, double x3) {
        while (true) {
            double a = x1;
            double b = x2;
            double c = x3;
            if (a * a + b * b + c * c <= 1) {
                x1 = (0.8 * a * a + 1.4 * b - 0.5 * c * c) / 4;
                x2 = (1.3 * a + 0.5 * c * c) / 4;
                x3 = (1.4 * b + 0.8 * c * c) / 4;
            } else {
                x1 = (0.5 * a + 0.4 * b * b) / 4;
                x2 = (-0.6 * b * b + 0.3 * c * c) / 4;
                x3 = (0.5 * c + 0.4 * a * a) / 4;
            }
        }
    }

    @Assume("0.9 <= x1 <= 1.1 && 0 <= x2 <= 0.2 && 0 <= x3 <= 0.2 && 0 <= x4 <= 0.2")
    @Invariant(bound = "x1^2 + x2^2 + x3^2 + x4^2")
    @Expect(
            value = PROVED,
            atLeast = 1.33,
            atMost = 1.332,
            provers = {"auto", "sos"})
    static void four(double x1, double x2, double x3, double x4) {
        while (true) {
            double a = x1;
            double b = x2;
            double c = x3;
            double d = x4;
            if (a * a + b * b + c * c + d * d <= 1) {
                x1 = (0.8 * a * a + 1.4 * b - 0.5 * c * c) / 4;
                x2 = (1.3 * a + 0.5 * b * b - 0.8 * d * d) / 4;
                x3 = (0.8 * c * c + 1.4 * d) / 4;
                x4 = (1.3 * c + 0.5 * d * d) / 4;
            } else {
                x1 = (0.5 * a + 0.4 * b * b) / 4;
                x2 = (-0.6 * a * a + 0.3 * b * b) / 4;
                x3 = (0.5 * c + 0.4 * d * d) / 4;
                x4 = (-0.6 * c + 0.3 * d * d) / 4;
            }
        }
    }
}
