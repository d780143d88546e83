package dev.polyinv.transition;

import dev.polyinv.model.Elementary;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.Arrays;

/**
 * A polynomial in t = (x - centre) * scale that is within {@code error} of a function for t in [-1, 1]. The
 * coefficients are a guess, by Chebyshev interpolation; only the error is proved.
 */
final class Fit {
    /** The proved error exceeds the true one by the cube of a piece's width. */
    private static final int PIECES_PER_DEGREE = 16;

    /** A term this small beside the function's size isn't worth a degree. */
    private static final double NEGLIGIBLE = 1e-10;

    private static final int NODES = 24;

    private final Elementary function;
    private final double centre;
    private final double scale;
    private final double[] coefficients;

    /** The function must be defined on the range, which must be bounded and not a point. */
    Fit(Elementary function, Interval range, int order) {
        this.function = function;
        this.centre = range.midpoint();
        this.scale = Directed.divideDown(1, range.radius());
        this.coefficients = powers(chebyshevSeries(order));
    }

    double centre() {
        return centre;
    }

    double scale() {
        return scale;
    }

    int degree() {
        return coefficients.length - 1;
    }

    double coefficient(int power) {
        return coefficients[power];
    }

    /** At least the distance from the function, by Taylor's theorem on each of many short pieces. */
    double error() {
        int pieces = Integer.highestOneBit(PIECES_PER_DEGREE * Math.max(1, degree()));
        double half = 1.0 / pieces;
        double worst = 0;
        for (int piece = 0; piece < pieces; piece++) {
            Interval middle = Interval.point(-1 + (2 * piece + 1) * half);
            Interval step = Interval.symmetric(half);
            Interval distance = gap(0, middle)
                    .plus(gap(1, middle).times(step))
                    .plus(gap(2, middle.plus(step)).times(step.pow(2)).times(0.5));
            worst = Math.max(worst, distance.magnitude());
        }
        return worst;
    }

    /** At least the polynomial's slope for |t| <= reach. */
    double steepest(double reach) {
        return derivative(1, Interval.symmetric(reach)).magnitude();
    }

    /** The derivative in t, of this order, of the function minus the polynomial. */
    private Interval gap(int order, Interval t) {
        Interval radius = Interval.ONE.dividedBy(Interval.point(scale));
        Interval x = t.times(radius).plus(Interval.point(centre));
        if (!x.isBounded() || !function.range(x).isBounded()) {
            return Interval.ENTIRE;
        }
        return function.derivative(order, x).times(radius.pow(order)).minus(derivative(order, t));
    }

    private Interval derivative(int order, Interval t) {
        Interval sum = Interval.ZERO;
        for (int power = degree(); power >= order; power--) {
            Interval coefficient = Interval.point(coefficients[power]);
            for (int i = 0; i < order; i++) {
                coefficient = coefficient.times(power - i);
            }
            sum = sum.times(t).plus(coefficient);
        }
        return sum;
    }

    private double[] chebyshevSeries(int order) {
        double[] series = new double[order + 1];
        double size = 0;
        for (int node = 0; node < NODES; node++) {
            double angle = Math.PI * (node + 0.5) / NODES;
            double value = function.range(Interval.point(centre + StrictMath.cos(angle) / scale))
                    .midpoint();
            size = Math.max(size, Math.abs(value));
            for (int k = 0; k <= order; k++) {
                series[k] += (k == 0 ? 1 : 2) * value * StrictMath.cos(k * angle) / NODES;
            }
        }
        int degree = 0;
        for (int k = 1; k <= order; k++) {
            boolean counts = Math.abs(series[k]) > NEGLIGIBLE * size;
            series[k] = counts ? series[k] : 0;
            degree = counts ? k : degree;
        }
        return Arrays.copyOf(series, degree + 1);
    }

    /** From Chebyshev polynomials to powers of t, by T(k+1) = 2t T(k) - T(k-1). */
    private static double[] powers(double[] series) {
        double[] sum = new double[series.length];
        double[] previous = new double[series.length + 1];
        double[] current = new double[series.length + 1];
        current[0] = 1;
        for (int k = 0; k < series.length; k++) {
            double[] next = new double[series.length + 1];
            for (int power = 0; power <= k; power++) {
                sum[power] += series[k] * current[power];
                next[power + 1] += (k == 0 ? 1 : 2) * current[power];
                next[power] -= previous[power];
            }
            previous = current;
            current = next;
        }
        return Arrays.stream(sum).map(c -> Double.isFinite(c) ? c : 0).toArray();
    }
}
