package dev.polyinv.engine.linear;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrt_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpstrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.blas_set_num_threads;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import com.google.common.primitives.ImmutableIntArray;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Kernels on OpenBLAS, held to one thread: its own threads spin, which ruins it on busy cores. LAPACK reads a matrix
 * by columns, so it sees the transpose, and its upper triangle is our lower.
 */
final class OpenBlasKernels implements Kernels {
    private static final byte UPPER = 'U';
    private static final byte WITH_VECTORS = 'V';

    /** The columns that a QR decomposition reflects at once. */
    private static final int REFLECTIONS = 32;

    OpenBlasKernels() {
        cholesky(Matrix.identity(1)); // Links the library, so that a failure to do so shows here.
        blas_set_num_threads(1);
    }

    @Override
    public String description() {
        return "OpenBLAS";
    }

    @Override
    public Matrix product(Matrix a, Matrix b) {
        return read(product(1, a, b, 0), new Matrix(a.rows, b.rows));
    }

    @Override
    public Matrix gram(Matrix a) {
        return read(gram(1, a, 0), new Matrix(a.rows, a.rows)).mirrorLower();
    }

    @Override
    public void subtractProducts(Matrix c, List<Matrix> a, List<Matrix> b) {
        if (!a.isEmpty()) {
            DoubleBuffer sum = Staging.RESULT.copy(c);
            for (int k = 0; k < a.size(); k++) {
                product(-1, a.get(k), b.get(k), 1);
            }
            read(sum, c);
        }
    }

    @Override
    public void subtractGrams(Matrix c, List<Matrix> a) {
        if (!a.isEmpty()) {
            DoubleBuffer sum = Staging.RESULT.copy(c);
            a.forEach(each -> gram(-1, each, 1));
            read(sum, c);
        }
    }

    @Override
    public void addSquaredProduct(Matrix c, Matrix a, double[] rowSigns, Matrix b, double[] columnSigns) {
        DoubleBuffer products = product(1, a, b, 0);
        double[] row = new double[c.columns];
        for (int i = 0; i < c.rows; i++) {
            products.get(i * c.columns, row);
            c.addSquares(i, c.columns, rowSigns[i], columnSigns, row);
        }
    }

    @Override
    public void addSquaredGram(Matrix c, Matrix a, double[] signs) {
        DoubleBuffer products = gram(1, a, 0);
        double[] row = new double[c.columns];
        for (int i = 0; i < c.rows; i++) {
            products.get(i * c.columns, row, 0, i + 1);
            c.addSquares(i, i + 1, signs[i], signs, row);
        }
    }

    /** The rows of each sign give one symmetric update, at half the cost of a general product. */
    @Override
    public Matrix weightedGram(List<Matrix> panels, double[] weights) {
        int n = panels.get(0).columns;
        Matrix c = new Matrix(n, n);
        DoubleBuffer sum = Staging.RESULT.copy(c);
        double[] row = new double[n];
        int next = 0;
        for (Matrix panel : panels) {
            DoubleBuffer positive = Staging.LEFT.room(panel.data.length).slice();
            DoubleBuffer negative = Staging.RIGHT.room(panel.data.length).slice();
            for (int i = 0; i < panel.rows; i++, next++) {
                panel.scaledRow(i, Math.sqrt(Math.abs(weights[next])), row);
                (weights[next] < 0 ? negative : positive).put(row);
            }
            addColumnGram(sum, n, 1, positive.flip());
            addColumnGram(sum, n, -1, negative.flip());
        }
        return read(sum, c).mirrorLower();
    }

    private static void addColumnGram(DoubleBuffer sum, int n, double sign, DoubleBuffer rows) {
        if (rows.hasRemaining()) {
            cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, n, rows.limit() / n, sign, rows, n, 1, sum, n);
        }
    }

    /** With T the lower triangle of X and half its diagonal, aᵀ X a = 2 aᵀ T a. */
    @Override
    public double[] quadraticForms(Matrix a, Matrix x) {
        int n = a.columns;
        DoubleBuffer t = Staging.RIGHT.copy(x);
        for (int i = 0; i < n; i++) {
            t.put(i * n + i, x.get(i, i) / 2);
        }
        DoubleBuffer b = Staging.RESULT.copy(a);
        cblas_dtrmm(CblasRowMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, a.rows, n, 2, t, n, b, n);
        double[] forms = new double[a.rows];
        double[] row = new double[n];
        for (int i = 0; i < a.rows; i++) {
            b.get(i * n, row);
            forms[i] = a.rowTimes(i, row);
        }
        return forms;
    }

    /** Replaces the staged result C by factor · A Bᵀ + kept · C. */
    private static DoubleBuffer product(double factor, Matrix a, Matrix b, double kept) {
        int m = a.rows;
        int n = b.rows;
        int k = a.columns;
        DoubleBuffer left = Staging.LEFT.copy(a);
        DoubleBuffer right = Staging.RIGHT.copy(b);
        DoubleBuffer c = Staging.RESULT.room(m * n);
        int in = stride(k);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, n, k, factor, left, in, right, in, kept, c, stride(n));
        return c;
    }

    /** Replaces the lower triangle of the staged result C by that of factor · A Aᵀ + kept · C. */
    private static DoubleBuffer gram(double factor, Matrix a, double kept) {
        int n = a.rows;
        int k = a.columns;
        DoubleBuffer left = Staging.LEFT.copy(a);
        DoubleBuffer c = Staging.RESULT.room(n * n);
        cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, n, k, factor, left, stride(k), kept, c, stride(n));
        return c;
    }

    /** BLAS refuses a stride of zero, even for an empty matrix. */
    private static int stride(int columns) {
        return Math.max(1, columns);
    }

    private static Matrix read(DoubleBuffer staged, Matrix target) {
        staged.get(0, target.data);
        return target;
    }

    @Override
    public boolean cholesky(Matrix a) {
        boolean definite = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, a.rows, a.data, a.rows) == 0;
        a.keepLower();
        return definite && a.get(a.rows - 1, a.rows - 1) > 0; // OpenBLAS lets NaN through to the last pivot.
    }

    @Override
    public Optional<Pivoting> pivot(Matrix a, int count, double floor) {
        int n = a.rows;
        int[] order = new int[n];
        int[] rank = new int[1];
        LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, UPPER, n, a.data, n, order, rank, floor, new double[2 * n]);
        if (rank[0] < count) {
            return Optional.empty();
        }
        ImmutableIntArray rows =
                ImmutableIntArray.copyOf(Arrays.stream(order, 0, count).map(fromOne -> fromOne - 1));
        return Optional.of(new Pivoting(rows, lowerCorner(a.data, n, count)));
    }

    /** The lower triangle of the first rows of a matrix with this many columns. */
    private static Matrix lowerCorner(double[] data, int columns, int order) {
        Matrix lower = new Matrix(order, order);
        for (int i = 0; i < order; i++) {
            System.arraycopy(data, i * columns, lower.data, i * order, Math.min(i + 1, columns));
        }
        return lower;
    }

    @Override
    public void solveRows(Matrix b, Matrix lower) {
        int n = lower.rows;
        if (b.data.length > 0) {
            DoubleBuffer l = Staging.RIGHT.copy(lower);
            DoubleBuffer x = Staging.RESULT.copy(b);
            cblas_dtrsm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, b.rows, n, 1, l, n, x, n);
            read(x, b);
        }
    }

    @Override
    public Matrix gramFactor(Matrix a) {
        double[] packed = a.data.clone();
        int block = Math.min(REFLECTIONS, Math.min(a.rows, a.columns));
        if (block > 0) {
            double[] reflections = new double[block * a.rows];
            double[] work = new double[block * a.rows];
            LAPACKE_dgeqrt_work(
                    LAPACK_COL_MAJOR, a.columns, a.rows, block, packed, a.columns, reflections, block, work);
        }
        return lowerCorner(packed, a.columns, a.rows);
    }

    @Override
    public double[] eigen(Matrix a) {
        double[] values = new double[a.rows];
        int failure = LAPACKE_dsyevd(LAPACK_COL_MAJOR, WITH_VECTORS, UPPER, a.rows, a.data, a.rows, values);
        return failure == 0 ? values : Vectors.filled(a.rows, Double.NaN);
    }
}
