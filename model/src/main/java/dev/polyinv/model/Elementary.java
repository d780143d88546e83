package dev.polyinv.model;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.function.DoubleUnaryOperator;

/**
 * Enclosures of the real functions behind {@code Math.sin} and its kin, and of their derivatives. They rest on
 * {@link StrictMath} being as accurate as {@link Math} documents.
 */
public enum Elementary {
    SIN,
    COS,
    TAN,
    ATAN,
    EXP,
    LOG,
    TANH;

    /** The worst documented error among these functions is 2.5 ulps, and an ulp doubles at a power of two. */
    private static final int PADDING_ULPS = 6;

    private static final Interval UNIT = Interval.symmetric(1);
    private static final Interval TWO_PI = new Interval(2 * Math.PI, Math.nextUp(2 * Math.PI));

    /** Holds every value on a bounded interval. It is {@link Interval#ENTIRE} if the function may be undefined. */
    public Interval range(Interval x) {
        return switch (this) {
            case SIN -> wave(StrictMath::sin, x, 0.25);
            case COS -> wave(StrictMath::cos, x, 0);
            case TAN -> SIN.range(x).dividedBy(COS.range(x));
            case ATAN -> atEnds(StrictMath::atan, x);
            case EXP -> atEnds(StrictMath::exp, x).abs();
            case LOG -> x.lo() > 0 ? atEnds(StrictMath::log, x) : Interval.ENTIRE;
            case TANH -> atEnds(StrictMath::tanh, x).intersect(UNIT).orElseThrow();
        };
    }

    /** Holds every value of the derivative of this order, on an interval where the function is defined. */
    public Interval derivative(int order, Interval x) {
        if (order == 0) {
            return range(x);
        }
        Polynomial t = Polynomial.variable(0);
        return switch (this) {
            case SIN ->
                order % 4 < 2
                        ? (order % 2 == 0 ? SIN : COS).range(x)
                        : derivative(order - 2, x).negate();
            case COS -> SIN.derivative(order + 1, x);
            case EXP -> range(x);
            // Each of these has a value t = f(x), or t = f'(x), whose own derivative is a polynomial in t.
            case TAN -> differentiate(order, t.pow(2).plus(1), range(x));
            case TANH -> differentiate(order, t.pow(2).negate().plus(1), range(x));
            case LOG -> differentiate(order - 1, t.pow(2).negate(), Interval.ONE.dividedBy(x));
            case ATAN -> arctangentDerivative(order, x);
        };
    }

    private static Interval differentiate(int times, Polynomial slope, Interval t) {
        if (times == 1) {
            return slope.range(Box.of(t));
        }
        Polynomial derivative = Polynomial.variable(0);
        for (int i = 0; i < times; i++) {
            derivative = derivative.derivative(0).times(slope);
        }
        return derivative.range(Box.of(t));
    }

    /** With t = 1 / (1 + x²), the first derivative is t, and t' = -2xt². */
    private static Interval arctangentDerivative(int order, Interval x) {
        Polynomial t = Polynomial.variable(1);
        Polynomial slope = Polynomial.variable(0).times(t.pow(2)).times(-2);
        Polynomial derivative = t;
        for (int i = 1; i < order; i++) {
            derivative = derivative.derivative(0).plus(derivative.derivative(1).times(slope));
        }
        return derivative.range(Box.of(x, Interval.ONE.dividedBy(x.pow(2).plus(Interval.ONE))));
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

    private static Interval padded(double value) {
        return Double.isFinite(value) ? Interval.point(value).widen(PADDING_ULPS * Math.ulp(value)) : Interval.ENTIRE;
    }
}
