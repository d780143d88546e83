package dev.polyinv.engine.sdp;

/**
 * When a solve may stop.
 *
 * @param residual an iterate counts as a solution only if no constraint is off by more
 * @param gap stop when the objective is within gap·(1 + |objective|) of optimal
 * @param target stop at the first solution whose objective is at most this
 * @param cutoff give up once the optimum is known to exceed this
 */
public record StoppingRule(double residual, double gap, double target, double cutoff) {
    /** The optimum, about as accurately as double precision allows on these programs. */
    public static final StoppingRule OPTIMUM =
            new StoppingRule(1e-8, 1e-7, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public StoppingRule withResidual(double value) {
        return new StoppingRule(value, gap, target, cutoff);
    }

    public StoppingRule withGap(double value) {
        return new StoppingRule(residual, value, target, cutoff);
    }

    public StoppingRule withTarget(double value) {
        return new StoppingRule(residual, gap, value, cutoff);
    }

    public StoppingRule withCutoff(double value) {
        return new StoppingRule(residual, gap, target, value);
    }
}
