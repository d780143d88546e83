package dev.polyinv.engine.sos;

import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import dev.polyinv.engine.linear.Matrix;

/** The polynomials at some positions of a basis, which share one Gram matrix. */
record Block(Basis basis, ImmutableIntArray positions) {
    int size() {
        return positions.length();
    }

    /** Their values at each point, one point to a row. */
    Matrix evaluate(Matrix points) {
        Matrix values = new Matrix(points.rows(), size());
        for (int i = 0; i < points.rows(); i++) {
            double[] all = basis.evaluate(points.row(i));
            for (int j = 0; j < size(); j++) {
                values.set(i, j, all[positions.get(j)]);
            }
        }
        return values;
    }

    /** A combination of them, as coefficients in the whole basis. */
    ImmutableDoubleArray inBasis(double[] coefficients) {
        double[] all = new double[basis.size()];
        for (int j = 0; j < size(); j++) {
            all[positions.get(j)] = coefficients[j];
        }
        return ImmutableDoubleArray.copyOf(all);
    }
}
