package dev.polyinv.engine.polytope;

import dev.polyinv.check.polytope.Polytope;
import dev.polyinv.check.polytope.StateFunction;

/** A function whose greatest value after the steps into one polytope is to come down to a limit. */
final class CutTarget {
    final Polytope polytope;
    final StateFunction function;

    /** The length that an excess, or a tolerance, is a share of. */
    final double unit;

    private final double limit;
    private double bound = Double.POSITIVE_INFINITY;

    CutTarget(Polytope polytope, StateFunction function, double limit, double unit) {
        this.polytope = polytope;
        this.function = function;
        this.limit = limit;
        this.unit = Math.max(unit, Double.MIN_NORMAL);
    }

    /** A bound stays true, since polytopes only shrink. */
    void note(double another) {
        bound = Math.min(bound, another);
    }

    double bound() {
        return bound;
    }

    double excess() {
        return (bound - limit) / unit;
    }
}
