package dev.polyinv.polynomial;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.BigIntegerMath;
import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** An exact fraction, kept in lowest terms with a positive denominator. */
public record Rational(BigInteger numerator, BigInteger denominator) implements Comparable<Rational> {
    public static final Rational ZERO = of(0);
    public static final Rational ONE = of(1);

    private static final int SIGNIFICAND_BITS = 53;
    /** The spacing of subnormal doubles is 2 to the minus this. */
    private static final int FINEST_SCALE = 1074;

    public Rational {
        checkArgument(denominator.signum() != 0, "a fraction has denominator 0");
        if (denominator.signum() < 0) {
            numerator = numerator.negate();
            denominator = denominator.negate();
        }
        if (numerator.signum() == 0) {
            denominator = BigInteger.ONE;
        } else if (denominator.bitCount() == 1) {
            // Most numbers here come from doubles, and a shift is far cheaper than a gcd.
            int common = Math.min(numerator.getLowestSetBit(), denominator.getLowestSetBit());
            numerator = numerator.shiftRight(common);
            denominator = denominator.shiftRight(common);
        } else if (numerator.bitLength() < Long.SIZE - 1 && denominator.bitLength() < Long.SIZE - 1) {
            long common = LongMath.gcd(Math.abs(numerator.longValue()), denominator.longValue());
            numerator = BigInteger.valueOf(numerator.longValue() / common);
            denominator = BigInteger.valueOf(denominator.longValue() / common);
        } else {
            BigInteger common = numerator.gcd(denominator);
            numerator = numerator.divide(common);
            denominator = denominator.divide(common);
        }
    }

    public static Rational of(long numerator, long denominator) {
        return new Rational(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
    }

    /** The exact value of a finite double. */
    public static Rational of(double value) {
        checkArgument(Double.isFinite(value), "%s is not a finite number", value);
        int scale = SIGNIFICAND_BITS - 1 - Math.max(Math.getExponent(value), Double.MIN_EXPONENT);
        return dyadic(BigInteger.valueOf((long) Math.scalb(value, scale)), scale);
    }

    public static Rational of(BigDecimal value) {
        BigInteger power = BigInteger.TEN.pow(Math.abs(value.scale()));
        return value.scale() >= 0
                ? new Rational(value.unscaledValue(), power)
                : new Rational(value.unscaledValue().multiply(power), BigInteger.ONE);
    }

    /** {@code units / 2^scale}. */
    public static Rational dyadic(BigInteger units, int scale) {
        return scale >= 0
                ? new Rational(units, BigInteger.ONE.shiftLeft(scale))
                : new Rational(units.shiftLeft(-scale), BigInteger.ONE);
    }

    public Rational plus(Rational other) {
        if (denominator.equals(other.denominator)) {
            return new Rational(numerator.add(other.numerator), denominator);
        }
        return new Rational(
                numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    public Rational minus(Rational other) {
        return plus(other.negate());
    }

    public Rational times(Rational other) {
        return new Rational(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
    }

    public Rational dividedBy(Rational other) {
        return new Rational(numerator.multiply(other.denominator), denominator.multiply(other.numerator));
    }

    public Rational negate() {
        return new Rational(numerator.negate(), denominator);
    }

    public Rational abs() {
        return signum() < 0 ? negate() : this;
    }

    public boolean isWhole() {
        return denominator.equals(BigInteger.ONE);
    }

    /** The greatest number of which both are whole multiples. */
    public Rational gcd(Rational other) {
        return new Rational(
                numerator.multiply(other.denominator).gcd(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    public Rational pow(int exponent) {
        return new Rational(numerator.pow(exponent), denominator.pow(exponent));
    }

    public int signum() {
        return numerator.signum();
    }

    /** This number times {@code 2^scale}, rounded to a whole number. */
    public BigInteger scaled(int scale, RoundingMode mode) {
        return scale >= 0
                ? BigIntegerMath.divide(numerator.shiftLeft(scale), denominator, mode)
                : BigIntegerMath.divide(numerator, denominator.shiftLeft(-scale), mode);
    }

    /** The greatest double that is at most this number. */
    public double floorDouble() {
        return Math.min(round(RoundingMode.FLOOR), Double.MAX_VALUE);
    }

    /** The least double that is at least this number. */
    public double ceilingDouble() {
        return Math.max(round(RoundingMode.CEILING), -Double.MAX_VALUE);
    }

    /** The nearest double. */
    public double approximate() {
        return round(RoundingMode.HALF_EVEN);
    }

    private double round(RoundingMode mode) {
        int halvings = denominator.getLowestSetBit();
        if (numerator.bitLength() <= SIGNIFICAND_BITS
                && halvings == denominator.bitLength() - 1
                && halvings <= FINEST_SCALE) {
            return Math.scalb((double) numerator.longValue(), -halvings);
        }
        int scale = SIGNIFICAND_BITS - (numerator.abs().bitLength() - denominator.bitLength());
        if (scaled(scale, RoundingMode.DOWN).abs().bitLength() > SIGNIFICAND_BITS) {
            scale--;
        }
        scale = Math.min(scale, FINEST_SCALE);
        return Math.scalb(scaled(scale, mode).doubleValue(), -scale);
    }

    @Override
    public int compareTo(Rational other) {
        return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
    }

    @Override
    public String toString() {
        return denominator.equals(BigInteger.ONE) ? numerator.toString() : numerator + "/" + denominator;
    }
}
