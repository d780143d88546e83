package dev.polyinv.engine.linear;

import java.util.List;
import java.util.Optional;

/**
 * The matrix operations of cubic cost. Each runs on the calling thread alone. Those that change or factor a symmetric
 * matrix look at its lower triangle only.
 */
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

    /** A Bᵀ. */
    Matrix product(Matrix a, Matrix b);

    /** A Aᵀ. */
    Matrix gram(Matrix a);

    /** C −= Σ Aₖ Bₖᵀ. */
    void subtractProducts(Matrix c, List<Matrix> a, List<Matrix> b);

    /** C −= Σ Aₖ Aₖᵀ, for a symmetric C. */
    void subtractGrams(Matrix c, List<Matrix> a);

    /** C[i][j] += rowSigns[i] · columnSigns[j] · (A Bᵀ)[i][j]². */
    void addSquaredProduct(Matrix c, Matrix a, double[] rowSigns, Matrix b, double[] columnSigns);

    /** C[i][j] += signs[i] · signs[j] · (A Aᵀ)[i][j]², for a symmetric C. */
    void addSquaredGram(Matrix c, Matrix a, double[] signs);

    /** Aᵀ diag(weights) A, where A is the panels one below the other. */
    Matrix weightedGram(List<Matrix> panels, double[] weights);

    /** The diagonal of A X Aᵀ, for a symmetric X. */
    double[] quadraticForms(Matrix a, Matrix x);

    /** Replaces a symmetric A by the lower triangular L with L Lᵀ = A. False, with A spoilt, if there is none. */
    boolean cholesky(Matrix a);

    /** This many pivots of a symmetric A, which is spoilt. Empty if one of them would not exceed the floor. */
    Optional<Pivoting> pivot(Matrix a, int count, double floor);

    /** Replaces B by B L⁻ᵀ for a lower triangular L: each row b becomes L⁻¹ b. */
    void solveRows(Matrix b, Matrix lower);

    /** A square lower triangular L with L Lᵀ = A Aᵀ, found without forming that product, so to full accuracy. */
    Matrix gramFactor(Matrix a);

    /** Replaces a symmetric A by its eigenvectors, one to a row, and returns their eigenvalues. */
    double[] eigen(Matrix a);
}
