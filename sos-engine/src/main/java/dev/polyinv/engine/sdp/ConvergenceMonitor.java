package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Vectors;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Watches the iterates of one solve: keeps the last that meets the constraints, and says when to stop. */
final class ConvergenceMonitor {
    private static final int MOST_ITERATIONS = 100;

    /** A solve has stalled after this many iterations that halve neither residual nor gap, nor double the least size. */
    private static final int PATIENCE = 10;

    /** A solution this many times larger than the program's constants could not meet a residual in doubles. */
    private static final double LARGEST_SOLUTION = 1e7;

    /** The optimum is taken to be at most this many times larger than the iterate, to bound the objective below. */
    private static final double GROWTH = 10;

    /** Rounding does not stop a solve whose gap is still this share of the first. */
    private static final double JAMMED_GAP = 1e-3;

    /** The same, once only the residual fails: it is spoilt, or the gap is a share of what the goal allows. */
    private static final int FINAL_PATIENCE = 3;

    private static final double CLOSED = 0.25;

    /** An iterate whose residual is this many times the least so far, and not harmless, is spoilt by rounding. */
    private static final double SPOILT = 3;

    private static final double HARMLESS_RESIDUAL = 1e-6;

    private final StoppingRule goal;
    private final double magnitude;
    private @Nullable Solution best;
    private int iterations = -1;
    private Termination outcome = Termination.STALLED;
    private int lastGain;
    private double firstGap;
    private double leastResidual = Double.POSITIVE_INFINITY;
    private double residualToBeat = Double.POSITIVE_INFINITY;
    private double sizeToBeat = 1;
    private double gapToBeat = Double.POSITIVE_INFINITY;

    ConvergenceMonitor(StoppingRule goal, double magnitude) {
        this.goal = goal;
        this.magnitude = magnitude;
    }

    /** Takes note of an iterate, and says whether to go on. */
    boolean continuesFrom(Iterate at) {
        if (++iterations == 0) {
            firstGap = at.gap;
        }
        Optional<Termination> reason = judge(at);
        reason.ifPresent(this::stop);
        return reason.isEmpty();
    }

    void stop(Termination reason) {
        outcome = reason;
    }

    private Optional<Termination> judge(Iterate at) {
        leastResidual = Math.min(leastResidual, at.residual);
        boolean feasible = at.residual <= goal.residual() && !spoilt(at);
        if (feasible) {
            best = at.toSolution();
        }
        if (feasible && (at.objective() <= goal.target() || optimal(at))) {
            return Optional.of(Termination.SOLVED);
        }
        if (lowerBound(at) > goal.cutoff() || (best == null && leastSize(at) > LARGEST_SOLUTION)) {
            return Optional.of(Termination.INFEASIBLE);
        }
        return stalled(at) ? Optional.of(Termination.STALLED) : Optional.empty();
    }

    /** In exact arithmetic the residual never rises. */
    private boolean spoilt(Iterate at) {
        return at.residual > Math.max(SPOILT * leastResidual, HARMLESS_RESIDUAL);
    }

    private boolean optimal(Iterate at) {
        return at.gap + at.residualCost() + dualError(at) <= allowedGap(at);
    }

    private double allowedGap(Iterate at) {
        return goal.gap() * (1 + Math.abs(at.objective()));
    }

    /** Every solution has c·y ≥ −f·λ + (c − Fᵀλ)·y − θ trace X. */
    private static double lowerBound(Iterate at) {
        return at.dualObjective - GROWTH * (dualError(at) + at.slack * at.trace());
    }

    private static double dualError(Iterate at) {
        return Vectors.sumOfSizes(Vectors.product(at.dualResidual, at.unknowns));
    }

    /** Every solution has Fᵀλ·y + θ trace X ≥ −f·λ, so it is at least this many times larger than the constants. */
    private double leastSize(Iterate at) {
        double reach = Vectors.sumOfSizes(Vectors.add(at.costs.clone(), -1, at.dualResidual)) + at.slack * at.order;
        return at.dualObjective / (magnitude * reach);
    }

    private boolean stalled(Iterate at) {
        if (at.residual > goal.residual() && at.residual < residualToBeat) {
            residualToBeat = at.residual / 2;
            lastGain = iterations;
        }
        if (leastSize(at) > sizeToBeat) {
            sizeToBeat = 2 * leastSize(at);
            lastGain = iterations;
        }
        boolean closed = at.gap <= CLOSED * allowedGap(at);
        if (at.gap < gapToBeat && !closed) {
            gapToBeat = at.gap / 2;
            lastGain = iterations;
        }
        return iterations - lastGain >= (closed || spoilt(at) ? FINAL_PATIENCE : PATIENCE)
                || iterations >= MOST_ITERATIONS
                || Double.isNaN(at.residual);
    }

    /** Whether the solve stalled far from the optimum, so for some other reason than rounding. */
    boolean jammed() {
        return outcome == Termination.STALLED && gapToBeat > JAMMED_GAP * firstGap;
    }

    Termination outcome() {
        return outcome;
    }

    Optional<Solution> best() {
        return Optional.ofNullable(best);
    }

    int iterations() {
        return Math.max(0, iterations);
    }
}
