package dev.polyinv.transition;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** What a result that is a number in a range says of an operand. */
final class Preimage {
    private static final Set<Operation> EXACT_ON_WHOLES = Set.of(
            Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.RESIZE, Operation.MIN, Operation.MAX);

    private Preimage() {}

    /** If there is one, the operand is in this range, and so is not NaN. */
    static Optional<Interval> of(
            Compute compute, int index, Interval result, IntFunction<Enclosure> values, Arithmetic arithmetic) {
        Operation operation = compute.operation().wrapping();
        List<Enclosure> operands =
                compute.operands().stream().map(values::apply).toList();
        if (compute.type().isWhole() && operation == Operation.CONVERT) {
            return operands.get(0).mayBeNaN() ? Optional.empty() : Optional.of(untruncated(compute.type(), result));
        } else if (compute.type().isWhole()
                && (!EXACT_ON_WHOLES.contains(operation)
                        || WholeNumbers.mayOverflow(
                                operation,
                                compute.type(),
                                operands.stream().map(Enclosure::range).toList()))) {
            return Optional.empty();
        }
        Interval other = operands.get(operands.size() - 1 - index).range();
        Interval real = unrounded(compute, result, arithmetic);
        boolean invertible = other.isBounded() && !other.contains(0);
        return Optional.ofNullable(
                switch (operation) {
                    case ADD -> other.isBounded() ? real.minus(other) : Interval.ENTIRE;
                    case SUBTRACT ->
                        !other.isBounded() ? Interval.ENTIRE : index == 0 ? real.plus(other) : other.minus(real);
                    case MULTIPLY ->
                        compute.operands().get(0).equals(compute.operands().get(1))
                                ? Interval.symmetric(Directed.sqrtUp(Math.max(0, real.hi())))
                                : invertible ? real.dividedBy(other) : Interval.ENTIRE;
                    case DIVIDE -> invertible && index == 0 ? real.times(other) : Interval.ENTIRE;
                    case MIN -> new Interval(result.lo(), Double.POSITIVE_INFINITY);
                    case MAX -> new Interval(Double.NEGATIVE_INFINITY, result.hi());
                    case CONVERT, FROM_LONG, RESIZE -> real;
                    case FLOOR -> result.plus(new Interval(0, 1));
                    case CEIL -> result.minus(new Interval(0, 1));
                    case RINT -> result.widen(0.5);
                    case SQRT -> new Interval(Math.max(0, real.lo()), Math.max(0, real.hi())).pow(2);
                    case FMA, REMAINDER -> Interval.ENTIRE;
                    default -> null;
                });
    }

    /** Holds the real numbers that are rounded to the nearest into the range. A sum is zero only if the real one is. */
    static Interval unrounded(Compute compute, Interval result, Arithmetic arithmetic) {
        NumberType type = compute.type();
        if (type.isWhole() || arithmetic == Arithmetic.REAL) {
            return result;
        }
        boolean sum = compute.operation() == Operation.ADD || compute.operation() == Operation.SUBTRACT;
        return new Interval(
                sum && result.lo() == 0 ? 0 : type.below(result.lo()),
                sum && result.hi() == 0 ? 0 : type.above(result.hi()));
    }

    /** A cast moves a number towards zero by less than 1, unless it saturates. */
    private static Interval untruncated(NumberType type, Interval result) {
        return new Interval(
                result.lo() <= type.range().lo()
                        ? Double.NEGATIVE_INFINITY
                        : Directed.addDown(result.lo(), result.lo() > 0 ? 0 : -1),
                result.hi() >= type.range().hi()
                        ? Double.POSITIVE_INFINITY
                        : Directed.addUp(result.hi(), result.hi() < 0 ? 0 : 1));
    }
}
