package dev.polyinv.check.affine;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transition.Update;
import dev.polyinv.work.Work;

/** The value of a form on the runs that are unrolled back to an entry or a reset: v · x′ + s, for that step's x′. */
public final class InitialValue {
    /** Enough for a linear function on a disc or a ball, to six digits. */
    private static final int CELLS = 600;

    private final AffineEdge.Part part;
    private final Coordinates coordinates;
    private final double[] direction;
    private final Interval sum;
    private final Work work;

    InitialValue(AffineEdge.Part part, Coordinates coordinates, double[] direction, Interval sum, Work work) {
        this.work = work;
        this.part = part;
        this.coordinates = coordinates;
        this.direction = direction;
        this.sum = sum;
    }

    /** Holds the value. It is quick, and ignores what the step's hypotheses say beyond its domain. */
    public Interval range() {
        return sum.plus(part.drive().along(direction));
    }

    /** Whether the step has hypotheses or nonlinear updates, so that bisection may find less than the range. */
    public boolean isRough() {
        return part.rough();
    }

    /** At least {@code sign} times the value, for a sign of 1 or -1, under the step's hypotheses. */
    public double highest(int sign, double tolerance) {
        return Directed.addUp(steps().upperBound(polynomial().times(sign), tolerance), rest(sign));
    }

    /** True only if {@code sign} times the value is at most the limit. */
    boolean staysBelow(int sign, double limit) {
        if (range().times(sign).hi() <= limit) {
            return true;
        }
        return range().isBounded()
                && steps().showsAtMost(polynomial().times(sign), Directed.addDown(limit, -rest(sign)));
    }

    private Transition transition() {
        return part.transition();
    }

    private Bisection steps() {
        return new Bisection(transition().domain(), transition().hypotheses(), CELLS, work);
    }

    private Polynomial polynomial() {
        Polynomial value = Polynomial.ZERO;
        for (int k = 0; k < direction.length; k++) {
            value = value.plus(update(k).value().times(direction[k]));
        }
        return value;
    }

    /** At least what the sum and the step's rounding add to the polynomial, times the sign. */
    private double rest(int sign) {
        double rest = sum.times(sign).hi();
        for (int k = 0; k < direction.length; k++) {
            rest = Directed.addUp(
                    rest, Directed.multiplyUp(Math.abs(direction[k]), update(k).error()));
        }
        return rest;
    }

    private Update update(int coordinate) {
        return transition().updates().get(coordinates.variable(coordinate));
    }
}
