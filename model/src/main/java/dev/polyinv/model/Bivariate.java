package dev.polyinv.model;

import static dev.polyinv.model.Elementary.padded;

import dev.polyinv.polynomial.Interval;
import java.util.function.BiFunction;

/** Enclosures of the real functions behind {@code Math.pow}, {@code atan2} and {@code hypot}. */
final class Bivariate {
    private static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);
    private static final Interval HALF_TURN = Interval.symmetric(Math.nextUp(Math.PI));

    private Bivariate() {}

    /** {@link Interval#ENTIRE} if it may be NaN, or may show the sign of a zero. */
    static Interval power(Interval base, Interval exponent) {
        if ((base.contains(0) && exponent.lo() < 0) || (base.abs().contains(1) && !exponent.isBounded())) {
            return Interval.ENTIRE;
        } else if (base.lo() >= 0) {
            // It is monotone in each operand while the other stays.
            return atCorners(Bivariate::power, base, exponent);
        } else if (!exponent.isPoint() || !exponent.isBounded() || exponent.lo() != Math.rint(exponent.lo())) {
            return Interval.ENTIRE;
        }
        Interval size = power(base.abs(), exponent);
        return exponent.lo() % 2 == 0 ? size : base.hi() <= 0 ? size.negate() : size.hull(size.negate());
    }

    private static Interval power(double base, double exponent) {
        if (base == 1 || exponent == 0) {
            return Interval.ONE;
        } else if (exponent == 1 || base == 0) {
            return Interval.point(base);
        }
        Interval side = (base > 1) == (exponent > 0) ? new Interval(1, Double.POSITIVE_INFINITY) : new Interval(0, 1);
        return padded(StrictMath.pow(base, exponent)).intersect(side).orElseThrow();
    }

    /** A box that touches the negative axis, or the origin, may give any angle: that depends on the sign of a zero. */
    static Interval angle(Interval y, Interval x) {
        return (y.contains(0) && x.lo() <= 0) || !y.isBounded() || !x.isBounded()
                ? HALF_TURN
                : atCorners((a, b) -> padded(StrictMath.atan2(a, b)), y, x);
    }

    static Interval length(Interval x, Interval y) {
        return atCorners((a, b) -> padded(StrictMath.hypot(a, b)), x.abs(), y.abs())
                .intersect(NOT_NEGATIVE)
                .orElseThrow();
    }

    private static Interval atCorners(BiFunction<Double, Double, Interval> function, Interval a, Interval b) {
        return function.apply(a.lo(), b.lo())
                .hull(function.apply(a.lo(), b.hi()))
                .hull(function.apply(a.hi(), b.lo()))
                .hull(function.apply(a.hi(), b.hi()));
    }
}
