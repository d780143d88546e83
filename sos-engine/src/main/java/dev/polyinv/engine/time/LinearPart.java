package dev.polyinv.engine.time;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.spectrum.Jacobian;
import dev.polyinv.engine.spectrum.SpectralRadius;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A guess at x′ = Ax for a loop, near some states. The last coordinate stands for the constant 1.
 *
 * @param moving the variables that the branch changes
 */
record LinearPart(Matrix matrix, List<Integer> moving) {
    /** Doubling further would let the rounding of the powers show. */
    private static final int MAX_DOUBLINGS = 46;

    /** Before that, the average is over too few periods to tell growth from swing. */
    private static final int LEAST_DOUBLINGS = 20;

    /** Relative to a value, the room that it gets so as to count as a variable. */
    private static final double OPENING = 1e-6;

    /** A swing makes the average change by less than this factor in one doubling. */
    private static final double MAX_CHANGE = 1e9;

    /** One for each case of each branch that leads from the location straight back to it, and changes something. */
    static List<LinearPart> all(Knowledge known, int location, Box near) {
        Box states =
                Box.of(near.dimension(), k -> near.side(k).isBounded() ? opened(near.side(k)) : Interval.symmetric(1));
        return known.system().from(location).stream()
                .filter(branch -> branch.to() == location)
                .flatMap(branch ->
                        Transitions.of(branch, states, Arithmetic.REAL, Detail.STANDARD, known.work()).stream())
                .map(LinearPart::of)
                .filter(part -> !part.moving.isEmpty())
                .toList();
    }

    /** A variable with one value would drop out of the linear part. */
    static Interval opened(Interval side) {
        return side.isPoint() ? side.widen(OPENING * Math.max(OPENING, side.magnitude())) : side;
    }

    private static LinearPart of(Transition step) {
        int order = step.dimension();
        double[] middle = Jacobian.middle(step.domain());
        Jacobian slopes = Jacobian.of(step, IntStream.range(0, order).boxed().toList());
        Matrix matrix = Matrix.identity(order + 1);
        for (int row = 0; row < order; row++) {
            Rational rest = step.updates().get(row).value().valueAt(middle);
            for (int column = 0; column < order; column++) {
                Rational slope = slopes.rows().get(row).get(column);
                matrix.set(row, column, slope.approximate());
                rest = rest.minus(slope.times(Rational.of(middle[column])));
            }
            matrix.set(row, order, rest.approximate());
        }
        return new LinearPart(
                matrix,
                IntStream.range(0, order)
                        .filter(k -> !step.branch().keeps(k))
                        .boxed()
                        .toList());
    }

    /** The spectral radius, leaving out what the branch keeps. */
    double radius() {
        return SpectralRadius.of(moving.stream()
                .map(row -> moving.stream()
                        .mapToDouble(column -> matrix.get(row, column))
                        .toArray())
                .toArray(double[][]::new));
    }

    /**
     * A quadratic that the steps nearly keep, if they neither contract nor grow: the average of the sum of the moving
     * variables' squares over a great many steps, by repeated squaring.
     */
    Optional<Polynomial> energy() {
        int order = matrix.rows();
        Matrix average = new Matrix(order, order);
        moving.forEach(k -> average.set(k, k, 1));
        Matrix form = average;
        Matrix power = matrix;
        for (int doubling = 0; doubling < MAX_DOUBLINGS; doubling++) {
            Matrix later = product(power.transposed(), product(form, power));
            double change = Math.sqrt(later.dot(later) / form.dot(form));
            if (doubling > LEAST_DOUBLINGS && !(change > 1 / Math.sqrt(2) && change < Math.sqrt(2))) {
                break;
            } else if (!(change < MAX_CHANGE)) {
                return Optional.empty();
            }
            form = later.add(1, form).scale(0.5);
            power = product(power, power);
        }
        Polynomial energy = Polynomial.ZERO;
        for (int row = 0; row < order; row++) {
            for (int column = 0; column < order; column++) {
                energy = energy.plus(coordinate(row).times(coordinate(column)).times(form.get(row, column)));
            }
        }
        return Optional.of(energy).filter(each -> each.degree() == 2);
    }

    private Polynomial coordinate(int index) {
        return index == matrix.rows() - 1 ? Polynomial.ONE : Polynomial.variable(index);
    }

    private static Matrix product(Matrix left, Matrix right) {
        Matrix product = new Matrix(left.rows(), right.columns());
        for (int row = 0; row < left.rows(); row++) {
            product.setRow(row, right.transposedTimes(left.row(row)));
        }
        return product;
    }
}
