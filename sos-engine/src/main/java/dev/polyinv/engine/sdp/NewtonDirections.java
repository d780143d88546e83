package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Finds Newton directions from one iterate. Given a target K for each cone, a direction solves
 *
 * <pre>
 * A(dX) − F dy = f + F y − A(X)      Σ Fᵀ dλ = c − Σ Fᵀ λ
 * dS = Aᵀ(dλ) + dθ I                 dX + dS = K
 * </pre>
 *
 * The last two hold by construction, and the first two up to the rounding in the factored system.
 */
final class NewtonDirections {
    /** Each costs about a tenth of an iteration. Only the last few iterations of a hard solve need any. */
    private static final int REFINEMENTS = 10;

    private final Iterate from;
    private final NewtonSystem system;
    private final ParallelParts workers;
    private final int cones;
    private final List<Matrix> slackChange;

    NewtonDirections(Iterate from, NewtonSystem system, double slackChange, ParallelParts workers) {
        this.from = from;
        this.system = system;
        this.workers = workers;
        this.cones = from.cones.size();
        this.slackChange = workers.map(cones, k -> from.cones.get(k).dualIdentity(slackChange));
    }

    /** The direction for the target of each cone, which must be a new matrix. */
    Direction towards(IntFunction<Matrix> target) {
        List<Matrix> primal = workers.map(cones, k -> target.apply(k).add(-1, slackChange.get(k)));
        NewtonSystem.Change change = system.solve(errors(primal), from.dualResidual);
        List<Matrix> dual = workers.map(cones, k -> {
            Matrix adjoint = from.cones.get(k).adjoint(change.multipliers);
            primal.get(k).add(-1, adjoint);
            return adjoint.add(1, slackChange.get(k));
        });
        return new Direction(change.unknowns, change.multipliers, primal, dual);
    }

    /**
     * The direction with the least error in the constraints that a few steps of conjugate gradients find. Near the
     * optimum the factored system is only roughly the true one, so it serves as their preconditioner.
     */
    Direction refined(Direction rough, double tolerance) {
        Direction best = rough;
        double leastError = Double.POSITIVE_INFINITY;
        Direction current = rough;
        ConjugateGradients search = new ConjugateGradients();
        for (int step = 0; ; step++) {
            List<double[]> errors = uncoupled(errors(current.primal), current.unknowns);
            double error = from.largest(errors);
            if (error < leastError) {
                best = current;
                leastError = error;
            }
            if (!(error > tolerance) || step == REFINEMENTS) {
                return best;
            }
            current = search.improve(current, errors);
        }
    }

    /** On dλ, among the changes that keep Σ Fᵀ dλ as it is. */
    private final class ConjugateGradients {
        private List<double[]> last = List.of();
        private double lastEnergy;

        Direction improve(Direction current, List<double[]> errors) {
            NewtonSystem.Change change = system.solve(errors, new double[from.unknowns.length]);
            double energy = Vectors.dot(uncoupled(errors, change.unknowns), change.multipliers);
            last = last.isEmpty() ? change.multipliers : Vectors.sums(change.multipliers, energy / lastEnergy, last);
            lastEnergy = energy;
            List<Matrix> adjoint = workers.map(cones, k -> from.cones.get(k).adjoint(last));
            double curvature = 0;
            for (Matrix each : adjoint) {
                curvature += each.dot(each);
            }
            return current.plus(change.unknowns, curvature > 0 ? energy / curvature : 0, last, adjoint);
        }
    }

    /** A(dX) − (f + F y − A(X)), for each group. */
    private List<double[]> errors(List<Matrix> primal) {
        List<double[]> terms = workers.map(cones, k -> from.cones.get(k).apply(primal.get(k)));
        List<double[]> errors = new ArrayList<>();
        for (double[] residual : from.residuals) {
            errors.add(Vectors.scaled(-1, residual));
        }
        for (int k = 0; k < cones; k++) {
            Vectors.add(errors.get(from.cones.get(k).group), 1, terms.get(k));
        }
        return errors;
    }

    /** Subtracts F dy from each group's errors, in place. */
    private List<double[]> uncoupled(List<double[]> errors, double[] dy) {
        return workers.map(
                errors.size(),
                i -> Vectors.add(errors.get(i), -1, from.groups.get(i).couple(dy)));
    }
}
