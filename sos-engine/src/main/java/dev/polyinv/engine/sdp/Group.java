package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import java.util.Arrays;
import java.util.List;

/** The constraints A(X) = f + F y, where A adds up the terms of cones that no other group has. */
public final class Group {
    final List<Cone> cones;
    final double[] constants;
    final double scale;

    /** The unknowns that the group depends on. */
    final int[] unknowns;

    /** Their columns of F, one to a row. */
    final Matrix coupling;

    /**
     * Neither the cones nor f is copied or changed.
     *
     * @param scale errors in these constraints are multiplied by this before they are judged
     */
    public Group(List<Cone> cones, double[] constants, Matrix coupling, double scale) {
        this.cones = cones;
        this.constants = constants;
        this.scale = scale;
        Matrix columns = coupling.transposed();
        int[] used = new int[columns.rows()];
        int count = 0;
        for (int j = 0; j < used.length; j++) {
            if (Vectors.largest(columns.row(j)) != 0) {
                used[count++] = j;
            }
        }
        this.unknowns = Arrays.copyOf(used, count);
        this.coupling = columns.selectRows(unknowns);
    }

    /** The number of constraints. */
    int size() {
        return constants.length;
    }

    /** F y. */
    double[] couple(double[] y) {
        return coupling.transposedTimes(gather(y));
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
