package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;

/** How one positive semidefinite matrix X enters a group: constraint i gains sign[i] · v[i]ᵀ X v[i]. */
public final class Cone {
    final Matrix vectors;
    final double[] signs;

    /**
     * Neither argument is copied or changed.
     *
     * @param vectors the rows v[i]. They should have orthogonal columns, and lengths near one.
     * @param signs +1 or −1 for each row
     */
    public Cone(Matrix vectors, double[] signs) {
        this.vectors = vectors;
        this.signs = signs;
    }

    /** The order of X. */
    int order() {
        return vectors.columns();
    }
}
