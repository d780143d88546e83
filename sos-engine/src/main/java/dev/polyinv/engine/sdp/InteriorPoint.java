package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Workers;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** Minimises c·y over free y and positive semidefinite X, subject to the constraints of every {@link Group}. */
public final class InteriorPoint {
    /**
     * The objective gains the mean eigenvalue of X, times this share of the goal's gap. That keeps X bounded where
     * the constraints do not, as for a region with no interior.
     */
    private static final double TRACE_PENALTY = 0.01;

    private InteriorPoint() {}

    /** Why a solve stopped, and the best iterate that met the goal's residual. */
    public record Result(Outcome outcome, Optional<Solution> best, int iterations) {}

    public static Result minimise(double[] costs, List<Group> groups, Goal goal, Workers workers) {
        Progress progress = new Progress(goal, Iterate.magnitude(groups));
        Outcome outcome;
        try {
            outcome = iterate(costs, groups, goal, progress, workers);
        } catch (Breakdown rounding) {
            outcome = Outcome.STALLED;
        } catch (CancellationException deadline) {
            outcome = Outcome.OUT_OF_TIME;
        }
        return new Result(outcome, progress.best(), progress.iterations());
    }

    private static Outcome iterate(double[] costs, List<Group> groups, Goal goal, Progress progress, Workers workers) {
        Iterate at = Iterate.start(costs, groups, workers);
        double finalSlack = TRACE_PENALTY * goal.gap() / Math.max(1, at.order);
        PredictorCorrector steps = new PredictorCorrector(groups.size(), goal, finalSlack, workers);
        while (true) {
            Optional<Outcome> stop = progress.judge(at);
            if (stop.isPresent()) {
                return stop.get();
            }
            at = steps.next(at);
        }
    }
}
