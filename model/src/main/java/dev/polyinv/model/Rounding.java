package dev.polyinv.model;

import dev.polyinv.model.Operation.Accuracy;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/** Where the result of one operation lies, and how far it is from the real function of the same operands. */
public final class Rounding {
    /** {@link Math} allows at most 2.5 ulps. An ulp of the real result may be twice the computed one's. */
    private static final int LIBRARY_ULPS = 5;

    private Rounding() {}

    /** Holds every result of the operation on operands from these enclosures. */
    public static Enclosure enclose(
            Operation operation, NumberType type, List<Enclosure> operands, Arithmetic arithmetic) {
        boolean mayBeNaN = operands.stream().anyMatch(Enclosure::mayBeNaN);
        List<Interval> ranges = operands.stream().map(Enclosure::range).toList();
        if (type.isWhole()) {
            return Enclosure.of(
                    operation == Operation.CONVERT
                            ? truncate(type, ranges.get(0), mayBeNaN)
                            : WholeNumbers.enclose(operation, type, ranges));
        }
        if (operation.accuracy() == Accuracy.SPACING) {
            Interval operand = operation == Operation.ULP ? ranges.get(0).abs() : ranges.get(0);
            return arithmetic == Arithmetic.JVM
                    ? atCorners(operation, type, List.of(operand), mayBeNaN)
                    : Enclosure.ANY;
        }
        if (operation.accuracy() == Accuracy.NEAREST && arithmetic == Arithmetic.JVM) {
            return atCorners(operation, type, ranges, mayBeNaN);
        }
        if (operation.accuracy() == Accuracy.EXACT && !operation.divides()) {
            return new Enclosure(operation.realRange(ranges), mayBeNaN);
        }
        boolean isLibrary = operation.accuracy() == Accuracy.ONE_ULP || operation.accuracy() == Accuracy.FEW_ULPS;
        if (!isLibrary && !ranges.stream().allMatch(Interval::isBounded)) {
            return Enclosure.ANY;
        }
        // A result within one ulp is one of the two doubles around the real one, so an outward range holds it.
        Interval real = operation.realRange(ranges);
        Interval computed = operation.accuracy() == Accuracy.FEW_ULPS
                ? real.hull(withLibraryError(real.lo())).hull(withLibraryError(real.hi()))
                : real;

        return new Enclosure(
                computed.intersect(operation.limits()).orElseThrow(), mayBeNaN || real.equals(Interval.ENTIRE));
    }

    private static Interval withLibraryError(double real) {
        Interval point = Interval.point(real);
        return point.isBounded() ? point.widen(libraryError(point)) : point;
    }

    /**
     * At least the distance between the result and the real function of the same operands, if the operands are finite
     * and the result lies in the bounded interval {@code result}. It is infinite if a whole number may wrap or saturate.
     */
    public static double error(
            Operation operation, NumberType type, List<Interval> operands, Interval result, Arithmetic arithmetic) {
        if (type.isWhole()) {
            return wholeError(operation, type, operands);
        }
        if (operation.accuracy() == Accuracy.SPACING) {
            return Double.POSITIVE_INFINITY;
        }
        if (arithmetic == Arithmetic.REAL) {
            return 0;
        }
        return switch (operation.accuracy()) {
            case EXACT, SPACING, WHOLE -> 0;
            case NEAREST -> nearestError(operation, type, operands, result);
            case ONE_ULP, FEW_ULPS -> libraryError(result);
        };
    }

    private static double libraryError(Interval result) {
        return LIBRARY_ULPS * Math.ulp(result.magnitude());
    }

    private static double nearestError(Operation operation, NumberType type, List<Interval> operands, Interval result) {
        boolean exact = switch (operation) {
            case CONVERT -> type == NumberType.DOUBLE;
            case FROM_LONG -> type == NumberType.DOUBLE && operands.get(0).magnitude() <= NumberType.EXACT_WHOLES;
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

    /** The real function of a quotient is the one with its fraction. */
    private static double wholeError(Operation operation, NumberType type, List<Interval> operands) {
        boolean overflows = operation == Operation.CONVERT
                ? !type.range().contains(operands.get(0))
                : WholeNumbers.mayOverflow(operation, type, operands);
        if (overflows || (operation.divides() && operands.get(1).contains(0))) {
            return Double.POSITIVE_INFINITY;
        }
        return operation == Operation.DIVIDE || operation == Operation.FLOOR_DIVIDE || operation == Operation.CONVERT
                ? 1
                : 0;
    }

    /** A cast saturates, and turns NaN into zero. */
    private static Interval truncate(NumberType type, Interval range, boolean mayBeNaN) {
        // Long.MAX_VALUE is a little less than the double that it comes out as.
        double lo = Math.min(
                type.cast(range.lo()), Math.nextDown(NumberType.LONG.range().hi()));
        Interval cast = new Interval(lo, type.cast(range.hi()));
        return mayBeNaN ? cast.hull(Interval.ZERO) : cast;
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
