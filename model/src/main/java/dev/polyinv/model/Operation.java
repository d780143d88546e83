package dev.polyinv.model;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.INT;

import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;

/**
 * The JVM's operations: for each, its concrete value and the range of the real function that it stands for.
 * {@link Rounding} derives enclosures and errors from these. Operands have the result's type, except in a conversion.
 */
public enum Operation {
    ADD(2, Accuracy.NEAREST),
    SUBTRACT(2, Accuracy.NEAREST),
    MULTIPLY(2, Accuracy.NEAREST),
    /** For ints it truncates. A run must not divide an int by zero: guard against that first. */
    DIVIDE(2, Accuracy.NEAREST),
    /** Java's {@code %}. */
    REMAINDER(2, Accuracy.EXACT),
    FMA(3, Accuracy.NEAREST),
    /** A cast to the result's type. */
    CONVERT(1, Accuracy.NEAREST),
    NEGATE(1, Accuracy.EXACT),
    ABS(1, Accuracy.EXACT),
    MIN(2, Accuracy.EXACT),
    MAX(2, Accuracy.EXACT),
    SIGNUM(1, Accuracy.EXACT),
    FLOOR(1, Accuracy.EXACT),
    CEIL(1, Accuracy.EXACT),
    RINT(1, Accuracy.EXACT),
    SQRT(1, Accuracy.NEAREST),
    /** {@code Math.pow}. Only a constant whole exponent from 0 to {@link #MAX_POWER} has a known range. */
    POW(2, Accuracy.LIBRARY),
    SIN(1, Accuracy.LIBRARY),
    COS(1, Accuracy.LIBRARY),
    TAN(1, Accuracy.LIBRARY),
    ATAN(1, Accuracy.LIBRARY),
    EXP(1, Accuracy.LIBRARY),
    LOG(1, Accuracy.LIBRARY),
    TANH(1, Accuracy.LIBRARY);

    public static final int MAX_POWER = 16;

    /** How a floating-point result relates to the real one. */
    enum Accuracy {
        EXACT,
        NEAREST,
        /** Within the ulps that {@link Math} documents. */
        LIBRARY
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

    /** Whether the JVM has this operation with this result type. */
    public boolean existsFor(NumberType type) {
        return switch (this) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, CONVERT, NEGATE, ABS, MIN, MAX, SIGNUM -> true;
            case FMA -> type != INT;
            default -> type == DOUBLE;
        };
    }

    public Optional<Elementary> elementary() {
        return accuracy == Accuracy.LIBRARY && this != POW ? Optional.of(Elementary.valueOf(name())) : Optional.empty();
    }

    /** The JVM's result, bit for bit. Operands past the arity are ignored. */
    public double apply(NumberType type, double a, double b, double c) {
        if (type == DOUBLE) {
            return onDoubles(a, b, c);
        }
        if (type == FLOAT) {
            // A double has over twice a float's digits, so rounding twice is harmless, except in an fma.
            return this == FMA ? Math.fma((float) a, (float) b, (float) c) : (float) onDoubles(a, b, c);
        }
        return switch (this) {
            case CONVERT -> (int) a;
            case MULTIPLY -> (int) (((long) a) * ((long) b));
            default -> (int) (long) onDoubles(a, b, c);
        };
    }

    private double onDoubles(double a, double b, double c) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
            case FMA -> Math.fma(a, b, c);
            case CONVERT -> a;
            case NEGATE -> -a;
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIGNUM -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case CEIL -> Math.ceil(a);
            case RINT -> Math.rint(a);
            case SQRT -> Math.sqrt(a);
            case POW -> Math.pow(a, b);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ATAN -> Math.atan(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case TANH -> Math.tanh(a);
        };
    }

    /** Holds the real function's values on bounded operands. {@link Interval#ENTIRE} if it may be undefined. */
    public Interval realRange(List<Interval> operands) {
        Interval a = operands.get(0);
        Interval b = operands.get(Math.min(1, arity - 1));
        return switch (this) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.dividedBy(b);
            case REMAINDER -> remainder(a, b);
            case FMA -> a.times(b).plus(operands.get(2));
            case CONVERT -> a;
            case NEGATE -> a.negate();
            case ABS -> a.abs();
            case MIN, MAX, SIGNUM, FLOOR, CEIL, RINT ->
                new Interval(onDoubles(a.lo(), b.lo(), 0), onDoubles(a.hi(), b.hi(), 0));
            case SQRT -> a.lo() >= 0 ? a.sqrt() : Interval.ENTIRE;
            case POW -> isSmallPower(b) ? a.pow((int) b.lo()) : Interval.ENTIRE;
            case SIN, COS, TAN, ATAN, EXP, LOG, TANH ->
                elementary().orElseThrow().range(a);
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
