package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

/**
 * A step from an iterate, in its scaled coordinates: dy, dλ for each group, and dX and dS for each cone. Nothing in it
 * changes once it is made.
 */
final class Direction {
    final double[] unknowns;
    final List<double[]> multipliers;
    final List<List<Matrix>> primal;
    final List<List<Matrix>> dual;

    Direction(double[] unknowns, List<double[]> multipliers, List<List<Matrix>> primal, List<List<Matrix>> dual) {
        this.unknowns = unknowns;
        this.multipliers = multipliers;
        this.primal = primal;
        this.dual = dual;
    }

    Matrix dx(int group, int cone) {
        return primal.get(group).get(cone);
    }

    Matrix ds(int group, int cone) {
        return dual.get(group).get(cone);
    }

    /** Adds a change to dy, and a multiple of one to dλ, whose adjoint goes to dS and −dX. */
    Direction plus(double[] dy, double factor, List<double[]> change, List<List<Matrix>> adjoint, Workers workers) {
        int groups = change.size();
        return new Direction(
                Vectors.add(unknowns.clone(), 1, dy),
                workers.map(groups, i -> Vectors.add(multipliers.get(i).clone(), factor, change.get(i))),
                workers.map(groups, i -> sum(primal.get(i), -factor, adjoint.get(i), workers)),
                workers.map(groups, i -> sum(dual.get(i), factor, adjoint.get(i), workers)));
    }

    private static List<Matrix> sum(List<Matrix> first, double factor, List<Matrix> second, Workers workers) {
        return workers.map(first.size(), k -> first.get(k).copy().add(factor, second.get(k)));
    }
}
