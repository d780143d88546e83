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
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;

import com.google.common.primitives.ImmutableIntArray;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.bytedeco.javacpp.Pointer;

/**
 * Kernels on OpenBLAS, held to one thread: its own threads spin, which ruins it on busy cores. LAPACK reads a matrix
 * by columns, so it sees the transpose, and its upper triangle is our lower.
 */
final class OpenBlasKernels extends Kernels {
    private static final int BY_ROWS = CblasRowMajor;
    private static final byte UPPER = 'U';
    private static final byte WITH_VECTORS = 'V';

    /** The columns that a QR decomposition reflects at once. */
    private static final int REFLECTIONS = 32;

    private static final int CACHE_LINE = 64;

    OpenBlasKernels() {
        cholesky(Matrix.identity(1)); // Links the library, so that a failure to do so shows here.
        blas_set_num_threads(1);
    }

    @Override
    public String description() {
        return "OpenBLAS";
    }

    @Override
    Arena.Piece allocate(int length) {
        long bytes = (long) length * Double.BYTES + CACHE_LINE;
        Pointer memory = Pointer.calloc(bytes, 1);
        if (memory == null) {
            throw new OutOfMemoryError("no " + bytes + " bytes outside the heap");
        }
        ByteBuffer all = memory.capacity(bytes).asByteBuffer();
        DoubleBuffer aligned = all.slice((int) (-memory.address() & (CACHE_LINE - 1)), length * Double.BYTES)
                .order(all.order())
                .asDoubleBuffer();
        return new Arena.Piece(aligned, () -> Pointer.free(memory));
    }

    @Override
    public void multiply(double factor, Panel a, Panel b, double kept, Panel c) {
        cblas_dgemm(
                BY_ROWS,
                CblasNoTrans,
                CblasTrans,
                a.rows,
                b.rows,
                a.columns,
                factor,
                a.operand(),
                a.leading(),
                b.operand(),
                b.leading(),
                kept,
                c.operand(),
                c.leading());
    }

    @Override
    public void rowGram(double factor, Panel a, double kept, Panel c) {
        cblas_dsyrk(
                BY_ROWS,
                CblasLower,
                CblasNoTrans,
                a.rows,
                a.columns,
                factor,
                a.operand(),
                a.leading(),
                kept,
                c.operand(),
                c.leading());
    }

    @Override
    public void addColumnGram(double factor, Panel a, Panel c) {
        cblas_dsyrk(
                BY_ROWS,
                CblasLower,
                CblasTrans,
                a.columns,
                a.rows,
                factor,
                a.operand(),
                a.leading(),
                1,
                c.operand(),
                c.leading());
    }

    @Override
    public void multiplyRows(Panel b, Panel lower) {
        cblas_dtrmm(
                BY_ROWS,
                CblasRight,
                CblasLower,
                CblasNoTrans,
                CblasNonUnit,
                b.rows,
                b.columns,
                1,
                lower.operand(),
                lower.leading(),
                b.operand(),
                b.leading());
    }

    @Override
    public void solveRows(Panel b, Panel lower) {
        cblas_dtrsm(
                BY_ROWS,
                CblasRight,
                CblasLower,
                CblasTrans,
                CblasNonUnit,
                b.rows,
                b.columns,
                1,
                lower.operand(),
                lower.leading(),
                b.operand(),
                b.leading());
    }

    @Override
    public void addImage(double factor, Panel a, boolean transposed, double[] x, double[] y) {
        DoubleBuffer in = DoubleBuffer.wrap(x);
        DoubleBuffer out = DoubleBuffer.wrap(y);
        cblas_dgemv(BY_ROWS, way(transposed), a.rows, a.columns, factor, a.operand(), a.leading(), in, 1, 1, out, 1);
    }

    @Override
    public void solve(Panel lower, boolean transposed, double[] x) {
        DoubleBuffer b = DoubleBuffer.wrap(x);
        cblas_dtrsv(
                BY_ROWS, CblasLower, way(transposed), CblasNonUnit, lower.rows, lower.operand(), lower.leading(), b, 1);
    }

    private static int way(boolean transposed) {
        return transposed ? CblasTrans : CblasNoTrans;
    }

    /** An array is cheaper to pass than a buffer around it. OpenBLAS lets NaN through to the last pivot. */
    @Override
    public boolean cholesky(Panel a) {
        int failure = a instanceof Matrix small
                ? LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, a.rows, small.data, a.leading())
                : LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, a.rows, a.operand(), a.leading());
        return failure == 0 && (a.rows == 0 || a.buffer.get((a.rows - 1) * (a.stride + 1)) > 0);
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
        return Optional.of(new Pivoting(rows, lowerCorner(a, count)));
    }

    /** The lower triangle of a matrix's first rows. */
    private static Matrix lowerCorner(Matrix a, int order) {
        Matrix lower = new Matrix(order, order);
        for (int i = 0; i < order; i++) {
            System.arraycopy(a.data, i * a.columns, lower.data, i * order, Math.min(i + 1, a.columns));
        }
        return lower;
    }

    @Override
    public Matrix gramFactor(Matrix a) {
        int block = Math.min(REFLECTIONS, Math.min(a.rows, a.columns));
        if (block > 0) {
            double[] reflections = new double[block * a.rows];
            double[] work = new double[block * a.rows];
            LAPACKE_dgeqrt_work(
                    LAPACK_COL_MAJOR, a.columns, a.rows, block, a.data, a.columns, reflections, block, work);
        }
        return lowerCorner(a, a.rows);
    }

    @Override
    public double[] eigen(Matrix a) {
        double[] values = new double[a.rows];
        int failure = LAPACKE_dsyevd(LAPACK_COL_MAJOR, WITH_VECTORS, UPPER, a.rows, a.data, a.rows, values);
        return failure == 0 ? values : Vectors.filled(a.rows, Double.NaN);
    }
}
