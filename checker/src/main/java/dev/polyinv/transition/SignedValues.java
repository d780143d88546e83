package dev.polyinv.transition;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of a branch with either sign. Rounding is symmetric, so a lower bound of a value is an upper bound of
 * its negative, and each rule need be written only once.
 */
final class SignedValues {
    /** Each whole number up to this size is a float. */
    private static final double WHOLE_FLOATS = 0x1p24;

    /** The value at a position times a sign, or, with no position, the number {@code factor} itself. */
    record Term(int position, double factor) {
        static Term constant(double value) {
            return new Term(-1, value + 0.0);
        }

        boolean isConstant() {
            return position < 0;
        }

        Term negate() {
            return new Term(position, 0.0 - factor);
        }
    }

    /** The real number that a term is, before its own rounding. */
    sealed interface Shape {}

    record Sum(Term first, Term second) implements Shape {}

    /** The term times some number in the interval, which is not negative. */
    record Scaled(Term term, Interval gain) implements Shape {}

    /** A fused multiply and add. */
    record ScaledSum(Scaled product, Term addend) implements Shape {}

    record Least(Term first, Term second) implements Shape {}

    record Greatest(Term first, Term second) implements Shape {}

    record AtMost(Term term, double offset) implements Shape {}

    private final Branch branch;
    private final IntFunction<Enclosure> values;
    private final Arithmetic arithmetic;
    private final Map<Term, List<Shape>> shapes = new HashMap<>();
    private final Map<Integer, Double> errors = new HashMap<>();

    SignedValues(Branch branch, IntFunction<Enclosure> values, Arithmetic arithmetic) {
        this.branch = branch;
        this.values = values;
        this.arithmetic = arithmetic;
    }

    /** Forgets what was derived from the enclosures, which may since have shrunk. */
    void refresh() {
        shapes.clear();
        errors.clear();
    }

    /** The value at a position, seen through negations and through the casts that don't change it. */
    Term at(int position) {
        if (branch.body().get(position) instanceof Compute compute && hasFiniteOperands(compute)) {
            if (compute.operation() == Operation.NEGATE && error(position) == 0) {
                return at(compute.operands().get(0)).negate();
            } else if (compute.operation().isCast()) {
                Term operand = at(compute.operands().get(0));
                if (error(position) == 0 || holds(compute.type(), operand)) {
                    return operand;
                }
            }
        }
        return new Term(position, 1);
    }

    Interval range(Term term) {
        if (term.isConstant()) {
            return Interval.point(term.factor);
        }
        Interval range = values.apply(term.position).range();
        return term.factor > 0 ? range : range.negate();
    }

    boolean isFinite(Term term) {
        return term.isConstant()
                ? Double.isFinite(term.factor)
                : values.apply(term.position).isFinite();
    }

    NumberType type(Term term) {
        return term.isConstant() ? NumberType.DOUBLE : branch.typeAt(term.position);
    }

    /** True only if rounding to the type leaves this finite term as it is. */
    boolean holds(NumberType type, Term term) {
        Interval range = range(term);
        if (type.isWhole()) {
            return isWhole(term) && range.magnitude() < type.range().hi();
        }
        return type(term) == type
                || type(term) == NumberType.FLOAT
                || (isWhole(term)
                        && range.magnitude() <= (type == NumberType.FLOAT ? WHOLE_FLOATS : NumberType.EXACT_WHOLES));
    }

    boolean isWhole(Term term) {
        return type(term).isWhole()
                || is(term, Operation.FLOOR)
                || is(term, Operation.CEIL)
                || is(term, Operation.RINT);
    }

    /** Whether the two terms, where they differ, differ by at least the least double. */
    boolean areDiscrete(Term first, Term second) {
        return arithmetic == Arithmetic.JVM || (isWhole(first) && isWhole(second));
    }

    boolean is(Term term, Operation operation) {
        return !term.isConstant()
                && branch.body().get(term.position) instanceof Compute compute
                && compute.operation() == operation;
    }

    /** An operand of a computed term, with its own sign. */
    Term operand(Term term, int index) {
        return at(branch.body().get(term.position).operands().get(index));
    }

    /** At least the distance between a finite term and the real number of its shapes. Infinite if it may wrap around. */
    double error(Term term) {
        Compute compute = (Compute) branch.body().get(term.position);
        double error = error(term.position);
        boolean inShape = compute.type().isWhole() && compute.operation() == Operation.CONVERT;
        return (inShape && Double.isFinite(error)) || maySaturate(term) ? 0 : error;
    }

    /** At least the distance between a computed term and the real function of its operands. Finite only if they are. */
    double rounding(Term term) {
        return error(term.position);
    }

    private boolean maySaturate(Term term) {
        return (is(term, Operation.SATURATED_ADD) || is(term, Operation.SATURATED_SUBTRACT))
                && !Double.isFinite(error(term.position));
    }

    private double error(int position) {
        return errors.computeIfAbsent(position, this::deriveError);
    }

    private double deriveError(int position) {
        Compute compute = (Compute) branch.body().get(position);
        if (compute.operation() == Operation.MIN || compute.operation() == Operation.MAX) {
            return 0;
        }
        List<Interval> operands =
                compute.operands().stream().map(k -> values.apply(k).range()).toList();
        return hasFiniteOperands(compute) && values.apply(position).isFinite()
                ? Rounding.error(
                        compute.operation(),
                        compute.type(),
                        operands,
                        values.apply(position).range(),
                        arithmetic)
                : Double.POSITIVE_INFINITY;
    }

    private boolean hasFiniteOperands(Compute compute) {
        return compute.operands().stream().allMatch(k -> values.apply(k).isFinite());
    }

    /** Each of these is true of a finite term. Its {@link #error} is finite if there is any. */
    List<Shape> shapes(Term term) {
        return shapes.computeIfAbsent(term, this::derive);
    }

    /** Null unless the term is a sum that doesn't overflow. */
    @Nullable
    Sum sum(Term term) {
        List<Shape> all = shapes(term);
        return !all.isEmpty() && all.get(0) instanceof Sum sum ? sum : null;
    }

    private List<Shape> derive(Term term) {
        if (term.isConstant()
                || !(branch.body().get(term.position) instanceof Compute compute)
                || !Double.isFinite(error(term))) {
            return List.of();
        }
        boolean positive = term.factor > 0;
        Term a = signed(operand(term, 0), positive);
        Term b = operand(term, Math.min(1, compute.operands().size() - 1));
        if (maySaturate(term)) {
            // Saturation only shortens the step.
            Term step = signed(b, positive == (compute.operation() == Operation.SATURATED_ADD));
            return List.of(new AtMost(a, Math.max(0, range(step).hi())));
        }
        return switch (compute.operation().wrapping()) {
            case ADD -> List.of(new Sum(a, signed(b, positive)));
            case SUBTRACT -> List.of(new Sum(a, signed(b, !positive)));
            case MULTIPLY -> List.copyOf(products(a, b));
            case FMA ->
                products(a, b).stream()
                        .<Shape>map(product -> new ScaledSum(product, signed(operand(term, 2), positive)))
                        .toList();
            case DIVIDE -> List.copyOf(scaled(a, Interval.ONE.dividedBy(range(b))));
            case MIN, MAX ->
                List.of(extreme(a, signed(b, positive), positive == (compute.operation() == Operation.MAX)));
            case ABS -> List.of(extreme(a, a.negate(), positive));
            case FLOOR -> positive ? List.of(new AtMost(a, 0)) : roundedUp(term, a, Operation.CEIL);
            case CEIL -> positive ? roundedUp(term, a, Operation.FLOOR) : List.of(new AtMost(a, 0));
            case RINT -> List.of(new AtMost(a, 0.5));
            case CONVERT, FROM_LONG -> cast(compute.type(), a);
            case REMAINDER -> remainder(a, b);
            case FLOOR_MOD -> positive && range(b).lo() > 0 ? List.of(new AtMost(b, -1)) : List.of();
            default -> List.of();
        };
    }

    private List<Scaled> products(Term a, Term b) {
        List<Scaled> both = new ArrayList<>(scaled(a, range(b)));
        both.addAll(scaled(b, range(a)));
        return both;
    }

    private static List<Scaled> scaled(Term term, Interval gain) {
        return gain.lo() >= 0
                ? List.of(new Scaled(term, gain))
                : gain.hi() <= 0 ? List.of(new Scaled(term.negate(), gain.negate())) : List.of();
    }

    private List<Shape> cast(NumberType type, Term operand) {
        if (!type.isWhole()) {
            return List.of(new AtMost(operand, 0));
        }
        Interval range = range(operand);
        return range.magnitude() < type.range().hi()
                ? List.of(new AtMost(operand, range.lo() >= 0 ? 0 : roundingUp(operand)))
                : List.of();
    }

    /** A number that is rounded up is at most 1 above the same number rounded down, which {@code Math.round} tests. */
    private List<Shape> roundedUp(Term term, Term operand, Operation opposite) {
        List<Shape> shapes = new ArrayList<>(List.of(new AtMost(operand, roundingUp(operand))));
        for (int position = 0; position < branch.body().size(); position++) {
            Term other = new Term(position, term.factor);
            if (is(other, opposite) && operand(other, 0).equals(operand(term, 0))) {
                shapes.add(new AtMost(other, 1));
            }
        }
        return shapes;
    }

    /** The way from a negative number up to a whole one is the number's fraction, which is of its type, and below 1. */
    private double roundingUp(Term term) {
        return arithmetic == Arithmetic.JVM && range(term).hi() <= 0
                ? type(term).below(1)
                : 1;
    }

    /** A remainder lies between zero and the dividend, and is smaller than the divisor. */
    private List<Shape> remainder(Term dividend, Term divisor) {
        List<Shape> shapes = new ArrayList<>(List.of(new Scaled(dividend, new Interval(0, 1))));
        if (!range(divisor).contains(0)) {
            Term size = signed(divisor, range(divisor).lo() > 0);
            shapes.add(new AtMost(size, areDiscrete(dividend, divisor) ? -Double.MIN_VALUE : 0));
        }
        return shapes;
    }

    private static Shape extreme(Term first, Term second, boolean greatest) {
        return greatest ? new Greatest(first, second) : new Least(first, second);
    }

    private static Term signed(Term term, boolean positive) {
        return positive ? term : term.negate();
    }
}
