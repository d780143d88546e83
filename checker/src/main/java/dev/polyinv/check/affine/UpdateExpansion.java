package dev.polyinv.check.affine;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transition.Update;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A transition's updates of the tracked variables, as polynomials in the offset from the centre of its domain. */
final class UpdateExpansion {
    private final Transition transition;
    private final Coordinates coordinates;
    private final Box image;
    private final Box offsets;
    private final List<Update> updates;

    UpdateExpansion(Transition transition, Coordinates coordinates, Box image) {
        this.image = image;
        this.transition = transition;
        this.coordinates = coordinates;
        Box domain = transition.domain();
        this.offsets = Box.of(
                domain.dimension(), k -> Interval.symmetric(domain.side(k).radius()));
        this.updates = IntStream.range(0, coordinates.size())
                .mapToObj(this::centredUpdate)
                .toList();
    }

    private Update centredUpdate(int row) {
        if (!coordinates.isTracked(transition.branch().to(), row)) {
            return new Update(Polynomial.ZERO, 0, Interval.ZERO);
        }
        Update update = transition.updates().get(coordinates.variable(row));
        return new Update(update.value().substitute(this::centred), update.error(), update.range());
    }

    private Polynomial centred(int variable) {
        return Polynomial.variable(variable).plus(centre(variable));
    }

    private double centre(int variable) {
        return transition.domain().side(variable).midpoint();
    }

    Transition transition() {
        return transition;
    }

    /** What it costs to expand the updates exactly, and to take the linear part from them. */
    double work() {
        return updates.stream()
                                .mapToDouble(update -> update.value().terms().size()
                                        * (1.0 + update.value().degree()))
                                .sum()
                        * 5
                        * Work.MICROSECOND
                + 100.0 * updates.size() * updates.size();
    }

    Box image() {
        return image;
    }

    boolean isRough() {
        return updates.stream().anyMatch(update -> update.value().degree() > 1)
                || (!transition.hypotheses().isEmpty()
                        && updates.stream().anyMatch(update -> !update.value().isConstant()));
    }

    /** The slopes at the centre, in the variables that are tracked at the source. They need not be accurate. */
    double[][] slopes() {
        double[][] matrix = new double[updates.size()][updates.size()];
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix.length; column++) {
                if (coordinates.isTracked(transition.branch().from(), column)) {
                    Rational slope = updates.get(row).value().linearCoefficient(coordinates.variable(column));
                    matrix[row][column] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, slope.approximate()));
                }
            }
        }
        return matrix;
    }

    /** Entry by entry, the middle of the range of the slopes. Any matrix would be sound. */
    static double[][] middle(List<UpdateExpansion> members) {
        List<double[][]> slopes = members.stream().map(UpdateExpansion::slopes).toList();
        int order = slopes.get(0).length;
        double[][] middle = new double[order][order];
        for (int row = 0; row < order; row++) {
            for (int column = 0; column < order; column++) {
                Interval range = Interval.point(slopes.get(0)[row][column]);
                for (double[][] other : slopes) {
                    range = range.hull(Interval.point(other[row][column]));
                }
                middle[row][column] = range.midpoint();
            }
        }
        return middle;
    }

    /**
     * Holds x′ - Ax + e on every covered step, for any |eₖ| <= slipₖ. Each monomial is an unknown of its own, shared by
     * the rows that read it.
     */
    Zonotope beyond(double[][] matrix, double[] slip, double floor) {
        List<Interval> box = new ArrayList<>();
        Map<Monomial, double[]> generators = new TreeMap<>();
        for (int row = 0; row < matrix.length; row++) {
            Interval rest = Interval.symmetric(updates.get(row).error()).widen(slip[row]);
            for (Map.Entry<Monomial, Rational> term :
                    remainder(row, matrix[row]).entrySet()) {
                Interval coefficient = Interval.around(term.getValue());
                Interval range = term.getKey().range(offsets);
                Interval swing = coefficient.times(range.radius());
                if (swing.isBounded() && swing.magnitude() > slip[row]) {
                    generators.computeIfAbsent(term.getKey(), unused -> new double[matrix.length])[row] =
                            swing.midpoint();
                    rest = rest.plus(coefficient.times(range.midpoint())).widen(swing.radius());
                } else {
                    rest = rest.plus(coefficient.times(range));
                }
            }
            box.add(rest);
        }
        return new Zonotope(box, List.copyOf(generators.values()), floor);
    }

    private Map<Monomial, Rational> remainder(int row, double[] slopes) {
        Map<Monomial, Rational> terms = new TreeMap<>(updates.get(row).value().terms());
        for (int column = 0; column < slopes.length; column++) {
            if (slopes[column] != 0) {
                int variable = coordinates.variable(column);
                Rational factor = Rational.of(-slopes[column]);
                terms.merge(Monomial.variable(variable), factor, Rational::plus);
                terms.merge(Monomial.ONE, factor.times(Rational.of(centre(variable))), Rational::plus);
            }
        }
        return terms;
    }
}
