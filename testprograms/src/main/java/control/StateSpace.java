package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** All entries are positive, so a constant input is the worst, and the output tends to C (I - A)⁻¹ B = 7. */
final class StateSpace {
    private static final double[][] A = {{0.5, 0.25, 0}, {0, 0.5, 0.25}, {0, 0, 0.5}};
    private static final double[] B = {1, 1, 1};
    private static final double[] C = {2, 0, 0};

    private double[] x = new double[3];

    @Assume("-1 <= u <= 1")
    @Invariant(bound = "abs(result)")
    @Expect(value = PROVED, atLeast = 7, atMost = 7.007)
    double step(double u) {
        double[] next = new double[x.length];
        double y = 0;
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                next[i] += A[i][j] * x[j];
            }
            next[i] += B[i] * u;
            y += C[i] * x[i];
        }
        x = next;
        return y;
    }
}
