package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.ParallelParts;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Finds how far a direction stays inside the cones, by Cholesky factorisations. Most cones take one, at the length that
 * the others allow. The lengths come from a fixed ladder, so the order of the cones doesn't matter.
 */
final class StepLength {
    private static final int RUNGS = 128;

    /** Rung k is exp(−SPACING·k²) of the longest length: within 1% of the next near the top, and 10⁻⁵ at the bottom. */
    private static final double SPACING = 7e-4;

    private StepLength() {}

    /** The longest length up to the limit, or zero. */
    static double longest(List<ScaledCone> cones, List<Matrix> direction, double limit, ParallelParts workers) {
        AtomicInteger rung = new AtomicInteger();
        List<Integer> unused = workers.map(
                cones.size(),
                k -> rung.accumulateAndGet(highest(cones.get(k), direction.get(k), limit, rung.get()), Math::max));
        return length(limit, rung.get());
    }

    /** The first rung, from this one on, that the cone admits. Few are far down, so the search gallops. */
    private static int highest(ScaledCone cone, Matrix direction, double limit, int from) {
        int refused = from - 1;
        int admitted = from;
        for (int stride = 4; admitted < RUNGS && !cone.admits(length(limit, admitted), direction); stride *= 4) {
            refused = admitted;
            admitted = Math.min(RUNGS, admitted + stride);
        }
        while (admitted - refused > 1) {
            int middle = (refused + admitted) / 2;
            if (cone.admits(length(limit, middle), direction)) {
                admitted = middle;
            } else {
                refused = middle;
            }
        }
        return admitted;
    }

    private static double length(double limit, int rung) {
        return rung == RUNGS ? 0 : limit * StrictMath.exp(-SPACING * rung * rung);
    }
}
