package dev.polyinv.model;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.LONG;

import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;

/**
 * The JVM's operations: for each, its concrete value and the range of the real function that it stands for.
 * {@link Rounding} derives enclosures and errors from these, and {@link WholeNumbers} does for ints and longs. Operands
 * have the result's type, except in a cast.
 */
public enum Operation {
    ADD(2, Accuracy.NEAREST),
    SUBTRACT(2, Accuracy.NEAREST),
    MULTIPLY(2, Accuracy.NEAREST),
    /** For whole numbers it truncates. The JVM throws where they are divided by zero: guard against that first. */
    DIVIDE(2, Accuracy.NEAREST),
    /** Java's {@code %}. */
    REMAINDER(2, Accuracy.EXACT),
    FMA(3, Accuracy.NEAREST),
    /** A cast of anything but a long. */
    CONVERT(1, Accuracy.NEAREST),
    /** A cast of a long to a float or a double. */
    FROM_LONG(1, Accuracy.NEAREST),
    NEGATE(1, Accuracy.EXACT),
    ABS(1, Accuracy.EXACT),
    MIN(2, Accuracy.EXACT),
    MAX(2, Accuracy.EXACT),
    SIGNUM(1, Accuracy.EXACT),
    FLOOR(1, Accuracy.EXACT),
    CEIL(1, Accuracy.EXACT),
    RINT(1, Accuracy.EXACT),
    IEEE_REMAINDER(2, Accuracy.EXACT),
    /** {@code Math.scalb}, with the exponent cast to an int. */
    SCALB(2, Accuracy.NEAREST),
    NEXT_UP(1, Accuracy.SPACING),
    ULP(1, Accuracy.SPACING),
    SQRT(1, Accuracy.NEAREST),
    POW(2, Accuracy.ONE_ULP),
    SIN(1, Accuracy.ONE_ULP),
    COS(1, Accuracy.ONE_ULP),
    TAN(1, Accuracy.FEW_ULPS),
    ASIN(1, Accuracy.ONE_ULP),
    ACOS(1, Accuracy.ONE_ULP),
    ATAN(1, Accuracy.ONE_ULP),
    ATAN2(2, Accuracy.FEW_ULPS),
    HYPOT(2, Accuracy.FEW_ULPS),
    CBRT(1, Accuracy.ONE_ULP),
    EXP(1, Accuracy.ONE_ULP),
    EXPM1(1, Accuracy.ONE_ULP),
    LOG(1, Accuracy.ONE_ULP),
    LOG10(1, Accuracy.ONE_ULP),
    LOG1P(1, Accuracy.ONE_ULP),
    SINH(1, Accuracy.FEW_ULPS),
    COSH(1, Accuracy.FEW_ULPS),
    TANH(1, Accuracy.FEW_ULPS),
    /** A cast between an int and a long, which keeps the low bits. */
    RESIZE(1, Accuracy.WHOLE),
    FLOOR_DIVIDE(2, Accuracy.WHOLE),
    FLOOR_MOD(2, Accuracy.WHOLE),
    AND(2, Accuracy.WHOLE),
    OR(2, Accuracy.WHOLE),
    XOR(2, Accuracy.WHOLE),
    SHIFT_LEFT(2, Accuracy.WHOLE),
    SHIFT_RIGHT(2, Accuracy.WHOLE),
    UNSIGNED_SHIFT_RIGHT(2, Accuracy.WHOLE),
    /** This and the next two stop at the ends of the type. They stand for code that is known not to wrap around. */
    SATURATED_ADD(2, Accuracy.WHOLE),
    SATURATED_SUBTRACT(2, Accuracy.WHOLE),
    SATURATED_MULTIPLY(2, Accuracy.WHOLE);

    public static final int MAX_POWER = 16;

    /** How a floating-point result relates to the real one. */
    enum Accuracy {
        EXACT,
        NEAREST,
        /** It is one of the two doubles around the real one. */
        ONE_ULP,
        /** {@link Math} allows up to 2.5 ulps. For {@code tan} it allows 1 in JDK 17, and 1.25 in JDK 25. */
        FEW_ULPS,
        /** It is about the type's own values, and stands for no real function. */
        SPACING,
        /** There is no floating-point result. */
        WHOLE
    }

    private final int arity;
    private final Accuracy accuracy;

    Operation(int arity, Accuracy accuracy) {
        this.arity = arity;
        this.accuracy = accuracy;
    }

    public int arity() {
        return arity;
    }

    Accuracy accuracy() {
        return accuracy;
    }

    /** At most how many ulps a floating-point result is from the real one. Infinite if it stands for no real function. */
    public double ulps() {
        return switch (accuracy) {
            case EXACT, WHOLE -> 0;
            case NEAREST -> 0.5;
            case ONE_ULP -> 1;
            case FEW_ULPS -> 2.5;
            case SPACING -> Double.POSITIVE_INFINITY;
        };
    }

    /** The operation behind Java's cast. */
    public static Operation cast(NumberType from, NumberType to) {
        return from.isWhole() && to.isWhole() ? RESIZE : from == LONG ? FROM_LONG : CONVERT;
    }

    public boolean isCast() {
        return this == CONVERT || this == FROM_LONG || this == RESIZE;
    }

    /** Whether it divides by its second operand. */
    public boolean divides() {
        return this == DIVIDE
                || this == REMAINDER
                || this == IEEE_REMAINDER
                || this == FLOOR_DIVIDE
                || this == FLOOR_MOD;
    }

    /** The operation that wraps around where this one saturates, or else this one. */
    public Operation wrapping() {
        return switch (this) {
            case SATURATED_ADD -> ADD;
            case SATURATED_SUBTRACT -> SUBTRACT;
            case SATURATED_MULTIPLY -> MULTIPLY;
            default -> this;
        };
    }

    /** Whether the JVM has this operation with this result type. */
    public boolean existsFor(NumberType type) {
        return switch (this) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, CONVERT, NEGATE, ABS, MIN, MAX, SIGNUM -> true;
            case FMA, FROM_LONG, NEXT_UP, ULP -> !type.isWhole();
            default -> accuracy == Accuracy.WHOLE ? type.isWhole() : type == DOUBLE;
        };
    }

    /** Whether an operand may have this type. */
    public boolean takes(NumberType operand, NumberType result) {
        return switch (this) {
            case CONVERT -> operand != LONG;
            case FROM_LONG -> operand == LONG;
            case RESIZE -> operand.isWhole();
            default -> operand == result;
        };
    }

    /** Whether its result may differ from one JVM to another, and between {@link Math} and {@link StrictMath}. */
    public boolean isApproximate() {
        return accuracy == Accuracy.ONE_ULP || accuracy == Accuracy.FEW_ULPS;
    }

    public Optional<Elementary> elementary() {
        return arity == 1 && isApproximate() ? Optional.of(Elementary.valueOf(name())) : Optional.empty();
    }

    /**
     * The JVM's result, bit for bit, except that a long is rounded to a double. Operands past the arity are ignored.
     */
    public double apply(NumberType type, double a, double b, double c) {
        if (type == DOUBLE) {
            return onDoubles(a, b, c);
        } else if (type == FLOAT) {
            // A double has over twice a float's digits, so rounding twice is harmless, except in an fma.
            return switch (this) {
                case FMA -> Math.fma((float) a, (float) b, (float) c);
                case NEXT_UP -> Math.nextUp((float) a);
                case ULP -> Math.ulp((float) a);
                default -> (float) onDoubles(a, b, c);
            };
        }
        return this == CONVERT ? type.cast(a) : (double) WholeNumbers.apply(this, type, (long) a, (long) b);
    }

    private double onDoubles(double a, double b, double c) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
            case FMA -> Math.fma(a, b, c);
            case CONVERT, FROM_LONG -> a;
            case NEGATE -> -a;
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIGNUM -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case CEIL -> Math.ceil(a);
            case RINT -> Math.rint(a);
            case IEEE_REMAINDER -> Math.IEEEremainder(a, b);
            case SCALB -> Math.scalb(a, (int) b);
            case NEXT_UP -> Math.nextUp(a);
            case ULP -> Math.ulp(a);
            case SQRT -> Math.sqrt(a);
            case POW -> Math.pow(a, b);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case HYPOT -> Math.hypot(a, b);
            case CBRT -> Math.cbrt(a);
            case EXP -> Math.exp(a);
            case EXPM1 -> Math.expm1(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case LOG1P -> Math.log1p(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            default -> throw new IllegalArgumentException(this + " is for whole numbers");
        };
    }

    /**
     * Holds the real function's values, and its limits where an operand of a library function is infinite. {@link
     * Interval#ENTIRE} if it may be undefined.
     */
    public Interval realRange(List<Interval> operands) {
        Interval a = operands.get(0);
        Interval b = operands.get(Math.min(1, arity - 1));
        return switch (this) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.dividedBy(b);
            case REMAINDER -> remainder(a, b);
            case IEEE_REMAINDER ->
                b.contains(0) || !a.isBounded()
                        ? Interval.ENTIRE
                        : Interval.symmetric(
                                Math.min(a.magnitude(), b.times(0.5).magnitude()));
            case FMA -> a.times(b).plus(operands.get(2));
            case CONVERT, FROM_LONG -> a;
            case NEGATE -> a.negate();
            case ABS -> a.abs();
            case MIN, MAX, SIGNUM, FLOOR, CEIL, RINT ->
                new Interval(onDoubles(a.lo(), b.lo(), 0), onDoubles(a.hi(), b.hi(), 0));
            case SCALB ->
                b.magnitude() <= Double.MAX_EXPONENT
                        ? a.times(new Interval(onDoubles(1, b.lo(), 0), onDoubles(1, b.hi(), 0)))
                        : Interval.ENTIRE;
            case SQRT -> a.lo() >= 0 ? a.sqrt() : Interval.ENTIRE;
            case POW -> isSmallPower(b) && a.isBounded() ? a.pow((int) b.lo()) : Bivariate.power(a, b);
            case ATAN2 -> Bivariate.angle(a, b);
            case HYPOT -> Bivariate.length(a, b);
            default -> elementary().map(function -> function.range(a)).orElse(Interval.ENTIRE);
        };
    }

    /** Holds every result of a library function that isn't NaN, as its documentation says. */
    Interval limits() {
        return switch (this) {
            case SIN, COS, TANH -> Interval.symmetric(1);
            case ASIN, ATAN -> Interval.symmetric(Math.nextUp(Math.PI / 2));
            case ACOS -> new Interval(0, Math.nextUp(Math.PI));
            case ATAN2 -> Interval.symmetric(Math.nextUp(Math.PI));
            case EXP, HYPOT, COSH -> new Interval(0, Double.POSITIVE_INFINITY);
            case EXPM1 -> new Interval(-1, Double.POSITIVE_INFINITY);
            default -> Interval.ENTIRE;
        };
    }

    public static boolean isSmallPower(Interval exponent) {
        double value = exponent.lo();
        return exponent.isPoint() && value == Math.rint(value) && value >= 0 && value <= MAX_POWER;
    }

    /** A remainder has the dividend's sign, and is no larger than either operand. */
    private static Interval remainder(Interval a, Interval b) {
        if (b.contains(0)) {
            return Interval.ENTIRE;
        }
        return a.magnitude() < b.abs().lo()
                ? a
                : a.hull(Interval.ZERO)
                        .intersect(Interval.symmetric(b.magnitude()))
                        .orElseThrow();
    }
}
