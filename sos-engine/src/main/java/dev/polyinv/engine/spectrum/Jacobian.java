package dev.polyinv.engine.spectrum;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Transition;
import java.util.List;
import java.util.function.IntFunction;

/** The exact slopes of some variables' updates in those same variables, at one point. */
public record Jacobian(List<List<Rational>> rows) {
    public static Jacobian of(IntFunction<Polynomial> update, List<Integer> variables, double[] point) {
        return new Jacobian(variables.stream()
                .map(row -> variables.stream()
                        .map(column -> update.apply(row).derivative(column).valueAt(point))
                        .toList())
                .toList());
    }

    /** In the middle of the step's domain. */
    public static Jacobian of(Transition step, List<Integer> variables) {
        return of(k -> step.updates().get(k).value(), variables, middle(step.domain()));
    }

    /** The midpoint of each side, and zero for one that isn't bounded. */
    public static double[] middle(Box box) {
        return box.sides().stream()
                .mapToDouble(side -> side.isBounded() ? side.midpoint() : 0)
                .toArray();
    }

    public double[][] approximate() {
        return rows.stream()
                .map(row -> row.stream().mapToDouble(Rational::approximate).toArray())
                .toArray(double[][]::new);
    }

    /** Of the exact slopes, since rounding them may move a cluster of poles across the unit circle. */
    public double spectralRadius() {
        return SpectralRadius.of(approximate(), (row, column) -> rows.get(row).get(column));
    }
}
