package dev.polyinv.model;

import dev.polyinv.polynomial.Interval;
import java.util.Locale;

/** The type of a value. Every value of each type is held exactly in a {@code double}. */
public enum NumberType {
    DOUBLE,
    FLOAT,
    /** Also booleans, chars, bytes, shorts and enum ordinals. */
    INT;

    static final Interval INT_RANGE = new Interval(Integer.MIN_VALUE, Integer.MAX_VALUE);

    /** Java's cast to this type. */
    public double cast(double value) {
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> (float) value;
            case INT -> (int) value;
        };
    }

    public boolean represents(double value) {
        return Double.compare(cast(value), value) == 0;
    }

    /** At least the gap between neighbouring values of this type, up to this magnitude. */
    public double spacing(double magnitude) {
        return switch (this) {
            case DOUBLE -> Math.ulp(magnitude);
            case FLOAT -> Math.ulp((float) magnitude);
            case INT -> 1;
        };
    }

    /** The least value of this type that is at least {@code value}, or infinity. */
    public double ceiling(double value) {
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> cast(value) >= value ? cast(value) : Math.nextUp((float) value);
            case INT -> Math.ceil(value) + 0.0;
        };
    }

    /** The greatest value of this type that is at most {@code value}, or minus infinity. */
    public double floor(double value) {
        return 0.0 - ceiling(-value);
    }

    /** The Java keyword. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
