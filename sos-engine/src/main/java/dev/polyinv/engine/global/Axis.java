package dev.polyinv.engine.global;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;

/** The change of variable x = centre + radius·z. It leaves the program's value alone, and keeps its numbers near one. */
record Axis(double centre, double radius) {
    /** A range this many radii from the origin is shifted there. Any other is not, which keeps polynomials sparse. */
    private static final double FAR = 8;

    /** An axis on which the range is of about unit size. */
    static Axis suiting(Interval range) {
        if (!range.isPoint() && Math.abs(range.midpoint()) > FAR * range.radius()) {
            return exactly(range);
        }
        return new Axis(0, range.magnitude() > 0 ? range.magnitude() : 1);
    }

    /** The axis on which the range is [−1, 1]. */
    static Axis exactly(Interval range) {
        return new Axis(range.midpoint(), range.radius());
    }

    /** x, given z. */
    Polynomial fromUnit(Polynomial z) {
        return z.times(radius).plus(centre);
    }

    /** z, given x. */
    Polynomial toUnit(Polynomial x) {
        return x.plus(-centre).times(Rational.of(1 / radius));
    }
}
