package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Tiling;
import dev.polyinv.engine.linear.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** The constraints A(X) = f + F y, where A adds up the terms of cones that no other group has. */
public final class Group {
    final List<Cone> cones;
    final Tiling tiling;
    final double[] constants;
    final double scale;

    /** The unknowns that the group depends on. */
    final int[] unknowns;

    /** The largest entry in each of their columns of F. */
    final double[] columnSizes;

    /** Their columns of F, split by the tiling. */
    final List<Matrix> coupling;

    /**
     * Neither the cones nor f is copied or changed.
     *
     * @param scale errors in these constraints are multiplied by this before they are judged
     */
    public Group(List<Cone> cones, double[] constants, Matrix coupling, double scale) {
        this.cones = cones;
        this.tiling = new Tiling(constants.length);
        this.constants = constants;
        this.scale = scale;
        Matrix columns = coupling.transposed();
        double[] sizes = IntStream.range(0, columns.rows())
                .mapToDouble(j -> Vectors.largest(columns.row(j)))
                .toArray();
        this.unknowns =
                IntStream.range(0, sizes.length).filter(j -> sizes[j] != 0).toArray();
        this.columnSizes = gather(sizes);
        this.coupling = tiling.split(columns.selectRows(unknowns).transposed());
    }

    /** F y. */
    double[] couple(double[] y) {
        double[] own = gather(y);
        double[] result = new double[tiling.size()];
        for (int tile = 0; tile < tiling.count(); tile++) {
            System.arraycopy(coupling.get(tile).times(own), 0, result, tiling.start(tile), tiling.length(tile));
        }
        return result;
    }

    /** Subtracts Fᵀ λ from a vector over all the unknowns. */
    void subtractCoupled(double[] target, double[] multipliers) {
        for (int tile = 0; tile < tiling.count(); tile++) {
            scatter(target, -1, coupling.get(tile).transposedTimes(tiling.slice(multipliers, tile)));
        }
    }

    /** The entries for this group's unknowns. */
    double[] gather(double[] all) {
        double[] own = new double[unknowns.length];
        for (int j = 0; j < own.length; j++) {
            own[j] = all[unknowns[j]];
        }
        return own;
    }

    /** Adds a multiple of a vector over this group's unknowns to one over all. */
    void scatter(double[] all, double factor, double[] own) {
        for (int j = 0; j < own.length; j++) {
            all[unknowns[j]] += factor * own[j];
        }
    }
}
