package dev.polyinv.polynomial;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;

/** A closed interval that is never empty. Each operation gives an interval that holds every exact result. */
public record Interval(double lo, double hi) {
    public static final Interval ZERO = point(0);
    public static final Interval ONE = point(1);
    public static final Interval ENTIRE = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public Interval {
        if (!(lo <= hi)) {
            throw new IllegalArgumentException("[" + lo + ", " + hi + "] is not an interval");
        }
        // Adding zero turns -0.0 into 0.0, so that equal sets are equal records.
        lo += 0.0;
        hi += 0.0;
    }

    public static Interval point(double value) {
        return new Interval(value, value);
    }

    /** The tightest interval around an exact number. */
    public static Interval around(Rational value) {
        return new Interval(value.floorDouble(), value.ceilingDouble());
    }

    /** {@code [-radius, radius]}. */
    public static Interval symmetric(double radius) {
        return new Interval(-radius, radius);
    }

    public Interval plus(Interval other) {
        return new Interval(Directed.addDown(lo, other.lo), Directed.addUp(hi, other.hi));
    }

    public Interval minus(Interval other) {
        return plus(other.negate());
    }

    public Interval negate() {
        return new Interval(-hi, -lo);
    }

    public Interval times(Interval other) {
        return new Interval(-negate().greatestProduct(other), greatestProduct(other));
    }

    public Interval times(double factor) {
        return times(point(factor));
    }

    private double greatestProduct(Interval other) {
        return Math.max(
                Directed.multiplyUp(hi, hi >= 0 ? other.hi : other.lo),
                Directed.multiplyUp(lo, lo >= 0 ? other.hi : other.lo));
    }

    /** {@link #ENTIRE} if the divisor may be zero. */
    public Interval dividedBy(Interval divisor) {
        return divisor.contains(0)
                ? ENTIRE
                : new Interval(-negate().greatestQuotient(divisor), greatestQuotient(divisor));
    }

    private double greatestQuotient(Interval divisor) {
        return Math.max(
                Math.max(Directed.divideUp(lo, divisor.lo), Directed.divideUp(lo, divisor.hi)),
                Math.max(Directed.divideUp(hi, divisor.lo), Directed.divideUp(hi, divisor.hi)));
    }

    public Interval pow(int exponent) {
        checkArgument(exponent >= 0, "negative exponent");
        if (exponent == 1) {
            return this;
        }
        Interval base = exponent % 2 == 0 ? abs() : this;
        return new Interval(pointPower(base.lo, exponent).lo, pointPower(base.hi, exponent).hi);
    }

    private static Interval pointPower(double base, int exponent) {
        Interval power = ONE;
        for (int i = 0; i < exponent; i++) {
            power = power.times(base);
        }
        return power;
    }

    public Interval abs() {
        return new Interval(contains(0) ? 0 : Math.min(Math.abs(lo), Math.abs(hi)), magnitude());
    }

    /** The square roots of the part that isn't negative, which must exist. */
    public Interval sqrt() {
        return new Interval(Directed.sqrtDown(Math.max(0, lo)), Directed.sqrtUp(hi));
    }

    /** This interval with {@code margin} added on each side. */
    public Interval widen(double margin) {
        return plus(symmetric(margin));
    }

    public Interval hull(Interval other) {
        return new Interval(Math.min(lo, other.lo), Math.max(hi, other.hi));
    }

    public Optional<Interval> intersect(Interval other) {
        double from = Math.max(lo, other.lo);
        double to = Math.min(hi, other.hi);
        return from <= to ? Optional.of(new Interval(from, to)) : Optional.empty();
    }

    /** What is left to show of this claim for a value in the given range: the ends that it satisfies become infinite. */
    public Interval beyond(Interval given) {
        return new Interval(
                lo <= given.lo ? Double.NEGATIVE_INFINITY : lo, hi >= given.hi ? Double.POSITIVE_INFINITY : hi);
    }

    public boolean contains(double value) {
        return lo <= value && value <= hi;
    }

    public boolean contains(Interval other) {
        return lo <= other.lo && other.hi <= hi;
    }

    public boolean isBounded() {
        return Double.isFinite(lo) && Double.isFinite(hi);
    }

    public boolean isPoint() {
        return lo == hi;
    }

    /** The greatest absolute value. */
    public double magnitude() {
        return Math.max(Math.abs(lo), Math.abs(hi));
    }

    /** A point of a bounded interval, near its middle. */
    public double midpoint() {
        return Math.max(lo, Math.min(hi, lo / 2 + hi / 2));
    }

    /** At least the distance from {@link #midpoint} to either end. */
    public double radius() {
        return isBounded() ? minus(point(midpoint())).magnitude() : Double.POSITIVE_INFINITY;
    }

    /** At least {@code hi - lo}. */
    public double width() {
        return Directed.addUp(hi, -lo);
    }

    @Override
    public String toString() {
        return "[" + lo + ", " + hi + "]";
    }
}
