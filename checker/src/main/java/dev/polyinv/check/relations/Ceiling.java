package dev.polyinv.check.relations;

import dev.polyinv.polynomial.Rational;
import java.math.RoundingMode;

/**
 * An exact upper bound.
 *
 * @param infinity 1 if there is no bound, -1 if there is nothing to bound, and 0 if the bound is {@code value}
 */
public record Ceiling(int infinity, Rational value) implements Comparable<Ceiling> {
    public static final Ceiling NONE = new Ceiling(1, Rational.ZERO);
    public static final Ceiling NO_POINT = new Ceiling(-1, Rational.ZERO);
    public static final Ceiling ZERO = of(Rational.ZERO);

    public static Ceiling of(Rational value) {
        return new Ceiling(0, value);
    }

    public static Ceiling of(double value) {
        return Double.isFinite(value) ? of(Rational.of(value)) : value < 0 ? NO_POINT : NONE;
    }

    public boolean isFinite() {
        return infinity == 0;
    }

    public boolean isAtMost(Ceiling other) {
        return compareTo(other) <= 0;
    }

    public Ceiling plus(double amount) {
        return !isFinite() || amount == 0 ? this : Double.isFinite(amount) ? of(value.plus(Rational.of(amount))) : NONE;
    }

    /** The whole number that is next to it in one direction. */
    Ceiling rounded(RoundingMode mode) {
        return isFinite() ? of(Rational.dyadic(value.scaled(0, mode), 0)) : this;
    }

    /** The least double that is at least this. */
    public double outward() {
        return isFinite() ? value.ceilingDouble() : infinity * Double.POSITIVE_INFINITY;
    }

    @Override
    public int compareTo(Ceiling other) {
        return infinity != other.infinity ? Integer.compare(infinity, other.infinity) : value.compareTo(other.value);
    }
}
