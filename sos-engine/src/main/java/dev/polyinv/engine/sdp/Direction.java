package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

/**
 * A Newton direction from an iterate, in its scaled coordinates. Given targets K, it solves
 *
 * <pre>
 * A(dX) − F dy = f + F y − A(X)      Σ Fᵀ dλ = c − Σ Fᵀ λ
 * dS = Aᵀ(dλ) + dθ I                 dX + dS = K
 * </pre>
 *
 * The last two hold at all times; each correction reduces the error in the first two.
 */
final class Direction {
    private final Iterate from;
    private final NewtonSystem system;
    private final Workers workers;
    private List<double[]> errors;

    final double[] unknowns;
    final List<double[]> multipliers;
    final List<List<Matrix>> primal;
    final List<List<Matrix>> dual;

    /** Takes over the targets, and leaves dθ I as it is. */
    Direction(
            Iterate from,
            NewtonSystem system,
            List<List<Matrix>> targets,
            List<List<Matrix>> slackChange,
            Workers workers) {
        int groups = from.groups.size();
        this.from = from;
        this.system = system;
        this.workers = workers;
        this.unknowns = new double[from.unknowns.length];
        this.multipliers = workers.map(groups, i -> new double[from.groups.get(i).multipliers.length]);
        this.dual =
                from.eachCone(workers, (cone, i, k) -> slackChange.get(i).get(k).copy());
        this.primal = from.eachCone(
                workers,
                (cone, i, k) -> targets.get(i).get(k).add(-1, slackChange.get(i).get(k)));
        this.errors = List.of();
        measure();
        correct();
    }

    /** Corrects until the constraints' error is within the tolerance, or stops shrinking. */
    void refine(double tolerance, int corrections) {
        double previous = Double.POSITIVE_INFINITY;
        for (int i = 0; i < corrections; i++) {
            double error = measure();
            if (error <= tolerance || !(error < previous)) {
                return;
            }
            previous = error;
            correct();
        }
    }

    private double measure() {
        errors = workers.map(from.groups.size(), i -> {
            GroupIterate part = from.groups.get(i);
            double[] error = Vectors.add(part.apply(primal.get(i)), -1, part.residual);
            return Vectors.add(error, -1, part.group.couple(unknowns));
        });
        double largest = 0;
        for (int i = 0; i < errors.size(); i++) {
            largest = Math.max(largest, from.groups.get(i).group.scale * Vectors.largest(errors.get(i)));
        }
        return largest;
    }

    private void correct() {
        double[] dualError = from.dualResidual.clone();
        for (int i = 0; i < from.groups.size(); i++) {
            from.groups.get(i).group.subtractCoupled(dualError, multipliers.get(i));
        }
        NewtonSystem.Change change = system.solve(errors, dualError);
        Vectors.add(unknowns, 1, change.unknowns);
        workers.forEach(from.groups.size(), i -> {
            Vectors.add(multipliers.get(i), 1, change.multipliers.get(i));
            List<Matrix> adjoint = from.groups.get(i).adjoint(change.multipliers.get(i), workers);
            for (int k = 0; k < adjoint.size(); k++) {
                dual.get(i).get(k).add(1, adjoint.get(k));
                primal.get(i).get(k).add(-1, adjoint.get(k));
            }
        });
    }
}
