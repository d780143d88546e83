package dev.polyinv.engine.error;

import static dev.polyinv.engine.error.Wide.NAN;
import static dev.polyinv.engine.error.Wide.ONE;
import static dev.polyinv.engine.error.Wide.ZERO;

import dev.polyinv.model.Operation;

/** The real functions behind the floating-point operations, in {@link Wide} numbers. */
final class WideMath {
    private static final Wide LOG_OF_TWO = new Wide(0.6931471805599453, 2.3190468138462996e-17);
    private static final Wide HALF_PI = new Wide(1.5707963267948966, 6.123233995736766e-17);

    /** Enough for an argument below 1. */
    private static final int TERMS = 28;

    /** Beyond this, too few digits of an angle are left once whole turns are taken off. */
    private static final double LARGEST_ANGLE = 1e9;

    private WideMath() {}

    /** It isn't finite where there is no such function. Operands past the arity are ignored. */
    static Wide apply(Operation operation, Wide a, Wide b, Wide c) {
        return switch (operation) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.dividedBy(b);
            case REMAINDER -> a.minus(b.times(a.dividedBy(b).truncate()));
            case IEEE_REMAINDER -> a.minus(b.times(a.dividedBy(b).rint()));
            case FMA -> a.times(b).plus(c);
            case CONVERT, FROM_LONG -> a;
            case NEGATE -> a.negate();
            case ABS -> a.abs();
            case MIN -> a.compareTo(b) <= 0 ? a : b;
            case MAX -> a.compareTo(b) >= 0 ? a : b;
            case SIGNUM -> Wide.of(Math.signum(a.hi()));
            case FLOOR -> a.floor();
            case CEIL -> a.negate().floor().negate();
            case RINT -> a.rint();
            case SCALB -> a.scalb((int) b.hi());
            case SQRT -> a.sqrt();
            case HYPOT -> a.times(a).plus(b.times(b)).sqrt();
            case CBRT -> signed(a.hi() < 0, power(a.abs(), ONE.dividedBy(Wide.of(3))));
            case POW -> power(a, b);
            case SIN -> sine(a, 0);
            case COS -> sine(a, 1);
            case TAN -> sine(a, 0).dividedBy(sine(a, 1));
            case ASIN -> angle(a, leg(a));
            case ACOS -> angle(leg(a), a);
            case ATAN -> angle(a, ONE);
            case ATAN2 -> angle(a, b);
            case EXP -> exp(a);
            case EXPM1 -> expm1(a);
            case LOG -> log(a);
            case LOG10 -> log(a).dividedBy(log(Wide.of(10)));
            case LOG1P -> {
                Wide guess = Wide.of(StrictMath.log1p(a.hi()));
                yield guess.plus(a.minus(expm1(guess)).dividedBy(a.plus(ONE)));
            }
            case SINH -> expm1(a).minus(expm1(a.negate())).scalb(-1);
            case COSH -> exp(a).plus(exp(a.negate())).scalb(-1);
            case TANH -> {
                Wide fall = expm1(a.abs().scalb(1).negate());
                yield signed(a.hi() > 0, fall.dividedBy(fall.plus(Wide.of(2))));
            }
            default -> NAN;
        };
    }

    private static Wide signed(boolean negated, Wide value) {
        return negated ? value.negate() : value;
    }

    private static Wide leg(Wide other) {
        return ONE.minus(other).times(ONE.plus(other)).sqrt();
    }

    private static Wide expm1(Wide x) {
        if (!(Math.abs(x.hi()) < 0.5)) {
            return exp(x).minus(ONE);
        }
        Wide sum = ZERO;
        for (int k = TERMS; k > 0; k--) {
            sum = sum.plus(ONE).times(x).dividedBy(Wide.of(k));
        }
        return sum;
    }

    private static Wide exp(Wide x) {
        double twos = Math.rint(x.hi() / LOG_OF_TWO.hi());
        if (!(Math.abs(twos) < 2 * Double.MAX_EXPONENT)) {
            return twos < 0 ? ZERO : NAN;
        }
        return expm1(x.minus(LOG_OF_TWO.times(Wide.of(twos)))).plus(ONE).scalb((int) twos);
    }

    /** One of Newton's steps doubles the digits. */
    private static Wide log(Wide x) {
        Wide guess = Wide.of(StrictMath.log(x.hi()));
        return guess.plus(x.times(exp(guess.negate())).minus(ONE));
    }

    private static Wide power(Wide base, Wide exponent) {
        if (exponent.lo() == 0
                && exponent.hi() == Math.rint(exponent.hi())
                && Math.abs(exponent.hi()) <= Operation.MAX_POWER) {
            Wide product = ONE;
            for (int k = 0; k < Math.abs(exponent.hi()); k++) {
                product = product.times(base);
            }
            return exponent.hi() < 0 ? ONE.dividedBy(product) : product;
        }
        return base.hi() == 0 && exponent.hi() > 0 ? ZERO : exp(log(base).times(exponent));
    }

    /** The sine of an angle that is so many quarter turns further on. */
    private static Wide sine(Wide x, int ahead) {
        if (!(Math.abs(x.hi()) < LARGEST_ANGLE)) {
            return NAN;
        }
        double quarters = Math.rint(x.hi() / HALF_PI.hi());
        Wide rest = x.minus(HALF_PI.times(Wide.of(quarters)));
        int quadrant = Math.floorMod((long) quarters + ahead, 4);
        Wide square = rest.times(rest);
        Wide sum = ONE;
        for (int k = TERMS + 1 - quadrant % 2; k > 1; k -= 2) {
            sum = ONE.minus(sum.times(square).dividedBy(Wide.of(k * (k - 1.0))));
        }
        return signed(quadrant >= 2, quadrant % 2 == 0 ? sum.times(rest) : sum);
    }

    /** What the guess leaves is its own tangent, to all digits. */
    private static Wide angle(Wide y, Wide x) {
        Wide guess = Wide.of(StrictMath.atan2(y.hi(), x.hi()));
        Wide sin = sine(guess, 0);
        Wide cos = sine(guess, 1);
        return guess.plus(
                y.times(cos).minus(x.times(sin)).dividedBy(x.times(cos).plus(y.times(sin))));
    }
}
