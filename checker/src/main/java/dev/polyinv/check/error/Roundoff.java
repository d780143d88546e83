package dev.polyinv.check.error;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;

import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/** The error that one floating-point operation makes, by the power of two below its result. */
final class Roundoff {
    private static final int FLOAT_DIGITS = 24;
    private static final int DOUBLE_DIGITS = 53;

    private Roundoff() {}

    /**
     * At least the distance between the JVM's result and the real function of the same operands, short of overflow.
     *
     * @param source the type of the first operand
     * @param real holds the real function's values, and is bounded
     */
    static double of(Compute compute, NumberType source, List<Interval> operands, Interval real) {
        Operation operation = compute.operation();
        NumberType type = compute.type();
        double ulps = operation.ulps();
        double size = real.magnitude();
        if (ulps == 0 || (size == 0 && ulps <= 1)) {
            return 0;
        }
        // A power of two is a value of the type, so a result next to the real one doesn't pass it.
        double spacing = spacing(type, ulps <= 1 ? Math.nextDown(size) : size);
        double usual = ulps == 0.5 ? Math.max(spacing / 2, Double.MIN_VALUE) : Directed.multiplyUp(ulps, spacing);
        Interval a = operands.get(0);
        Interval b = operands.get(operands.size() - 1);
        return switch (operation) {
            // Each operand is itself a candidate for the nearest value.
            case ADD, SUBTRACT ->
                fits(type, size, Math.min(quantum(type, a), quantum(type, b)))
                        ? 0
                        : Math.min(usual, Math.min(a.magnitude(), b.magnitude()));
            case MULTIPLY -> Math.min(usual, Math.min(scaling(type, a, true, real), scaling(type, b, true, real)));
            case DIVIDE -> Math.min(usual, scaling(type, b, false, real));
            case CONVERT, FROM_LONG ->
                (source.isWhole() ? fits(type, size, 1) : type == DOUBLE || source == FLOAT) ? 0 : usual;
            default -> usual;
        };
    }

    /** Holds the JVM's results. Rounding is monotone, and the ends of a range are doubles. */
    static Interval rounded(Compute compute, Interval real, double error) {
        if (compute.operation().ulps() > 1) {
            return real.widen(error);
        }
        return compute.type() == FLOAT ? new Interval((float) real.lo(), (float) real.hi()) : real;
    }

    /** The gap between the values of the type around a number of this size. */
    private static double spacing(NumberType type, double size) {
        return type == FLOAT
                ? Math.max(Math.scalb(Math.ulp(size), DOUBLE_DIGITS - FLOAT_DIGITS), Float.MIN_VALUE)
                : Math.ulp(size);
    }

    /** A power of two that divides each value of the type in the range. */
    private static double quantum(NumberType type, Interval range) {
        double least = range.abs().lo();
        double spacing = spacing(type, least);
        return range.isPoint() && least >= spacing ? spacing * Long.lowestOneBit((long) (least / spacing)) : spacing;
    }

    /** Whether each multiple of the quantum up to this size is a value of the type. */
    private static boolean fits(NumberType type, double size, double quantum) {
        return size < Math.scalb(quantum, type == FLOAT ? FLOAT_DIGITS : DOUBLE_DIGITS);
    }

    /** A factor or a divisor that is a power of two loses digits only by underflow. Infinite for any other. */
    private static double scaling(NumberType type, Interval by, boolean multiplies, Interval real) {
        double size = by.magnitude();
        if (!by.isPoint() || size != Math.scalb(1.0, Math.getExponent(size))) {
            return Double.POSITIVE_INFINITY;
        }
        boolean shrinks = multiplies ? size < 1 : size > 1;
        double normal = type == FLOAT ? Float.MIN_NORMAL : Double.MIN_NORMAL;
        return shrinks && real.abs().lo() < normal ? spacing(type, 0) : 0;
    }
}
