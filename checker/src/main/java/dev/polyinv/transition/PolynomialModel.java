package dev.polyinv.transition;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;

/** A number that is within {@code error} of a polynomial, and at most {@code magnitude} in size. */
record PolynomialModel(Polynomial polynomial, double error, double magnitude) {
    static PolynomialModel constant(Rational value) {
        return new PolynomialModel(
                Polynomial.constant(value), 0, Interval.around(value).magnitude());
    }

    static PolynomialModel constant(double value) {
        return constant(Rational.of(value));
    }

    PolynomialModel plus(PolynomialModel other) {
        return new PolynomialModel(
                polynomial.plus(other.polynomial), addUp(error, other.error), addUp(magnitude, other.magnitude));
    }

    PolynomialModel minus(PolynomialModel other) {
        return plus(other.negate());
    }

    PolynomialModel negate() {
        return new PolynomialModel(polynomial.negate(), error, magnitude);
    }

    /** |ab - PQ| <= |a| |b - Q| + |Q| |a - P|, and |Q| <= |b| + |b - Q|. */
    PolynomialModel times(PolynomialModel other) {
        return new PolynomialModel(
                polynomial.times(other.polynomial),
                addUp(multiplyUp(magnitude, other.error), multiplyUp(addUp(other.magnitude, other.error), error)),
                multiplyUp(magnitude, other.magnitude));
    }

    /** A number within {@code distance} of this one. */
    PolynomialModel blur(double distance) {
        return new PolynomialModel(polynomial, addUp(error, distance), addUp(magnitude, distance));
    }

    /** The same number, known to be in this range. */
    PolynomialModel within(Interval range) {
        return new PolynomialModel(polynomial, error, Math.min(magnitude, range.magnitude()));
    }
}
