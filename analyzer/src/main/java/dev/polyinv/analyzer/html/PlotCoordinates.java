package dev.polyinv.analyzer.html;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes states and sets for the page's script. A variable that stays far from zero is measured from an origin of its
 * own, since a few digits couldn't show it move, and its polynomials would cancel to noise in doubles.
 */
record PlotCoordinates(List<Double> origins) {
    /** Finer than any screen. */
    private static final MathContext DIGITS = new MathContext(5);

    /** How many widths away from zero is far. */
    private static final double FAR = 2;

    /**
     * A set: the states in a box that satisfy some clauses.
     *
     * @param box for each variable, its two limits, which are null where there is none
     * @param clauses in each, some polynomial is at most zero
     */
    record Shape(List<List<@Nullable Double>> box, List<List<List<Term>>> clauses) {}

    /** A coefficient times these variables. */
    record Term(double c, List<Integer> of) {}

    static PlotCoordinates around(Box box) {
        return new PlotCoordinates(box.sides().stream()
                .map(side -> side.isBounded() && side.magnitude() > FAR * side.width() ? side.midpoint() : 0.0)
                .toList());
    }

    /** A value that isn't finite is null. */
    List<@Nullable Double> point(ImmutableDoubleArray state) {
        List<@Nullable Double> point = new ArrayList<>();
        for (int k = 0; k < state.length(); k++) {
            point.add(coordinate(k, state.get(k)));
        }
        return point;
    }

    private @Nullable Double coordinate(int variable, double value) {
        double shifted = value - origins.get(variable);
        if (!Double.isFinite(shifted)) {
            return null;
        }
        double rounded = BigDecimal.valueOf(shifted).round(DIGITS).doubleValue();
        return Double.isFinite(rounded) ? rounded : shifted;
    }

    Shape shape(Box box, List<Clause> clauses) {
        List<List<@Nullable Double>> limits = new ArrayList<>();
        for (int k = 0; k < box.dimension(); k++) {
            Interval side = box.side(k);
            List<@Nullable Double> pair = new ArrayList<>();
            pair.add(side.lo() > -Float.MAX_VALUE ? coordinate(k, side.lo()) : null);
            pair.add(side.hi() < Float.MAX_VALUE ? coordinate(k, side.hi()) : null);
            limits.add(pair);
        }
        return new Shape(
                limits,
                clauses.stream()
                        .map(clause -> clause.alternatives().stream()
                                .map(alternative -> terms(alternative.excess()))
                                .toList())
                        .toList());
    }

    private List<Term> terms(Polynomial polynomial) {
        boolean shifts = polynomial.variables().stream().anyMatch(k -> origins.get(k) != 0);
        Polynomial shifted =
                shifts ? polynomial.substitute(k -> Polynomial.variable(k).plus(origins.get(k))) : polynomial;
        return shifted.terms().entrySet().stream()
                .map(term ->
                        new Term(term.getValue().approximate(), term.getKey().factors()))
                .toList();
    }
}
