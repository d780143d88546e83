package dev.polyinv.check.relations;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;

/** A number that is within {@code error} of a polynomial, and lies in a range. */
public record Estimate(Polynomial polynomial, double error, Interval range) {
    private static final int MAX_DEGREE = 12;
    private static final int MAX_TERMS = 4096;

    static Estimate constant(Rational value) {
        return new Estimate(Polynomial.constant(value), 0, Interval.around(value));
    }

    Estimate plus(Estimate other) {
        return new Estimate(polynomial.plus(other.polynomial), addUp(error, other.error), range.plus(other.range));
    }

    Estimate negate() {
        return new Estimate(polynomial.negate(), error, range.negate());
    }

    /** |ab - PQ| <= |a| |b - Q| + |Q| |a - P|, and |Q| <= |b| + |b - Q|. */
    Estimate times(Estimate other) {
        return new Estimate(
                polynomial.times(other.polynomial),
                addUp(
                        multiplyUp(range.magnitude(), other.error),
                        multiplyUp(addUp(other.range.magnitude(), other.error), error)),
                range.times(other.range));
    }

    /** Whether a product is small enough to work with. */
    static boolean canMultiply(Polynomial p, Polynomial q) {
        return p.degree() + q.degree() <= MAX_DEGREE
                && (long) p.terms().size() * q.terms().size() <= MAX_TERMS;
    }
}
