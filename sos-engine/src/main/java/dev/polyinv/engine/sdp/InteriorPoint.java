package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.ParallelParts;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Minimises c·y over free y and positive semidefinite X, subject to the constraints of every {@link Group}. */
public final class InteriorPoint {
    /**
     * The objective gains the mean eigenvalue of X, times this share of the goal's gap. That keeps X bounded where
     * the constraints do not, as for a region with no interior.
     */
    private static final double TRACE_PENALTY = 0.01;

    /** A start as large as the program's own numbers takes the fewest iterations. */
    private static final double FIRST_START = 1;

    /** A start far smaller than the solution makes no headway, so a solve that stalls so tries this one. */
    private static final double SECOND_START = 1e4;

    private InteriorPoint() {}

    /** Why a solve stopped, and the best iterate that met the goal's residual. */
    public record Result(Termination outcome, Optional<Solution> best, int iterations) {}

    /** Asks for leave before each iteration, and ends with {@link Termination#OUT_OF_TIME} if it gets none. */
    public static Result minimise(
            double[] costs, List<Group> groups, StoppingRule goal, ParallelParts workers, BooleanSupplier leave) {
        ConvergenceMonitor first = run(costs, groups, goal, FIRST_START, workers, leave);
        if (!first.jammed()) {
            return new Result(first.outcome(), first.best(), first.iterations());
        }
        ConvergenceMonitor second = run(costs, groups, goal, SECOND_START, workers, leave);
        Optional<Solution> best = Stream.concat(first.best().stream(), second.best().stream())
                .min(Comparator.comparingDouble(Solution::objective));
        return new Result(second.outcome(), best, first.iterations() + second.iterations());
    }

    private static ConvergenceMonitor run(
            double[] costs,
            List<Group> groups,
            StoppingRule goal,
            double start,
            ParallelParts workers,
            BooleanSupplier leave) {
        ConvergenceMonitor progress = new ConvergenceMonitor(goal, Iterate.magnitude(groups));
        try (Arena arena = new Arena(workers.kernels())) {
            Iterate at = Iterate.start(costs, groups, start, arena, workers);
            double finalSlack = TRACE_PENALTY * goal.gap() / Math.max(1, at.order);
            PredictorCorrector steps =
                    new PredictorCorrector(new NewtonSystem(at, arena, workers), goal, finalSlack, workers);
            while (progress.continuesFrom(at)) {
                if (!leave.getAsBoolean()) {
                    throw new CancellationException();
                }
                at = steps.next(at);
            }
        } catch (Breakdown rounding) {
            progress.stop(Termination.STALLED);
        } catch (CancellationException deadline) {
            progress.stop(Termination.OUT_OF_TIME);
        }
        return progress;
    }
}
