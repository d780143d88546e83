package dev.polyinv.model;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * The type of a value. A range of any type has doubles for its ends, and holds the exact value. A concrete value is held
 * in a double too, which for a long takes {@link LongValues}.
 */
public enum NumberType {
    DOUBLE,
    FLOAT,
    /** Also booleans, chars, bytes, shorts and enum ordinals. */
    INT,
    LONG;

    /** Each whole number up to this size is a double. */
    public static final double EXACT_WHOLES = 0x1p53;

    private static final Interval INT_RANGE = new Interval(Integer.MIN_VALUE, Integer.MAX_VALUE);
    private static final Interval LONG_RANGE = Interval.symmetric(0x1p63);

    public boolean isWhole() {
        return this == INT || this == LONG;
    }

    public int bits() {
        return this == INT || this == FLOAT ? Integer.SIZE : Long.SIZE;
    }

    /** Holds every value but NaN. */
    public Interval range() {
        return this == INT ? INT_RANGE : this == LONG ? LONG_RANGE : Interval.ENTIRE;
    }

    /** Java's cast to this type. {@code Long.MAX_VALUE} comes out as 2^63. */
    public double cast(double value) {
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> (float) value;
            case INT -> (int) value;
            case LONG -> (double) (long) value;
        };
    }

    public boolean represents(double value) {
        return Double.compare(cast(value), value) == 0;
    }

    /** At least the gap between neighbouring values of this type that are doubles, up to this magnitude. */
    public double spacing(double magnitude) {
        return switch (this) {
            case DOUBLE -> Math.ulp(magnitude);
            case FLOAT -> Math.ulp((float) magnitude);
            case INT -> 1;
            case LONG -> Math.max(1, Math.ulp(magnitude));
        };
    }

    /** The least value of this type that is at least {@code value}, or infinity. */
    public double ceiling(double value) {
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> cast(value) >= value ? cast(value) : Math.nextUp((float) value);
            case INT, LONG -> Math.ceil(value) + 0.0;
        };
    }

    /** The greatest value of this type that is at most {@code value}, or minus infinity. */
    public double floor(double value) {
        return 0.0 - ceiling(-value);
    }

    /** At least each value of this type that is less than the limit. Large longs lie between the doubles. */
    public double below(double limit) {
        return this == LONG && Math.abs(limit) >= EXACT_WHOLES ? limit : floor(Math.nextDown(limit));
    }

    /** At most each value of this type that is greater than the limit. */
    public double above(double limit) {
        return 0.0 - below(-limit);
    }

    /** At least each value of this type that is at most the limit or, if strict, less. */
    public double atMost(Rational limit, boolean strict) {
        if (this == LONG) {
            Rational whole = Rational.dyadic(limit.scaled(0, strict ? RoundingMode.CEILING : RoundingMode.FLOOR), 0);
            return (strict ? whole.minus(Rational.ONE) : whole).ceilingDouble();
        }
        return strict ? below(limit.ceilingDouble()) : floor(limit.floorDouble());
    }

    /** The Java keyword. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
