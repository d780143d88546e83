package dev.polyinv.model;

import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.INT_RANGE;

import dev.polyinv.model.Operation.Accuracy;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/** Where the result of one operation lies, and how far it is from the real function of the same operands. */
public final class Rounding {
    /** {@link Math} allows tanh 2.5 ulps, and the others 1. An ulp of the real result may be twice the computed one's. */
    private static final int LIBRARY_ULPS = 5;

    private Rounding() {}

    /** Holds every result of the operation on operands from these enclosures. */
    public static Enclosure enclose(
            Operation operation, NumberType type, List<Enclosure> operands, Arithmetic arithmetic) {
        boolean mayBeNaN = operands.stream().anyMatch(Enclosure::mayBeNaN);
        List<Interval> ranges = operands.stream().map(Enclosure::range).toList();
        if (type == INT) {
            return Enclosure.of(encloseInt(operation, ranges, mayBeNaN));
        }
        if (operation.accuracy() == Accuracy.NEAREST && arithmetic == Arithmetic.JVM) {
            return atCorners(operation, type, ranges, mayBeNaN);
        }
        if (operation.accuracy() == Accuracy.EXACT && operation != Operation.REMAINDER) {
            return new Enclosure(operation.realRange(ranges), mayBeNaN);
        }
        if (!ranges.stream().allMatch(Interval::isBounded) && operation != Operation.TANH) {
            return Enclosure.ANY;
        }
        // A result within one ulp is one of the two doubles around the real one, so an outward range holds it.
        Interval real = operation.realRange(ranges);
        if (operation == Operation.TANH) {
            Interval unit = Interval.symmetric(1);
            real = real.widen(libraryError(real)).intersect(unit).orElseThrow();
        }
        return new Enclosure(real, mayBeNaN || real.equals(Interval.ENTIRE));
    }

    /**
     * At least the distance between the result and the real function of the same operands, if the operands are finite
     * and the result lies in the bounded interval {@code result}. It is infinite if an int may wrap or saturate.
     */
    public static double error(
            Operation operation, NumberType type, List<Interval> operands, Interval result, Arithmetic arithmetic) {
        if (type == INT) {
            if (!INT_RANGE.contains(operation.realRange(operands))) {
                return Double.POSITIVE_INFINITY;
            }
            return operation == Operation.DIVIDE || operation == Operation.CONVERT ? 1 : 0;
        }
        if (arithmetic == Arithmetic.REAL) {
            return 0;
        }
        return switch (operation.accuracy()) {
            case EXACT -> 0;
            case NEAREST -> nearestError(operation, type, operands, result);
            case LIBRARY -> libraryError(result);
        };
    }

    private static double libraryError(Interval result) {
        return LIBRARY_ULPS * Math.ulp(result.magnitude());
    }

    private static double nearestError(Operation operation, NumberType type, List<Interval> operands, Interval result) {
        boolean exact = switch (operation) {
            case CONVERT -> type == NumberType.DOUBLE;
            case ADD, SUBTRACT -> operands.contains(Interval.ZERO);
            case MULTIPLY -> operands.stream().anyMatch(Rounding::scalesExactly);
            default -> false;
        };
        // Half the least spacing of doubles is not a double.
        return exact ? 0 : Math.max(type.spacing(result.magnitude()) / 2, Double.MIN_VALUE);
    }

    /** Zero, and powers of two from 1 up, lose no digits short of overflow. */
    private static boolean scalesExactly(Interval factor) {
        double size = factor.magnitude();
        return factor.isPoint() && (size == 0 || (size >= 1 && size == Math.scalb(1.0, Math.getExponent(size))));
    }

    private static Interval encloseInt(Operation operation, List<Interval> ranges, boolean mayBeNaN) {
        if (operation == Operation.CONVERT) {
            Interval cast = truncate(ranges.get(0));
            return mayBeNaN ? cast.hull(Interval.ZERO) : cast;
        }
        Interval real = operation.realRange(ranges);
        return INT_RANGE.contains(real) ? truncate(real) : INT_RANGE;
    }

    private static Interval truncate(Interval range) {
        return new Interval(INT.cast(range.lo()), INT.cast(range.hi()));
    }

    /** Rounding is monotone, and each of these operations is monotone in each operand, so corners give the extremes. */
    private static Enclosure atCorners(Operation operation, NumberType type, List<Interval> ranges, boolean mayBeNaN) {
        if (undefinedInside(operation, ranges)) {
            return Enclosure.ANY;
        }
        double lo = Double.POSITIVE_INFINITY;
        double hi = Double.NEGATIVE_INFINITY;
        double[] operands = new double[3];
        for (int corner = 0; corner < 1 << ranges.size(); corner++) {
            for (int k = 0; k < ranges.size(); k++) {
                operands[k] = (corner >> k & 1) == 0
                        ? ranges.get(k).lo()
                        : ranges.get(k).hi();
            }
            double value = operation.apply(type, operands[0], operands[1], operands[2]);
            lo = Math.min(lo, value);
            hi = Math.max(hi, value);
        }
        return Double.isNaN(lo) ? Enclosure.ANY : new Enclosure(new Interval(lo, hi), mayBeNaN);
    }

    /** Zero times infinity, and division by zero, need not show at a corner. */
    private static boolean undefinedInside(Operation operation, List<Interval> ranges) {
        return switch (operation) {
            case MULTIPLY, FMA ->
                (ranges.get(0).contains(0) && !ranges.get(1).isBounded())
                        || (ranges.get(1).contains(0) && !ranges.get(0).isBounded());
            case DIVIDE -> ranges.get(1).contains(0);
            default -> false;
        };
    }
}
