package dev.polyinv.engine.linear;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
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

import java.util.Arrays;

/**
 * Kernels on OpenBLAS, held to one thread: its own threads spin, which ruins it on busy cores. LAPACK reads a matrix
 * by columns, so it sees the transpose, and its upper triangle is our lower.
 */
final class OpenBlasKernels implements Kernels {
    private static final byte UPPER = 'U';
    private static final byte WITH_VECTORS = 'V';

    OpenBlasKernels() {
        cholesky(Matrix.identity(1)); // Links the library, so that a failure to do so shows here.
        blas_set_num_threads(1);
    }

    @Override
    public String description() {
        return "OpenBLAS";
    }

    @Override
    public void addProduct(Matrix c, double factor, Matrix a, Matrix b) {
        int k = a.columns;
        if (k > 0 && c.data.length > 0) {
            cblas_dgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    CblasTrans,
                    c.rows,
                    c.columns,
                    k,
                    factor,
                    a.data,
                    k,
                    b.data,
                    k,
                    1,
                    c.data,
                    c.columns);
        }
    }

    @Override
    public Matrix gram(Matrix a) {
        Matrix c = new Matrix(a.rows, a.rows);
        if (a.data.length > 0) {
            cblas_dsyrk(
                    CblasRowMajor,
                    CblasLower,
                    CblasNoTrans,
                    a.rows,
                    a.columns,
                    1,
                    a.data,
                    a.columns,
                    1,
                    c.data,
                    a.rows);
        }
        return c.mirrorLower();
    }

    /** The rows of each sign give one symmetric update, at half the cost of a general product. */
    @Override
    public Matrix weightedGram(Matrix a, double[] weights) {
        int n = a.columns;
        Matrix c = new Matrix(n, n);
        for (int sign = -1; sign <= 1; sign += 2) {
            int[] rows = new int[a.rows];
            double[] roots = new double[a.rows];
            int count = 0;
            for (int i = 0; i < a.rows; i++) {
                if ((weights[i] < 0) == (sign < 0)) {
                    rows[count] = i;
                    roots[count++] = Math.sqrt(Math.abs(weights[i]));
                }
            }
            if (count > 0) {
                Matrix part = a.selectRows(Arrays.copyOf(rows, count)).scaleRows(roots);
                cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, n, count, sign, part.data, n, 1, c.data, n);
            }
        }
        return c.mirrorLower();
    }

    /** With T the lower triangle of X and half its diagonal, aᵀ X a = 2 aᵀ T a. */
    @Override
    public double[] quadraticForms(Matrix a, Matrix x) {
        int n = a.columns;
        Matrix triangle = x.copy();
        for (int i = 0; i < n; i++) {
            triangle.set(i, i, x.get(i, i) / 2);
        }
        Matrix b = a.copy();
        cblas_dtrmm(
                CblasRowMajor,
                CblasRight,
                CblasLower,
                CblasNoTrans,
                CblasNonUnit,
                a.rows,
                n,
                2,
                triangle.data,
                n,
                b.data,
                n);
        return a.rowProducts(b);
    }

    @Override
    public boolean cholesky(Matrix a) {
        boolean definite = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, a.rows, a.data, a.rows) == 0;
        a.keepLower();
        return definite && a.get(a.rows - 1, a.rows - 1) > 0; // OpenBLAS lets NaN through to the last pivot.
    }

    @Override
    public void solveRows(Matrix b, Matrix lower) {
        int n = lower.rows;
        if (b.data.length > 0) {
            cblas_dtrsm(
                    CblasRowMajor,
                    CblasRight,
                    CblasLower,
                    CblasTrans,
                    CblasNonUnit,
                    b.rows,
                    n,
                    1,
                    lower.data,
                    n,
                    b.data,
                    n);
        }
    }

    @Override
    public Matrix gramFactor(Matrix a) {
        Matrix lower = new Matrix(a.rows, a.rows);
        if (a.data.length > 0) {
            double[] packed = a.data.clone();
            LAPACKE_dgeqrf(LAPACK_COL_MAJOR, a.columns, a.rows, packed, a.columns, new double[a.rows]);
            for (int i = 0; i < a.rows; i++) {
                System.arraycopy(packed, i * a.columns, lower.data, i * a.rows, Math.min(i + 1, a.columns));
            }
        }
        return lower;
    }

    @Override
    public double[] eigen(Matrix a) {
        double[] values = new double[a.rows];
        int failure = LAPACKE_dsyevd(LAPACK_COL_MAJOR, WITH_VECTORS, UPPER, a.rows, a.data, a.rows, values);
        return failure == 0 ? values : Vectors.filled(a.rows, Double.NaN);
    }
}
