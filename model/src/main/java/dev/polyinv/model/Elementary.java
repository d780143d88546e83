package dev.polyinv.model;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.function.DoubleUnaryOperator;

/**
 * Enclosures of the real functions behind {@code Math.sin} and its kin, and of their derivatives. They rest on
 * {@link StrictMath} being as accurate as {@link Math} documents.
 */
public enum Elementary {
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    CBRT,
    EXP,
    EXPM1,
    LOG,
    LOG10,
    LOG1P,
    SINH,
    COSH,
    TANH;

    /** The worst documented error among these functions is 2.5 ulps, and an ulp doubles at a power of two. */
    private static final int PADDING_ULPS = 6;

    private static final Interval UNIT = Interval.symmetric(1);
    private static final Interval LOG_OF_TEN = padded(StrictMath.log(10));
    private static final Interval TWO_PI = new Interval(2 * Math.PI, Math.nextUp(2 * Math.PI));

    /** Holds every value on an interval, and the limit at an infinite end. It is {@link Interval#ENTIRE} if the function may be undefined. */
    public Interval range(Interval x) {
        if (!domain().contains(x)) {
            return Interval.ENTIRE;
        }
        return switch (this) {
            case SIN -> {
                Interval wave = wave(StrictMath::sin, x, 0.25);
                // Math.PI is less than π, so the sine has its operand's sign up to there.
                yield x.magnitude() <= Math.PI
                        ? wave.intersect(new Interval(x.lo() < 0 ? -1 : 0, x.hi() > 0 ? 1 : 0))
                                .orElseThrow()
                        : wave;
            }
            case COS -> wave(StrictMath::cos, x, 0);
            case TAN -> SIN.range(x).dividedBy(COS.range(x));
            case ASIN -> rising(StrictMath::asin, x, 0, 0);
            case ACOS -> rising(t -> StrictMath.acos(-t), x.negate(), -1, 0);
            case ATAN -> rising(StrictMath::atan, x, 0, 0);
            case CBRT -> rising(StrictMath::cbrt, x, 0, 0);
            case EXP -> rising(StrictMath::exp, x, 0, 1).abs();
            case EXPM1 -> rising(StrictMath::expm1, x, 0, 0);
            case LOG -> rising(StrictMath::log, x, 1, 0);
            case LOG10 -> rising(StrictMath::log10, x, 1, 0);
            case LOG1P -> rising(StrictMath::log1p, x, 0, 0);
            case SINH -> rising(StrictMath::sinh, x, 0, 0);
            case COSH -> rising(StrictMath::cosh, x.abs(), 0, 1);
            case TANH -> rising(StrictMath::tanh, x, 0, 0).intersect(UNIT).orElseThrow();
        };
    }

    /** Where the result isn't NaN. */
    private Interval domain() {
        return switch (this) {
            case SIN, COS, TAN -> Interval.symmetric(Double.MAX_VALUE);
            case ASIN, ACOS -> UNIT;
            case LOG, LOG10 -> new Interval(0, Double.POSITIVE_INFINITY);
            case LOG1P -> new Interval(-1, Double.POSITIVE_INFINITY);
            default -> Interval.ENTIRE;
        };
    }

    /** Holds every value of the derivative of this order, on an interval where the function is defined. */
    public Interval derivative(int order, Interval x) {
        if (order == 0) {
            return range(x);
        }
        Polynomial t = Polynomial.variable(0);
        Polynomial argument = Polynomial.variable(1);
        return switch (this) {
            case SIN ->
                order % 4 < 2
                        ? (order % 2 == 0 ? SIN : COS).range(x)
                        : derivative(order - 2, x).negate();
            case COS -> SIN.derivative(order + 1, x);
            case EXP, EXPM1 -> EXP.range(x);
            case SINH -> (order % 2 == 0 ? SINH : COSH).range(x);
            case COSH -> SINH.derivative(order + 1, x);
            case LOG10 -> LOG.derivative(order, x).dividedBy(LOG_OF_TEN);
            case LOG1P -> LOG.derivative(order, x.plus(Interval.ONE));
            case ACOS -> ASIN.derivative(order, x).negate();
            // Each of these has a value t, such as f(x) or f'(x), whose own derivative is a polynomial in t.
            case TAN -> differentiate(order, t.pow(2).plus(1), t, range(x), x);
            case TANH -> differentiate(order, t.pow(2).negate().plus(1), t, range(x), x);
            case LOG -> differentiate(order - 1, t.pow(2).negate(), t, Interval.ONE.dividedBy(x), x);
            case CBRT ->
                differentiate(
                        order - 1,
                        t.pow(4).times(Rational.of(-1, 3)),
                        t.pow(2).times(Rational.of(1, 3)),
                        Interval.ONE.dividedBy(range(x)),
                        x);
            // With t = 1 / (1 + x²), the first derivative is t, and t' = -2xt².
            case ATAN ->
                differentiate(
                        order - 1,
                        argument.times(t.pow(2)).times(-2),
                        t,
                        Interval.ONE.dividedBy(x.pow(2).plus(Interval.ONE)),
                        x);
            // With t = 1 / √(1 - x²), the first derivative is t, and t' = xt³.
            case ASIN ->
                UNIT.contains(x)
                        ? differentiate(
                                order - 1,
                                argument.times(t.pow(3)),
                                t,
                                Interval.ONE.dividedBy(
                                        Interval.ONE.minus(x.pow(2)).sqrt()),
                                x)
                        : Interval.ENTIRE;
        };
    }

    /** Differentiates a polynomial in t and x, where t has this slope in x. */
    private static Interval differentiate(int times, Polynomial slope, Polynomial start, Interval t, Interval x) {
        Polynomial derivative = start;
        for (int i = 0; i < times; i++) {
            derivative = derivative.derivative(1).plus(derivative.derivative(0).times(slope));
        }
        return derivative.range(Box.of(t, x));
    }

    /** A wave of period 2π that peaks after {@code peak} turns, and is monotone between its extremes. */
    private static Interval wave(DoubleUnaryOperator function, Interval x, double peak) {
        Interval turns = x.dividedBy(TWO_PI).minus(Interval.point(peak));
        Interval ends = atEnds(function, x);
        return new Interval(
                holdsWholeNumber(turns.minus(Interval.point(0.5))) ? -1 : Math.max(-1, ends.lo()),
                holdsWholeNumber(turns) ? 1 : Math.min(1, ends.hi()));
    }

    private static boolean holdsWholeNumber(Interval x) {
        return Math.ceil(x.lo()) <= x.hi();
    }

    private static Interval atEnds(DoubleUnaryOperator function, Interval x) {
        return padded(function.applyAsDouble(x.lo())).hull(padded(function.applyAsDouble(x.hi())));
    }

    /** A function that never falls, and that is exactly {@code value} at {@code anchor}. That keeps signs. */
    private static Interval rising(DoubleUnaryOperator function, Interval x, double anchor, double value) {
        Interval ends = atEnds(function, x);
        return new Interval(
                x.lo() >= anchor ? Math.max(value, ends.lo()) : ends.lo(),
                x.hi() <= anchor ? Math.min(value, ends.hi()) : ends.hi());
    }

    /** Holds the real value behind a result of {@link StrictMath}. An infinity stands for a limit or an overflow. */
    static Interval padded(double result) {
        double finite = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, result));
        return Interval.point(finite).widen(PADDING_ULPS * Math.ulp(finite));
    }
}
