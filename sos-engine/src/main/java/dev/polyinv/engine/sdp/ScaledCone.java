package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.RankOneMatrices;
import dev.polyinv.engine.linear.Vectors;
import java.util.List;

/**
 * A cone's primal matrix X and dual matrix S, in Nesterov-Todd scaling: X = Rᵀ Λ R and R S Rᵀ = Λ for a diagonal Λ.
 * Steps are taken in these coordinates, where both matrices are Λ, which stays well conditioned while X and S become
 * singular. The constraint vectors become the rows of W = V Rᵀ.
 */
final class ScaledCone {
    final int group;

    /** Among the cones of its group. */
    final int position;

    final RankOneMatrices constraints;

    /** A(X). */
    final double[] values;

    private final Cone cone;
    private final Kernels kernels;
    private final Matrix r;
    private final double[] lambda;

    private ScaledCone(
            Cone cone, int group, int position, Kernels kernels, RankOneMatrices reused, Matrix r, double[] lambda) {
        this.cone = cone;
        this.group = group;
        this.position = position;
        this.kernels = kernels;
        this.r = r;
        this.lambda = lambda;
        this.constraints = reused;
        constraints.assign(cone.vectors, r);
        this.values = constraints.dotDiagonal(lambda);
    }

    /** X and S as these multiples of the identity. */
    static ScaledCone start(Cone cone, int group, int position, double primal, double dual, Arena arena) {
        int n = cone.order();
        return new ScaledCone(
                cone,
                group,
                position,
                arena.kernels(),
                new RankOneMatrices(arena.allocate(cone.signs.length, n), cone.signs, arena),
                Matrix.identity(n).scale(Math.sqrt(Math.sqrt(primal / dual))),
                Vectors.filled(n, Math.sqrt(primal * dual)));
    }

    int order() {
        return lambda.length;
    }

    /** The operations in one pass over the constraints. */
    double cost() {
        return (double) values.length * order() * order();
    }

    /** X·S. */
    double gap() {
        return Vectors.dot(lambda, lambda);
    }

    /** X·S after steps of these lengths. */
    double gapAfter(double primal, Matrix dx, double dual, Matrix ds) {
        double gap = primal * dual * dx.dot(ds);
        for (int i = 0; i < order(); i++) {
            gap += lambda[i] * (lambda[i] + primal * dx.get(i, i) + dual * ds.get(i, i));
        }
        return gap;
    }

    double trace() {
        return Vectors.dot(lambda, r.rowSquares());
    }

    /** B with X = Bᵀ B. */
    Matrix factor() {
        return r.copy().scaleRows(Vectors.map(lambda, Math::sqrt));
    }

    /** A multiple of the identity, as a dual matrix in these coordinates. */
    Matrix dualIdentity(double factor) {
        return kernels.gram(r).scale(factor);
    }

    /** A(Rᵀ M R). */
    double[] apply(Matrix m) {
        return constraints.dot(m);
    }

    /** R Aᵀ(λ) Rᵀ, given λ for every group. */
    Matrix adjoint(List<double[]> multipliers) {
        return constraints.sum(multipliers.get(group));
    }

    /** The value of dX + dS that aims at X S = 0. */
    Matrix predictorTarget() {
        return Matrix.diagonal(Vectors.scaled(-1, lambda));
    }

    /** The value K of dX + dS that aims at X S = μ I, given the predictor: Λ∘K = μ I − Λ² − trust·dX∘dS. */
    Matrix correctorTarget(double mu, double trust, Matrix dx, Matrix ds) {
        Matrix target = kernels.product(dx, ds);
        for (int i = 0; i < order(); i++) {
            for (int j = 0; j <= i; j++) {
                double entry = -trust * (target.get(i, j) + target.get(j, i)) / (lambda[i] + lambda[j]);
                target.set(i, j, entry);
                target.set(j, i, entry);
            }
            target.set(i, i, target.get(i, i) + mu / lambda[i] - lambda[i]);
        }
        return target;
    }

    /** Whether a step of this length stays inside the cone. */
    boolean admits(double length, Matrix direction) {
        return kernels.cholesky(moved(length, direction));
    }

    /** With X = L Lᵀ, S = K Kᵀ and Lᵀ S L = Qᵀ Λ² Q in the old coordinates, the new R is Λ^−½ Q Lᵀ R. */
    ScaledCone advance(double primal, Matrix dx, double dual, Matrix ds) {
        Matrix l = moved(primal, dx);
        Matrix k = moved(dual, ds);
        if (!kernels.cholesky(l) || !kernels.cholesky(k)) {
            throw new Breakdown();
        }
        Matrix ktl = k.keepLower().transposed();
        kernels.multiplyRows(ktl, l);
        Matrix q = new Matrix(order(), order());
        kernels.addColumnGram(1, ktl, q);
        double[] next = Vectors.map(kernels.eigen(q), Math::sqrt);
        Matrix rtl = r.transposed();
        kernels.multiplyRows(rtl, l);
        Matrix scaling = kernels.product(q.scaleRows(Vectors.map(next, value -> 1 / Math.sqrt(value))), rtl);
        if (!Double.isFinite(scaling.dot(scaling))) {
            throw new Breakdown();
        }
        return new ScaledCone(cone, group, position, kernels, constraints, scaling, next);
    }

    private Matrix moved(double length, Matrix direction) {
        return direction.copy().scale(length).addDiagonal(1, lambda);
    }
}
