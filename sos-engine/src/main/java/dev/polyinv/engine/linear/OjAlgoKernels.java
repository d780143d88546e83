package dev.polyinv.engine.linear;

import com.google.common.primitives.ImmutableIntArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
    public Matrix product(Matrix a, Matrix b) {
        Matrix c = new Matrix(a.rows, b.rows);
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < b.rows; j++) {
                c.set(i, j, rowProduct(a, i, b, j, a.columns));
            }
        }
        return c;
    }

    @Override
    public Matrix gram(Matrix a) {
        return symmetricProduct(a, a);
    }

    @Override
    public void subtractProducts(Matrix c, List<Matrix> a, List<Matrix> b) {
        for (int k = 0; k < a.size(); k++) {
            c.add(-1, product(a.get(k), b.get(k)));
        }
    }

    @Override
    public void subtractGrams(Matrix c, List<Matrix> a) {
        a.forEach(each -> c.add(-1, gram(each)));
    }

    @Override
    public void addSquaredProduct(Matrix c, Matrix a, double[] rowSigns, Matrix b, double[] columnSigns) {
        for (int i = 0; i < a.rows; i++) {
            c.addSquares(i, b.rows, rowSigns[i], columnSigns, b.times(a.row(i)));
        }
    }

    @Override
    public void addSquaredGram(Matrix c, Matrix a, double[] signs) {
        double[] products = new double[a.rows];
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j <= i; j++) {
                products[j] = rowProduct(a, i, a, j, a.columns);
            }
            c.addSquares(i, i + 1, signs[i], signs, products);
        }
    }

    @Override
    public Matrix weightedGram(List<Matrix> panels, double[] weights) {
        Matrix a = Matrix.stack(panels);
        return symmetricProduct(a.transposed(), a.scaleRows(weights).transposed());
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
    public Optional<Pivoting> pivot(Matrix a, int count, double floor) {
        Matrix lower = new Matrix(a.rows, count);
        int[] pivots = new int[count];
        for (int j = 0; j < count; j++) {
            int best = 0;
            for (int i = 0; i < a.rows; i++) {
                best = a.get(i, i) > a.get(best, best) ? i : best;
            }
            if (!(a.get(best, best) > floor)) {
                return Optional.empty();
            }
            pivots[j] = best;
            double root = Math.sqrt(a.get(best, best));
            for (int i = 0; i < a.rows; i++) {
                double reduced = a.get(Math.max(i, best), Math.min(i, best));
                double entry = (i == best ? reduced : reduced - rowProduct(lower, i, lower, best, j)) / root;
                lower.set(i, j, entry);
                a.set(i, i, a.get(i, i) - entry * entry);
            }
        }
        return Optional.of(new Pivoting(
                ImmutableIntArray.copyOf(pivots), lower.selectRows(pivots).keepLower()));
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
