package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A step from an iterate, in its scaled coordinates: dy, dλ for each group, and dX and dS for each cone. Nothing in it
 * changes once it is made.
 */
final class Direction {
    final double[] unknowns;
    final List<double[]> multipliers;
    final List<Matrix> primal;
    final List<Matrix> dual;

    Direction(double[] unknowns, List<double[]> multipliers, List<Matrix> primal, List<Matrix> dual) {
        this.unknowns = unknowns;
        this.multipliers = multipliers;
        this.primal = primal;
        this.dual = dual;
    }

    /** Adds a change to dy, and a multiple of one to dλ, whose adjoint goes to dS and −dX. */
    Direction plus(double[] dy, double factor, List<double[]> change, List<Matrix> adjoint) {
        return new Direction(
                Vectors.add(unknowns.clone(), 1, dy),
                Vectors.sums(multipliers, factor, change),
                sums(primal, -factor, adjoint),
                sums(dual, factor, adjoint));
    }

    private static List<Matrix> sums(List<Matrix> first, double factor, List<Matrix> second) {
        List<Matrix> sums = new ArrayList<>();
        for (int k = 0; k < first.size(); k++) {
            sums.add(first.get(k).copy().add(factor, second.get(k)));
        }
        return sums;
    }
}
