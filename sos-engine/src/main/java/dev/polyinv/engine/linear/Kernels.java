package dev.polyinv.engine.linear;

import java.util.Optional;

/**
 * The routines of BLAS and LAPACK that the solver needs. Each runs on the calling thread alone. A symmetric or
 * triangular matrix is given by its lower triangle.
 */
public abstract sealed class Kernels permits OpenBlasKernels, OjAlgoKernels {
    /** The kernels that need no native library. */
    public static Kernels portable() {
        return new OjAlgoKernels();
    }

    /** OpenBLAS, which the first call loads, or the portable kernels where it cannot load. */
    public static Kernels fastest() {
        return OpenBlasLoader.KERNELS;
    }

    /** The library that does the work, in words for the user. */
    public abstract String description();

    /** So many zeros, where these kernels reach them fastest. */
    abstract Arena.Piece allocate(int length);

    /** C = factor · A Bᵀ + kept · C. */
    public abstract void multiply(double factor, Panel a, Panel b, double kept, Panel c);

    /** C = factor · A Aᵀ + kept · C, for a symmetric C. */
    public abstract void rowGram(double factor, Panel a, double kept, Panel c);

    /** C += factor · Aᵀ A, for a symmetric C. */
    public abstract void addColumnGram(double factor, Panel a, Panel c);

    /** Replaces B by B L. */
    public abstract void multiplyRows(Panel b, Panel lower);

    /** Replaces B by B L⁻ᵀ: each row b becomes L⁻¹ b. */
    public abstract void solveRows(Panel b, Panel lower);

    /** y += factor · A x, or the same with Aᵀ. */
    public abstract void addImage(double factor, Panel a, boolean transposed, double[] x, double[] y);

    /** Replaces x by L⁻¹ x, or by L⁻ᵀ x. */
    public abstract void solve(Panel lower, boolean transposed, double[] x);

    /** Replaces a symmetric A by the L with L Lᵀ = A. False, with A spoilt, if there is none. */
    public abstract boolean cholesky(Panel a);

    /** This many pivots of a symmetric A, which is spoilt. Empty if one of them would not exceed the floor. */
    public abstract Optional<Pivoting> pivot(Matrix a, int count, double floor);

    /** A square L with L Lᵀ = A Aᵀ, found without forming that product, so to full accuracy. A is spoilt. */
    public abstract Matrix gramFactor(Matrix a);

    /** Replaces a symmetric A by its eigenvectors, one to a row, and returns their eigenvalues. */
    public abstract double[] eigen(Matrix a);

    /** A Bᵀ. */
    public final Matrix product(Panel a, Panel b) {
        Matrix c = new Matrix(a.rows, b.rows);
        multiply(1, a, b, 0, c);
        return c;
    }

    /** A Aᵀ, with both triangles. */
    public final Matrix gram(Panel a) {
        Matrix c = new Matrix(a.rows, a.rows);
        rowGram(1, a, 0, c);
        return c.mirrorLower();
    }
}
