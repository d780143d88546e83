package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Interval.ENTIRE;
import static dev.polyinv.polynomial.Interval.ONE;
import static dev.polyinv.polynomial.Interval.ZERO;

import dev.polyinv.model.Elementary;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Interval;
import java.util.Collections;
import java.util.List;

/** How the real function of an operation follows its operands. */
final class OperationSlopes {
    static final Interval MINUS_ONE = Interval.point(-1);
    private static final Interval EITHER = new Interval(0, 1);

    private OperationSlopes() {}

    /**
     * For any p and q in a bounded box where f is defined, f(p) - f(q) is the sum of s_j (p_j - q_j), for some s_j in
     * these ranges. That is the mean value theorem. A range is unbounded where f may jump, or is too steep.
     */
    static List<Interval> of(Compute compute, List<Interval> box) {
        Operation operation = compute.operation();
        Interval a = box.get(0);
        Interval b = box.get(Math.min(1, box.size() - 1));
        List<Interval> unknown = Collections.nCopies(box.size(), ENTIRE);
        if (!a.isBounded() || !b.isBounded() || (compute.type().isWhole() && !isAsOnReals(compute, box))) {
            return unknown;
        }
        return switch (operation) {
            case ADD -> List.of(ONE, ONE);
            case SUBTRACT -> List.of(ONE, MINUS_ONE);
            case MULTIPLY -> List.of(b, a);
            case DIVIDE -> List.of(ONE.dividedBy(b), a.dividedBy(b.pow(2)).negate());
            case FMA -> List.of(b, a, ONE);
            case CONVERT, FROM_LONG, RESIZE -> List.of(ONE);
            case NEGATE -> List.of(MINUS_ONE);
            case ABS -> List.of(a.lo() >= 0 ? ONE : a.hi() <= 0 ? MINUS_ONE : Interval.symmetric(1));
            case MIN -> picking(a.hi() <= b.lo(), b.hi() <= a.lo());
            case MAX -> picking(a.lo() >= b.hi(), b.lo() >= a.hi());
            case SQRT -> a.lo() > 0 ? List.of(Interval.point(0.5).dividedBy(a.sqrt())) : unknown;
            case REMAINDER -> remainder(a.dividedBy(b), unknown);
            case SCALB -> b.isPoint() ? List.of(operation.realRange(List.of(ONE, b)), ZERO) : unknown;
            case POW -> power(a, b);
            case HYPOT -> List.of(cosine(a, b), cosine(b, a));
            case ATAN2 -> {
                Interval square = a.pow(2).plus(b.pow(2));
                yield a.contains(0) && b.lo() <= 0
                        ? unknown
                        : List.of(b.dividedBy(square), a.dividedBy(square).negate());
            }
            default ->
                operation
                        .elementary()
                        .filter(function -> function.range(a).isBounded())
                        .map(function -> List.of(function.derivative(1, a)))
                        .orElse(unknown);
        };
    }

    /** Whether the slopes are those of a choice between two operands, or two signs, that the box leaves open. */
    static boolean isKink(Operation operation, List<Interval> slopes) {
        return (operation == Operation.MIN || operation == Operation.MAX || operation == Operation.ABS)
                && slopes.get(0).isBounded()
                && !slopes.get(0).isPoint();
    }

    /** The slopes on one side of a kink. Those across it are a mean of the two sides'. */
    static List<Interval> side(Operation operation, boolean first) {
        return operation == Operation.ABS ? List.of(first ? ONE : MINUS_ONE) : picking(first, !first);
    }

    private static boolean isAsOnReals(Compute compute, List<Interval> box) {
        return switch (compute.operation()) {
            case ADD, SUBTRACT, MULTIPLY, NEGATE, ABS, MIN, MAX, RESIZE ->
                !WholeNumbers.mayOverflow(compute.operation(), compute.type(), box);
            default -> false;
        };
    }

    private static List<Interval> picking(boolean first, boolean second) {
        return first ? List.of(ONE, ZERO) : second ? List.of(ZERO, ONE) : List.of(EITHER, EITHER);
    }

    /** It is a - n b, so long as the quotient keeps its whole part n. */
    private static List<Interval> remainder(Interval quotient, List<Interval> unknown) {
        long whole = (long) quotient.lo();
        return quotient.magnitude() < Integer.MAX_VALUE && whole == (long) quotient.hi()
                ? List.of(ONE, Interval.point((double) -whole))
                : unknown;
    }

    private static List<Interval> power(Interval base, Interval exponent) {
        Interval lower = Operation.POW.realRange(List.of(base, exponent.minus(ONE)));
        Interval value = Operation.POW.realRange(List.of(base, exponent));
        return List.of(
                exponent.times(lower),
                exponent.isPoint() ? ZERO : base.lo() > 0 ? value.times(Elementary.LOG.range(base)) : ENTIRE);
    }

    private static Interval cosine(Interval side, Interval other) {
        Interval unit = Interval.symmetric(1);
        return side.dividedBy(Operation.HYPOT.realRange(List.of(side, other)))
                .intersect(unit)
                .orElse(unit);
    }
}
