package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

/** One group's part of an iterate: its cones, its multipliers λ, and the residual f + F y − A(X). */
final class GroupIterate {
    final Group group;
    final List<ScaledCone> cones;
    final double[] multipliers;
    final double[] residual;

    GroupIterate(Group group, List<ScaledCone> cones, double[] multipliers, double[] y) {
        this.group = group;
        this.cones = cones;
        this.multipliers = multipliers;
        this.residual = Vectors.add(group.couple(y), 1, group.constants);
        for (ScaledCone cone : cones) {
            Vectors.add(residual, -1, cone.values());
        }
    }

    /** A(M), for one scaled matrix M in each cone. */
    double[] apply(List<Matrix> matrices, Workers workers) {
        double[] sum = new double[residual.length];
        for (double[] term : workers.map(cones.size(), k -> cones.get(k).apply(matrices.get(k)))) {
            Vectors.add(sum, 1, term);
        }
        return sum;
    }

    /** A tile of the Schur matrix A Aᵀ, with its diagonal raised by this fraction. */
    Matrix schurTile(int row, int column, double shift) {
        Matrix tile = new Matrix(group.tiling.length(row), group.tiling.length(column));
        for (ScaledCone cone : cones) {
            cone.addSchur(tile, row, column);
        }
        for (int i = 0; row == column && i < tile.rows(); i++) {
            tile.set(i, i, tile.get(i, i) * (1 + shift));
        }
        return tile;
    }
}
