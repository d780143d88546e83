package dev.polyinv.model;

import dev.polyinv.polynomial.Interval;

/** The values that a variable may have: those in the range, infinite ends included, and perhaps NaN. */
public record Enclosure(Interval range, boolean mayBeNaN) {
    public static final Enclosure ANY = new Enclosure(Interval.ENTIRE, true);

    public static Enclosure any(NumberType type) {
        return type == NumberType.INT ? new Enclosure(NumberType.INT_RANGE, false) : ANY;
    }

    /** Reads the side of a box, where the entire line includes NaN. */
    public static Enclosure of(Interval side) {
        return new Enclosure(side, side.equals(Interval.ENTIRE));
    }

    public static Enclosure of(double value) {
        return Double.isNaN(value) ? ANY : of(Interval.point(value));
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
