package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Lanczos;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Tiling;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

/**
 * A cone's primal matrix X and dual matrix S, in Nesterov-Todd scaling: X = Rᵀ Λ R and R S Rᵀ = Λ for a diagonal Λ.
 * Steps are taken in these coordinates, where both matrices are Λ, which stays well conditioned while X and S become
 * singular. The constraint vectors become the rows of W = V Rᵀ.
 */
final class ScaledCone {
    /** What a step is shortened by, each time that it proves to leave the cone. */
    private static final double RETREAT = 0.8;

    private static final int RETREATS = 20;

    private final Cone cone;
    private final Tiling tiling;
    private final Workers workers;
    private final Matrix r;
    private final double[] lambda;
    private final List<Matrix> w;

    private ScaledCone(Cone cone, Workers workers, Matrix r, double[] lambda) {
        this.cone = cone;
        this.tiling = new Tiling(cone.signs.length);
        this.workers = workers;
        this.r = r;
        this.lambda = lambda;
        this.w = workers.map(tiling.count(), tile -> workers.kernels().product(cone.vectors.get(tile), r));
    }

    /** X and S as these multiples of the identity. */
    static ScaledCone start(Cone cone, double primal, double dual, Workers workers) {
        Matrix r = Matrix.identity(cone.order()).scale(Math.sqrt(Math.sqrt(primal / dual)));
        return new ScaledCone(cone, workers, r, Vectors.filled(cone.order(), Math.sqrt(primal * dual)));
    }

    int order() {
        return lambda.length;
    }

    /** X·S. */
    double gap() {
        return Vectors.dot(lambda, lambda);
    }

    /** X·S after steps of these lengths. */
    double gapAfter(double primal, Matrix dx, double dual, Matrix ds) {
        return moved(primal, dx).dot(moved(dual, ds));
    }

    double trace() {
        return Vectors.dot(lambda, r.rowProducts(r));
    }

    /** B with X = Bᵀ B. */
    Matrix factor() {
        return r.copy().scaleRows(Vectors.map(lambda, Math::sqrt));
    }

    /** The identity, as a dual matrix in these coordinates. */
    Matrix dualIdentity() {
        return workers.kernels().gram(r);
    }

    /** A(X). */
    double[] values() {
        return signed(workers.map(tiling.count(), tile -> w.get(tile).weightedSquares(lambda)));
    }

    /** A(Rᵀ M R). */
    double[] apply(Matrix m) {
        return signed(workers.map(tiling.count(), tile -> workers.kernels().quadraticForms(w.get(tile), m)));
    }

    private double[] signed(List<double[]> slices) {
        return Vectors.product(cone.signs, tiling.join(slices));
    }

    /** R Aᵀ(λ) Rᵀ = Wᵀ diag(sign·λ) W. */
    Matrix adjoint(double[] multipliers) {
        return workers.kernels().weightedGram(w, Vectors.product(cone.signs, multipliers));
    }

    /** Adds this cone's part of a tile of the Schur matrix, whose entries are sign[i]·sign[j]·(w[i]·w[j])². */
    void addSchur(Matrix tile, int row, int column) {
        double[] signs = tiling.slice(cone.signs, row);
        if (row == column) {
            workers.kernels().addSquaredGram(tile, w.get(row), signs);
        } else {
            workers.kernels()
                    .addSquaredProduct(tile, w.get(row), signs, w.get(column), tiling.slice(cone.signs, column));
        }
    }

    /** The value of dX + dS that aims at X S = 0. */
    Matrix predictorTarget() {
        return Matrix.diagonal(lambda).scale(-1);
    }

    /** The value K of dX + dS that aims at X S = μ I, given the predictor: Λ∘K = μ I − Λ² − trust·dX∘dS. */
    Matrix correctorTarget(double mu, double trust, Matrix dx, Matrix ds) {
        Matrix product = workers.kernels().product(dx, ds);
        Matrix target = new Matrix(order(), order());
        for (int i = 0; i < order(); i++) {
            for (int j = 0; j < order(); j++) {
                target.set(i, j, -trust * (product.get(i, j) + product.get(j, i)) / (lambda[i] + lambda[j]));
            }
            target.set(i, i, target.get(i, i) + mu / lambda[i] - lambda[i]);
        }
        return target;
    }

    /** The spectrum of Λ^−½ D Λ^−½. A step t·D stays in the cone while t times its smallest value exceeds −1. */
    Lanczos spectrum(Matrix direction) {
        double[] roots = inverseRoots(lambda);
        return new Lanczos(direction.copy().scaleRows(roots).transposed().scaleRows(roots));
    }

    /** The length, or a shorter one, at which a step surely stays inside the cone: the spectrum is an estimate. */
    double safeLength(double length, Matrix direction) {
        double safe = length;
        for (int i = 0; i < RETREATS; i++, safe *= RETREAT) {
            if (workers.kernels().cholesky(moved(safe, direction))) {
                return safe;
            }
        }
        return 0;
    }

    /** With X = L Lᵀ and Lᵀ S L = Qᵀ Λ² Q in the old coordinates, the new R is Λ^−½ Q Lᵀ R. */
    ScaledCone advance(double primal, Matrix dx, double dual, Matrix ds) {
        Kernels kernels = workers.kernels();
        Matrix l = moved(primal, dx);
        if (!kernels.cholesky(l)) {
            throw new Breakdown();
        }
        Matrix lt = l.transposed();
        Matrix q = kernels.product(kernels.product(lt, moved(dual, ds)), lt);
        double[] next = Vectors.map(kernels.eigen(q), Math::sqrt);
        Matrix change = kernels.product(q, l).scaleRows(inverseRoots(next));
        if (!Double.isFinite(change.dot(change))) {
            throw new Breakdown();
        }
        return new ScaledCone(cone, workers, kernels.product(change, r.transposed()), next);
    }

    private static double[] inverseRoots(double[] values) {
        return Vectors.map(values, value -> 1 / Math.sqrt(value));
    }

    private Matrix moved(double length, Matrix direction) {
        return direction.copy().scale(length).addDiagonal(1, lambda);
    }
}
