package dev.polyinv.transition;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;

/** A number that is within {@code error} of a polynomial, and at most {@code magnitude} in size. */
record Form(Polynomial polynomial, double error, double magnitude) {
    static Form constant(Rational value) {
        return new Form(Polynomial.constant(value), 0, Interval.around(value).magnitude());
    }

    static Form constant(double value) {
        return constant(Rational.of(value));
    }

    Form plus(Form other) {
        return new Form(
                polynomial.plus(other.polynomial), addUp(error, other.error), addUp(magnitude, other.magnitude));
    }

    Form minus(Form other) {
        return plus(other.negate());
    }

    Form negate() {
        return new Form(polynomial.negate(), error, magnitude);
    }

    /** |ab - PQ| <= |a| |b - Q| + |Q| |a - P|, and |Q| <= |b| + |b - Q|. */
    Form times(Form other) {
        return new Form(
                polynomial.times(other.polynomial),
                addUp(multiplyUp(magnitude, other.error), multiplyUp(addUp(other.magnitude, other.error), error)),
                multiplyUp(magnitude, other.magnitude));
    }

    /** A number within {@code distance} of this one. */
    Form blur(double distance) {
        return new Form(polynomial, addUp(error, distance), addUp(magnitude, distance));
    }

    /** The same number, known to be in this range. */
    Form within(Interval range) {
        return new Form(polynomial, error, Math.min(magnitude, range.magnitude()));
    }
}
