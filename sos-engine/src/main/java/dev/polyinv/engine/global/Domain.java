package dev.polyinv.engine.global;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.bisection.Bisection;
import dev.polyinv.engine.sos.Basis;
import dev.polyinv.engine.sos.Guard;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where one constraint of the program must hold, in scaled variables. A variable that is limited on both sides, such as
 * an input, gets the quadratic condition 1 − z² ≥ 0.
 */
final class Domain {
    /** Stands for infinity: a side of a box that is this many radii away is no limit. */
    static final double FAR = 1e6;

    /** A side that the hypotheses imply to within this share of its distance is not a condition of its own. */
    private static final double SLACK = 0.01;

    private final ImmutableList<Integer> variables;
    private final List<Axis> axes = new ArrayList<>();
    private final List<Integer> boxed = new ArrayList<>();
    private final List<Polynomial> conditions;

    /**
     * @param read the polynomials that the constraint is made of
     * @param sides the limits of each variable, some of which only follow from the hypotheses
     * @param stateAxes an axis for each state variable. Further variables are bounded
     */
    Domain(List<Polynomial> read, List<Polynomial> hypotheses, Box sides, List<Axis> stateAxes) {
        this.variables = ImmutableSortedSet.copyOf(Stream.concat(read.stream(), hypotheses.stream())
                        .flatMap(polynomial -> polynomial.variables().stream())
                        .iterator())
                .asList();
        this.conditions = new ArrayList<>(hypotheses);
        Box unlimited =
                Box.of(sides.dimension(), k -> k < stateAxes.size() ? everywhere(stateAxes.get(k)) : sides.side(k));
        Bisection implied = new Bisection(unlimited, hypotheses, Bisection.STANDARD_CELLS);
        for (int k : variables) {
            Interval side = sides.side(k);
            List<Polynomial> limits = limits(k, side, unlimited.side(k), implied);
            if (k >= stateAxes.size() || (limits.size() == 2 && !side.isPoint())) {
                boxed.add(axes.size());
                axes.add(Axis.exactly(side));
            } else {
                conditions.addAll(limits);
                axes.add(stateAxes.get(k));
            }
        }
    }

    static Interval everywhere(Axis axis) {
        return Interval.point(axis.centre()).widen(FAR * axis.radius());
    }

    /** The ends of a side that are conditions of their own, as polynomials that are at least zero. */
    private static List<Polynomial> limits(int variable, Interval side, Interval unlimited, Bisection implied) {
        Polynomial x = Polynomial.variable(variable);
        List<Polynomial> ends = new ArrayList<>();
        if (side.lo() > unlimited.lo()) {
            ends.add(x.plus(-side.lo()));
        }
        if (side.hi() < unlimited.hi()) {
            ends.add(x.negate().plus(side.hi()));
        }
        ends.removeIf(end -> implied.shows(Clause.of(
                Inequality.atLeast(end, -SLACK * Math.abs(end.constantTerm().approximate())))));
        return ends;
    }

    /** The polynomial in the scaled variables. */
    Polynomial scaled(Polynomial polynomial) {
        return polynomial.substitute(k -> {
            int position = variables.indexOf(k);
            return axes.get(position).fromUnit(Polynomial.variable(position));
        });
    }

    /** The constraint that the function, of at most this degree, is at least zero here. */
    Identity nonNegative(Combination function, int degree) {
        int dimension = variables.size();
        List<Guard> guards = conditions.stream()
                .map(this::scaled)
                .map(g -> new Guard(g.approximate()::valueAt, Basis.total(dimension, g.degree())))
                .toList();
        return Identity.of(dimension, degree, function).withBoxed(boxed).withGuards(guards);
    }
}
