package dev.polyinv.engine.linear;

/** The matrix operations of cubic cost. Each runs on the calling thread alone. */
public interface Kernels {
    /** The kernels that need no native library. */
    static Kernels portable() {
        return new OjAlgoKernels();
    }

    /** OpenBLAS, which the first call loads, or the portable kernels where it cannot load. */
    static Kernels fastest() {
        return OpenBlasLoader.KERNELS;
    }

    /** Which libraries the solver uses on this machine, in words for the user. Loads OpenBLAS to find out. */
    static String describe() {
        return fastest() instanceof OpenBlasKernels
                ? "OpenBLAS, and ojAlgo for small programs"
                : "ojAlgo, because OpenBLAS could not be loaded; large programs will be slower";
    }

    /** The library that does the work, in words for the user. */
    String description();

    /** C += factor · A Bᵀ. */
    void addProduct(Matrix c, double factor, Matrix a, Matrix b);

    /** A Bᵀ. */
    default Matrix product(Matrix a, Matrix b) {
        Matrix c = new Matrix(a.rows, b.rows);
        addProduct(c, 1, a, b);
        return c;
    }

    /** A Aᵀ. */
    Matrix gram(Matrix a);

    /** Aᵀ diag(weights) A. */
    Matrix weightedGram(Matrix a, double[] weights);

    /** The diagonal of A X Aᵀ, for a symmetric X. */
    double[] quadraticForms(Matrix a, Matrix x);

    /** Replaces a symmetric A by the lower triangular L with L Lᵀ = A. False, with A spoilt, if there is none. */
    boolean cholesky(Matrix a);

    /** Replaces B by B L⁻ᵀ for a lower triangular L: each row b becomes L⁻¹ b. */
    void solveRows(Matrix b, Matrix lower);

    /** A square lower triangular L with L Lᵀ = A Aᵀ, found without forming that product, so to full accuracy. */
    Matrix gramFactor(Matrix a);

    /** Replaces a symmetric A by its eigenvectors, one to a row, and returns their eigenvalues. */
    double[] eigen(Matrix a);
}
