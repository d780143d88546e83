package dev.polyinv.engine.linear;

import java.util.Arrays;
import org.ojalgo.array.operation.AXPY;
import org.ojalgo.array.operation.DOT;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.RawStore;

/**
 * Kernels on ojAlgo's vector operations and eigensolver. Its own matrix products are avoided, because they start
 * threads that the user's limit would not reach.
 */
final class OjAlgoKernels implements Kernels {
    @Override
    public String description() {
        return "ojAlgo";
    }

    @Override
    public void addProduct(Matrix c, double factor, Matrix a, Matrix b) {
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < b.rows; j++) {
                c.data[i * c.columns + j] += factor * rowProduct(a, i, b, j, a.columns);
            }
        }
    }

    @Override
    public Matrix gram(Matrix a) {
        return symmetricProduct(a, a);
    }

    @Override
    public Matrix weightedGram(Matrix a, double[] weights) {
        return symmetricProduct(a.transposed(), a.copy().scaleRows(weights).transposed());
    }

    private static Matrix symmetricProduct(Matrix a, Matrix b) {
        Matrix c = new Matrix(a.rows, a.rows);
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j <= i; j++) {
                c.set(i, j, rowProduct(a, i, b, j, a.columns));
            }
        }
        return c.mirrorLower();
    }

    @Override
    public double[] quadraticForms(Matrix a, Matrix x) {
        double[] forms = new double[a.rows];
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                forms[i] += a.get(i, j) * (2 * rowProduct(a, i, x, j, j) + a.get(i, j) * x.get(j, j));
            }
        }
        return forms;
    }

    @Override
    public boolean cholesky(Matrix a) {
        for (int i = 0; i < a.rows; i++) {
            solveRow(a, i, a, i);
            double pivot = a.get(i, i) - rowProduct(a, i, a, i, i);
            if (!(pivot > 0)) {
                return false;
            }
            a.set(i, i, Math.sqrt(pivot));
        }
        a.keepLower();
        return true;
    }

    @Override
    public void solveRows(Matrix b, Matrix lower) {
        for (int i = 0; i < b.rows; i++) {
            solveRow(b, i, lower, lower.rows);
        }
    }

    private static void solveRow(Matrix b, int row, Matrix lower, int length) {
        for (int j = 0; j < length; j++) {
            b.set(row, j, (b.get(row, j) - rowProduct(b, row, lower, j, j)) / lower.get(j, j));
        }
    }

    /** Modified Gram-Schmidt on the rows, whose triangular factor is as accurate as Householder's. */
    @Override
    public Matrix gramFactor(Matrix a) {
        Matrix q = a.copy();
        Matrix lower = new Matrix(a.rows, a.rows);
        int n = a.columns;
        for (int j = 0; j < a.rows; j++) {
            double norm = Math.sqrt(rowProduct(q, j, q, j, n));
            lower.set(j, j, norm);
            for (int i = j + 1; i < a.rows && norm > 0; i++) {
                lower.set(i, j, rowProduct(q, i, q, j, n) / norm);
                AXPY.invoke(q.data, i * n, -lower.get(i, j) / norm, q.data, j * n, 0, n);
            }
        }
        return lower;
    }

    @Override
    public double[] eigen(Matrix a) {
        Eigenvalue<Double> decomposition = Eigenvalue.R064.make(a.rows, true);
        double[][] rows = new double[a.rows][];
        Arrays.setAll(rows, a::row);
        decomposition.decompose(RawStore.wrap(rows));
        MatrixStore<Double> vectors = decomposition.getV();
        MatrixStore<Double> diagonal = decomposition.getD();
        double[] values = new double[a.rows];
        for (int i = 0; i < a.rows; i++) {
            values[i] = diagonal.doubleValue(i, i);
            for (int j = 0; j < a.rows; j++) {
                a.set(i, j, vectors.doubleValue(j, i));
            }
        }
        return values;
    }

    private static double rowProduct(Matrix a, int i, Matrix b, int j, int length) {
        return DOT.invoke(a.data, i * a.columns, b.data, j * b.columns, 0, length);
    }
}
