package dev.polyinv.model;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;

/** The values that a variable may have: those in the range, infinite ends included, and perhaps NaN. */
public record Enclosure(Interval range, boolean mayBeNaN) {
    public static final Enclosure ANY = new Enclosure(Interval.ENTIRE, true);

    public static Enclosure any(NumberType type) {
        return type.isWhole() ? new Enclosure(type.range(), false) : ANY;
    }

    /** Reads the side of a box, where the entire line includes NaN. */
    public static Enclosure of(Interval side) {
        return new Enclosure(side, side.equals(Interval.ENTIRE));
    }

    public static Enclosure of(double value) {
        return Double.isNaN(value) ? ANY : of(Interval.point(value));
    }

    /** The tightest around a long, which may be no double. */
    public static Enclosure ofLong(long value) {
        return of(Interval.around(Rational.of(value, 1)));
    }

    /** The inverse of {@link #of(Interval)}, never smaller than this enclosure. */
    public Interval asSide() {
        return mayBeNaN ? Interval.ENTIRE : range;
    }

    public boolean isFinite() {
        return !mayBeNaN && range.isBounded();
    }

    public boolean contains(double value) {
        return Double.isNaN(value) ? mayBeNaN : range.contains(value);
    }
}
