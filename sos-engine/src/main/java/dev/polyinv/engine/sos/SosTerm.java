package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableDoubleArray;

/**
 * One term of a solved identity: the multiplier times σ = Σ q², which is |Lᵀ t(z)|² for the basis t.
 *
 * @param roots the columns of L: each q, as its coefficients in the basis
 */
public record SosTerm(Multiplier multiplier, Basis basis, ImmutableList<ImmutableDoubleArray> roots) {
    /** σ at a point. */
    public double evaluate(double[] z) {
        double[] t = basis.evaluate(z);
        double sum = 0;
        for (ImmutableDoubleArray root : roots) {
            double q = 0;
            for (int i = 0; i < t.length; i++) {
                q += root.get(i) * t[i];
            }
            sum += q * q;
        }
        return sum;
    }
}
