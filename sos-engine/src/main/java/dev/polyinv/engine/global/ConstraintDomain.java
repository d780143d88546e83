package dev.polyinv.engine.global;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.engine.sos.Basis;
import dev.polyinv.engine.sos.Guard;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where one constraint of the program must hold, in scaled variables. A variable that is limited on both sides, such as
 * an input, gets the quadratic condition 1 − z² ≥ 0.
 */
final class ConstraintDomain {
    /** Stands for infinity: a side of a box that is this many radii away is no limit. */
    static final double FAR = 1e6;

    /** A side that the hypotheses imply to within this share of its distance is not a condition of its own. */
    private static final double SLACK = 1e-6;

    private final ImmutableList<Integer> variables;
    private final List<Axis> axes = new ArrayList<>();
    private final List<Integer> boxed = new ArrayList<>();
    private final List<Polynomial> conditions;

    /**
     * @param read the polynomials that the constraint is made of
     * @param sides the limits of each variable, some of which only follow from the hypotheses
     * @param stateAxes an axis for each state variable. Further variables are bounded
     */
    ConstraintDomain(List<Polynomial> read, List<Polynomial> hypotheses, Box sides, List<Axis> stateAxes) {
        this.variables = ImmutableSortedSet.copyOf(Stream.concat(read.stream(), hypotheses.stream())
                        .flatMap(polynomial -> polynomial.variables().stream())
                        .iterator())
                .asList();
        this.conditions = new ArrayList<>(hypotheses);
        Box unlimited =
                Box.of(sides.dimension(), k -> k < stateAxes.size() ? everywhere(stateAxes.get(k)) : sides.side(k));
        for (int k : variables) {
            Interval side = sides.side(k);
            List<Polynomial> limits = limits(k, side, unlimited, hypotheses);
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
    private static List<Polynomial> limits(int variable, Interval side, Box unlimited, List<Polynomial> hypotheses) {
        Polynomial x = Polynomial.variable(variable);
        Interval whole = unlimited.side(variable);
        Interval loose = side.widen(SLACK * Math.min(side.width(), Math.min(Math.abs(side.lo()), Math.abs(side.hi()))));
        List<Polynomial> ends = new ArrayList<>();
        if (whole.lo() < loose.lo()
                && mayHold(hypotheses, unlimited.with(variable, new Interval(whole.lo(), loose.lo())))) {
            ends.add(x.plus(-side.lo()));
        }
        if (loose.hi() < whole.hi()
                && mayHold(hypotheses, unlimited.with(variable, new Interval(loose.hi(), whole.hi())))) {
            ends.add(x.negate().plus(side.hi()));
        }
        return ends;
    }

    private static boolean mayHold(List<Polynomial> hypotheses, Box box) {
        return hypotheses.stream().allMatch(hypothesis -> hypothesis.range(box).hi() >= 0);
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
