package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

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
final class Directions {
    /** Each costs about a tenth of an iteration. Only the last few iterations of a hard solve need any. */
    private static final int REFINEMENTS = 10;

    private final Iterate from;
    private final NewtonSystem system;
    private final Workers workers;
    private final List<List<Matrix>> slackChange;

    Directions(Iterate from, NewtonSystem system, double slackChange, Workers workers) {
        this.from = from;
        this.system = system;
        this.workers = workers;
        this.slackChange =
                from.eachCone(workers, (cone, i, k) -> cone.dualIdentity().scale(slackChange));
    }

    Direction towards(Iterate.ConeFunction<Matrix> target) {
        Direction start = new Direction(
                new double[from.unknowns.length],
                workers.map(from.groups.size(), i -> new double[from.groups.get(i).multipliers.length]),
                from.eachCone(
                        workers,
                        (cone, i, k) -> target.apply(cone, i, k)
                                .add(-1, slackChange.get(i).get(k))),
                slackChange);
        NewtonSystem.Change change = system.solve(errors(start), from.dualResidual);
        return start.plus(change.unknowns, 1, change.multipliers, adjoint(change.multipliers), workers);
    }

    /**
     * The direction with the least error in the constraints that a few steps of conjugate gradients find. Near the
     * optimum the factored system is only roughly the true one, so it serves as their preconditioner.
     */
    Direction refined(Direction rough, double tolerance) {
        Direction best = rough;
        double leastError = Double.POSITIVE_INFINITY;
        Direction current = rough;
        Search search = new Search();
        for (int step = 0; ; step++) {
            List<double[]> errors = errors(current);
            double error = largest(errors);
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

    /** Conjugate gradients on dλ, among the changes that keep Σ Fᵀ dλ as it is. */
    private final class Search {
        private List<double[]> last = List.of();
        private double lastEnergy;

        Direction improve(Direction current, List<double[]> errors) {
            NewtonSystem.Change change = system.solve(errors, new double[from.unknowns.length]);
            double energy = 0;
            for (int i = 0; i < errors.size(); i++) {
                Vectors.add(errors.get(i), -1, from.groups.get(i).group.couple(change.unknowns));
                energy += Vectors.dot(errors.get(i), change.multipliers.get(i));
            }
            for (int i = 0; i < last.size(); i++) {
                Vectors.add(change.multipliers.get(i), energy / lastEnergy, last.get(i));
            }
            last = change.multipliers;
            lastEnergy = energy;
            List<List<Matrix>> adjoint = adjoint(last);
            double curvature = adjoint.stream()
                    .flatMap(List::stream)
                    .mapToDouble(m -> m.dot(m))
                    .sum();
            return current.plus(change.unknowns, curvature > 0 ? energy / curvature : 0, last, adjoint, workers);
        }
    }

    /** A(dX) − F dy − (f + F y − A(X)), for each group. */
    private List<double[]> errors(Direction direction) {
        return workers.map(from.groups.size(), i -> {
            GroupIterate part = from.groups.get(i);
            double[] error = Vectors.add(part.apply(direction.primal.get(i), workers), -1, part.residual);
            return Vectors.add(error, -1, part.group.couple(direction.unknowns));
        });
    }

    private double largest(List<double[]> errors) {
        double largest = 0;
        for (int i = 0; i < errors.size(); i++) {
            largest = Math.max(largest, from.groups.get(i).group.scale * Vectors.largest(errors.get(i)));
        }
        return largest;
    }

    private List<List<Matrix>> adjoint(List<double[]> change) {
        return from.eachCone(workers, (cone, i, k) -> cone.adjoint(change.get(i)));
    }
}
