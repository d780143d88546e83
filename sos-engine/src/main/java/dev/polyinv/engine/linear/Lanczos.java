package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Estimates the extreme eigenvalues of a symmetric matrix from a few products with vectors. */
public final class Lanczos {
    /** Gives an extreme eigenvalue to a few percent of the spectrum's width, which is enough for a step length. */
    private static final int STEPS = 10;

    /** A new vector this much shorter than the matrix's scale is rounding noise: the space is exhausted. */
    private static final double EXHAUSTED = 1e-10;

    private static final int BISECTIONS = 30;

    private final double[] diagonal = new double[STEPS];
    private final double[] below = new double[STEPS];
    private int order;
    private double radius;

    /** Reduces the matrix to a small tridiagonal one, whose eigenvalues lie within the matrix's own. */
    public Lanczos(Matrix symmetric) {
        SplittableRandom random = new SplittableRandom(symmetric.rows);
        double[] next = new double[symmetric.rows];
        for (int i = 0; i < next.length; i++) {
            next[i] = random.nextDouble() - 0.5;
        }
        double length = Math.sqrt(Vectors.dot(next, next));
        List<double[]> basis = new ArrayList<>();
        do {
            double[] vector = Vectors.scaled(1 / length, next);
            basis.add(vector);
            next = symmetric.times(vector);
            diagonal[order] = Vectors.dot(next, vector);
            for (int i = order; i >= 0; i--) {
                Vectors.add(next, -Vectors.dot(next, basis.get(i)), basis.get(i));
            }
            length = Math.sqrt(Vectors.dot(next, next));
            below[order] = length;
            radius = Math.max(radius, Math.abs(diagonal[order++]) + 2 * length);
        } while (order < Math.min(STEPS, next.length) && length > EXHAUSTED * radius);
    }

    public double smallest() {
        return eigenvalue(0);
    }

    public double largest() {
        return eigenvalue(order - 1);
    }

    private double eigenvalue(int rank) {
        double low = -2 * radius;
        double high = 2 * radius;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if (countBelow(middle) > rank) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return (low + high) / 2;
    }

    /** Sturm's count: the negative pivots of the shifted matrix. */
    private int countBelow(double shift) {
        int count = 0;
        double pivot = 1;
        for (int i = 0; i < order; i++) {
            pivot = diagonal[i] - shift - (i == 0 ? 0 : below[i - 1] * below[i - 1] / pivot);
            count += pivot < 0 ? 1 : 0;
        }
        return count;
    }
}
