package dev.polyinv.engine.linear;

import com.google.common.primitives.ImmutableIntArray;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.ojalgo.array.operation.AXPY;
import org.ojalgo.array.operation.DOT;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.RawStore;

/**
 * Kernels on ojAlgo's vector operations and eigensolver. Its own products and factorisations are avoided, because they
 * take no views, and start threads that the user's limit would not reach.
 */
final class OjAlgoKernels extends Kernels {
    @Override
    public String description() {
        return "ojAlgo, because OpenBLAS could not be loaded; large programs will be slower";
    }

    @Override
    Arena.Piece allocate(int length) {
        return new Arena.Piece(DoubleBuffer.allocate(length), () -> {});
    }

    @Override
    public void multiply(double factor, Panel a, Panel b, double kept, Panel c) {
        for (int i = 0; i < a.rows; i++) {
            multiplyRow(factor, a, b, kept, c, i, b.rows);
        }
    }

    @Override
    public void rowGram(double factor, Panel a, double kept, Panel c) {
        for (int i = 0; i < a.rows; i++) {
            multiplyRow(factor, a, a, kept, c, i, i + 1);
        }
    }

    private static void multiplyRow(double factor, Panel a, Panel b, double kept, Panel c, int i, int length) {
        for (int j = 0; j < length; j++) {
            set(c, i, j, factor * dot(a, i, b, j, a.columns) + (kept == 0 ? 0 : kept * get(c, i, j)));
        }
    }

    @Override
    public void addColumnGram(double factor, Panel a, Panel c) {
        rowGram(factor, a.copy().transposed(), 1, c);
    }

    @Override
    public void multiplyRows(Panel b, Panel lower) {
        multiply(1, b.copy(), lower.copy().keepLower().transposed(), 0, b);
    }

    @Override
    public void solveRows(Panel b, Panel lower) {
        for (int i = 0; i < b.rows; i++) {
            solveRow(b, i, lower, lower.rows);
        }
    }

    private static void solveRow(Panel b, int row, Panel lower, int length) {
        for (int j = 0; j < length; j++) {
            set(b, row, j, (get(b, row, j) - dot(b, row, lower, j, j)) / get(lower, j, j));
        }
    }

    @Override
    public void addImage(double factor, Panel a, boolean transposed, double[] x, double[] y) {
        for (int i = 0; i < a.rows; i++) {
            if (transposed) {
                AXPY.invoke(y, 0, factor * x[i], a.buffer.array(), start(a, i), 0, a.columns);
            } else {
                y[i] += factor * DOT.invoke(x, 0, a.buffer.array(), start(a, i), 0, a.columns);
            }
        }
    }

    @Override
    public void solve(Panel lower, boolean transposed, double[] x) {
        if (!transposed) {
            solveRow(new Panel(DoubleBuffer.wrap(x), 1, x.length, x.length), 0, lower, lower.rows);
            return;
        }
        for (int i = lower.rows - 1; i >= 0; i--) {
            x[i] /= get(lower, i, i);
            AXPY.invoke(x, 0, -x[i], lower.buffer.array(), start(lower, i), 0, i);
        }
    }

    @Override
    public boolean cholesky(Panel a) {
        for (int i = 0; i < a.rows; i++) {
            solveRow(a, i, a, i);
            double pivot = get(a, i, i) - dot(a, i, a, i, i);
            if (!(pivot > 0)) {
                return false;
            }
            set(a, i, i, Math.sqrt(pivot));
        }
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
                double entry = (i == best ? reduced : reduced - dot(lower, i, lower, best, j)) / root;
                lower.set(i, j, entry);
                a.set(i, i, a.get(i, i) - entry * entry);
            }
        }
        return Optional.of(new Pivoting(
                ImmutableIntArray.copyOf(pivots), lower.selectRows(pivots).keepLower()));
    }

    /** Modified Gram-Schmidt on the rows, whose triangular factor is as accurate as Householder's. */
    @Override
    public Matrix gramFactor(Matrix a) {
        Matrix lower = new Matrix(a.rows, a.rows);
        int n = a.columns;
        for (int j = 0; j < a.rows; j++) {
            double norm = Math.sqrt(dot(a, j, a, j, n));
            lower.set(j, j, norm);
            for (int i = j + 1; i < a.rows && norm > 0; i++) {
                lower.set(i, j, dot(a, i, a, j, n) / norm);
                AXPY.invoke(a.data, i * n, -lower.get(i, j) / norm, a.data, j * n, 0, n);
            }
        }
        return lower;
    }

    @Override
    public double[] eigen(Matrix a) {
        Eigenvalue<Double> decomposition = Eigenvalue.R064.make(a.rows, true);
        double[][] rows = new double[a.rows][];
        Arrays.setAll(rows, a.mirrorLower()::row);
        decomposition.decompose(RawStore.wrap(rows));
        MatrixStore<Double> vectors = decomposition.getV();
        MatrixStore<Double> diagonal = decomposition.getD();
        double[] values = new double[a.rows];
        for (int i = 0; i < a.rows; i++) {
            values[i] = diagonal.doubleValue(i, i);
            a.setRow(i, vectors.sliceColumn(i).toRawCopy1D());
        }
        return values;
    }

    private static double dot(Panel a, int i, Panel b, int j, int length) {
        return DOT.invoke(a.buffer.array(), start(a, i), b.buffer.array(), start(b, j), 0, length);
    }

    private static int start(Panel a, int row) {
        return a.buffer.arrayOffset() + row * a.stride;
    }

    private static double get(Panel a, int row, int column) {
        return a.buffer.get(row * a.stride + column);
    }

    private static void set(Panel a, int row, int column, double value) {
        a.buffer.put(row * a.stride + column, value);
    }
}
