package dev.polyinv.engine.split;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.spectrum.SpectralRadius;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Estimates, in microseconds, whether a case is narrow enough to be worth a prover's time. For x′ = (M ± R)x, the spread
 * R comes back through the filter multiplied by G = Σ|Mⁿ|, and a proof exists if the spectral radius of GR is below 1.
 */
final class LoopGain {
    /** The work for one impulse response, and for a step beside its products. One that hasn't died by then is endless. */
    private static final long MAX_WORK = 80 * Work.MILLISECOND;

    private static final double STEP = 16;

    private static final double DIED = 1e-4;

    private LoopGain() {}

    /** The greatest over all loops, among the variables that aren't yet known to be bounded. */
    static double of(Knowledge known) {
        double greatest = 0;
        for (Branch branch : known.system().branches()) {
            if (branch.from() != branch.to()) {
                continue;
            }
            Box proved = known.at(branch.from()).box();
            int[] open = IntStream.range(0, proved.dimension())
                    .filter(k -> !proved.side(k).isBounded() && !branch.keeps(k))
                    .toArray();
            Box states = Box.of(
                    proved.dimension(), k -> proved.side(k).isBounded() ? proved.side(k) : Interval.symmetric(1));
            for (Transition step : known.transitions(branch, states, Detail.RANGES_ONLY)) {
                greatest = Math.max(greatest, of(step, open, known.work()));
            }
        }
        return greatest;
    }

    private static double of(Transition step, int[] open, Work work) {
        double[][] middle = new double[open.length][open.length];
        double[][] spread = new double[open.length][open.length];
        for (int row = 0; row < open.length; row++) {
            Transition.Update update = step.updates().get(open[row]);
            for (int column = 0; column < open.length; column++) {
                Interval slope = update.value().derivative(open[column]).range(step.domain());
                if (!update.isFinite() || !slope.isBounded()) {
                    return Double.POSITIVE_INFINITY;
                }
                middle[row][column] = slope.midpoint();
                spread[row][column] = slope.radius();
            }
        }
        double[][] gains = new double[open.length][];
        Arrays.setAll(gains, source -> impulseSums(middle, source, work));
        // Row k of this is column k of GR.
        double[][] loop = new double[open.length][open.length];
        for (int source = 0; source < open.length; source++) {
            for (int k = 0; k < open.length; k++) {
                for (int row = 0; spread[source][k] != 0 && row < open.length; row++) {
                    loop[k][row] += gains[source][row] * spread[source][k];
                }
            }
        }
        double radius = SpectralRadius.of(loop);
        return Double.isNaN(radius) ? Double.POSITIVE_INFINITY : radius;
    }

    /** Column {@code source} of G. */
    private static double[] impulseSums(double[][] matrix, int source, Work work) {
        double[] state = new double[matrix.length];
        double[] sums = new double[matrix.length];
        state[source] = 1;
        double step = STEP + matrix.length * matrix.length;
        for (double spent = 0; spent < MAX_WORK; spent += step) {
            work.spend(step);
            double size = 0;
            for (int k = 0; k < state.length; k++) {
                sums[k] += Math.abs(state[k]);
                size += Math.abs(state[k]);
            }
            if (size < DIED || Double.isInfinite(size)) {
                return sums;
            }
            state = times(matrix, state);
        }
        Arrays.fill(sums, Double.POSITIVE_INFINITY);
        return sums;
    }

    private static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[vector.length];
        for (int row = 0; row < vector.length; row++) {
            for (int column = 0; column < vector.length; column++) {
                product[row] += matrix[row][column] * vector[column];
            }
        }
        return product;
    }
}
