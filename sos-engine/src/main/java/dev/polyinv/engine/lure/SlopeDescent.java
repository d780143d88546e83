package dev.polyinv.engine.lure;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.LureFact.Schedule;
import dev.polyinv.engine.lure.LureAdjoint.Outcome;
import dev.polyinv.polynomial.Interval;
import java.util.Arrays;

/** The slopes for one end of one claim. They are kept from round to round, and improved by Adam's method. */
final class SlopeDescent {
    /** Steps are added until the rest of the past matters by this share of the claim's range. */
    private static final double FADED = 1e-4;

    private static final int LEAST_STEPS = 16;
    private static final int MAX_STEPS = 1 << 17;

    /** A longer schedule holds each row of slopes for several steps. */
    private static final int MAX_ROWS = 256;

    /** How much of the gradient's running mean, and of its square's, one iteration keeps. */
    private static final double MOMENTUM = 0.7;

    private static final double MEMORY = 0.9;

    /** The last stride of a descent, as a share of the first. */
    private static final double LAST_STRIDE = 0.1;

    private final int claim;
    private final int sign;
    private int steps = LEAST_STEPS;
    private int hold = 1;
    private double[] slopes = {};
    private double value = Double.POSITIVE_INFINITY;

    SlopeDescent(int claim, int sign) {
        this.claim = claim;
        this.sign = sign;
    }

    /** The bound on the claim's number times the sign, on the system that was last used. */
    double value() {
        return value;
    }

    Schedule schedule() {
        return new Schedule(steps, hold, ImmutableDoubleArray.copyOf(slopes));
    }

    /** Takes the other end's slopes, and tells whether they do as well here, as they do in a symmetric loop. */
    boolean mirror(SlopeDescent other, LureAdjoint adjoint) {
        double mirrored = adjoint.backward(claim, sign, other.steps, other.hold, other.slopes)
                .value();
        if (!(Math.abs(mirrored - other.value) <= FADED * Math.abs(mirrored))) {
            return false;
        }
        steps = other.steps;
        hold = other.hold;
        slopes = other.slopes.clone();
        value = mirrored;
        return true;
    }

    /** Adds steps, with each nonlinearity as its chord, until the past fades. It is false if it doesn't. */
    boolean lengthen(LureAdjoint adjoint, double scale) {
        while (true) {
            int width = adjoint.width();
            int known = slopes.length;
            slopes = Arrays.copyOf(slopes, steps / hold * width);
            for (int k = known; k < slopes.length; k++) {
                slopes[k] = adjoint.hull(k % width).chord;
            }
            Outcome outcome = evaluate(adjoint, slopes);
            value = outcome.value();
            if (outcome.fading() <= FADED * scale) {
                return Double.isFinite(value);
            } else if (steps >= MAX_STEPS || !(outcome.fading() < scale / FADED)) {
                return false;
            }
            steps *= 2;
            if (steps / hold > MAX_ROWS) {
                hold *= 2;
                double[] fine = slopes;
                slopes = new double[fine.length / 2];
                Arrays.setAll(slopes, k -> fine[k / width * 2 * width + k % width]);
            }
        }
    }

    /** What one iteration costs. */
    double work(LureAdjoint adjoint) {
        return 2 * steps * adjoint.stepWork();
    }

    /** @param stride how far a slope first moves in one iteration, as a share of its range */
    void descend(LureAdjoint adjoint, int iterations, double stride) {
        double[] trial = slopes.clone();
        double[] mean = new double[trial.length];
        double[] square = new double[trial.length];
        for (int iteration = 1; iteration <= iterations; iteration++) {
            double reached = evaluate(adjoint, trial).value();
            if (reached < value) {
                value = reached;
                slopes = trial.clone();
            } else if (Double.isInfinite(reached)) {
                return;
            }
            double[] gradient = adjoint.gradient(claim, hold, trial);
            double length = stride
                    * StrictMath.pow(LAST_STRIDE, (double) iteration / iterations)
                    * Math.sqrt(1 - StrictMath.pow(MEMORY, iteration))
                    / (1 - StrictMath.pow(MOMENTUM, iteration));
            for (int k = 0; k < trial.length; k++) {
                mean[k] += (1 - MOMENTUM) * (gradient[k] - mean[k]);
                square[k] += (1 - MEMORY) * (gradient[k] * gradient[k] - square[k]);
                Interval range = adjoint.hull(k % adjoint.width()).slopes;
                double moved = square[k] > 0
                        ? trial[k] - length * (range.hi() - range.lo()) * mean[k] / Math.sqrt(square[k])
                        : trial[k];
                trial[k] = Math.max(range.lo(), Math.min(range.hi(), moved));
            }
        }
    }

    private Outcome evaluate(LureAdjoint adjoint, double[] trial) {
        return adjoint.backward(claim, sign, steps, hold, trial);
    }
}
