package dev.polyinv.engine.sos;

import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import java.util.List;
import java.util.SplittableRandom;

/** The part of the unit box where some guards hold, as a repeatable stream of random points. */
final class SampleRegion {
    private static final int TRIALS = 2000;

    /** A region that fewer of the trial points fall in is too thin to be sampled by rejection. */
    private static final int LEAST_HITS = 60;

    /** Enough for random points to show a polynomial's size within a small factor. */
    private static final int POINTS_PER_POLYNOMIAL = 6;

    private final int dimension;
    private final List<Guard> guards;
    private final SplittableRandom random = new SplittableRandom(1);

    SampleRegion(int dimension, List<Guard> guards) {
        this.dimension = dimension;
        this.guards = guards;
    }

    boolean hasGuards() {
        return !guards.isEmpty();
    }

    /** Whether the region is neither the whole box nor too thin to sample. */
    boolean isProper() {
        int hits = 0;
        for (int i = 0; i < TRIALS; i++) {
            hits += contains(inBox()) ? 1 : 0;
        }
        return LEAST_HITS <= hits && hits < TRIALS;
    }

    /** The lower triangular C for which the polynomials C⁻¹ t are about orthonormal on the region. */
    Matrix orthogonaliser(Block basis, Kernels kernels) {
        Matrix values = basis.evaluate(draw(POINTS_PER_POLYNOMIAL * (basis.size() + POINTS_PER_POLYNOMIAL)));
        return kernels.gramFactor(values.transposed()).scale(1 / Math.sqrt(values.rows()));
    }

    /** About how many times larger a square of such a polynomial can be on the box than on the region. */
    double growth(Block basis, Kernels kernels) {
        Matrix inverse = Matrix.identity(basis.size());
        kernels.solveRows(inverse, orthogonaliser(basis, kernels));
        return inverse.dot(inverse);
    }

    /** The next points, one to a row. The region must not be thin. */
    Matrix draw(int count) {
        Matrix points = new Matrix(count, dimension);
        for (int i = 0; i < count; ) {
            double[] point = inBox();
            if (contains(point)) {
                points.setRow(i++, point);
            }
        }
        return points;
    }

    /** Denser near the faces, as good interpolation points are. */
    private double[] inBox() {
        double[] point = new double[dimension];
        for (int k = 0; k < dimension; k++) {
            point[k] = StrictMath.cos(Math.PI * random.nextDouble());
        }
        return point;
    }

    private boolean contains(double[] point) {
        for (Guard guard : guards) {
            if (!(guard.value().applyAsDouble(point) >= 0)) {
                return false;
            }
        }
        return true;
    }
}
