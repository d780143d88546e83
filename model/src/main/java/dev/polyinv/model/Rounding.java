package dev.polyinv.model;

import dev.polyinv.model.Operation.Accuracy;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;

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
        if (operation == Operation.REMAINDER && arithmetic == Arithmetic.JVM) {
            return remainder(type, ranges.get(0), ranges.get(1), mayBeNaN);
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

    /** It lies between zero and the dividend, and is smaller than the divisor. */
    private static Enclosure remainder(NumberType type, Interval dividend, Interval divisor, boolean mayBeNaN) {
        Interval smaller = Interval.symmetric(Math.max(0, type.below(divisor.magnitude())));
        Interval range = dividend.magnitude() < divisor.abs().lo()
                ? dividend
                : dividend.hull(Interval.ZERO).intersect(smaller).orElseThrow();
        return new Enclosure(range, mayBeNaN || !dividend.isBounded() || divisor.contains(0));
    }

    /** Rounding is monotone, and each of these operations is monotone in each operand, so corners give the extremes. */
    private static Enclosure atCorners(Operation operation, NumberType type, List<Interval> ranges, boolean mayBeNaN) {
        Enclosure results = atPoints(operation, type, ranges, range -> new double[] {range.lo(), range.hi()});
        if (results.mayBeNaN() || undefinedInside(operation, ranges)) {
            results = atPoints(operation, type, ranges, range -> endsOfPieces(type, range));
        }
        return new Enclosure(results.range(), mayBeNaN || results.mayBeNaN());
    }

    /**
     * Cuts a range into the infinities, the two zeros, and the finite numbers of each sign. On such pieces an operation is
     * monotone, or else is NaN throughout.
     */
    private static double[] endsOfPieces(NumberType type, Interval range) {
        double least = type.above(0);
        double greatest = type.below(Double.POSITIVE_INFINITY);
        return DoubleStream.of(range.lo(), range.hi(), -greatest, -least, -0.0, 0.0, least, greatest)
                .filter(range::contains)
                .toArray();
    }

    /** Holds the results at all combinations of some points. If each is NaN, any range does. */
    private static Enclosure atPoints(
            Operation operation, NumberType type, List<Interval> ranges, Function<Interval, double[]> points) {
        double[] unused = {0};
        double[] seconds = ranges.size() > 1 ? points.apply(ranges.get(1)) : unused;
        double[] thirds = ranges.size() > 2 ? points.apply(ranges.get(2)) : unused;
        double lo = Double.POSITIVE_INFINITY;
        double hi = Double.NEGATIVE_INFINITY;
        boolean undefined = false;
        for (double a : points.apply(ranges.get(0))) {
            for (double b : seconds) {
                for (double c : thirds) {
                    double value = operation.apply(type, a, b, c);
                    undefined |= Double.isNaN(value);
                    lo = value < lo ? value : lo;
                    hi = value > hi ? value : hi;
                }
            }
        }
        return new Enclosure(lo <= hi ? new Interval(lo, hi) : Interval.ZERO, undefined);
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
