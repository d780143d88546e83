package dev.polyinv.transition;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An enclosure of each value that a branch computes, on the runs that start in a box and take the branch. On those runs
 * every guard holds, so a guard narrows its operands for all their uses: that is how a clamp gets its exact limit.
 */
public final class BranchBounds {
    /** The work for each instruction, which is visited several times. */
    private static final long INSTRUCTION = 4 * Work.MICROSECOND;

    /** Each pass is sound alone. More only carry a narrowing from one guard through to another. */
    private static final int MAX_PASSES = 4;

    /** How many operations of two operands a narrowing is carried back through. */
    private static final int MAX_BACKWARD = 6;

    private static final Interval FINITE = Interval.symmetric(Double.MAX_VALUE);

    private final Branch branch;
    private final Box states;
    private final Arithmetic arithmetic;
    private final Enclosure[] values;
    private final @Nullable ExactFacts exact;
    private final BitSet conditioned = new BitSet();
    private boolean impossible;
    private boolean narrowedByCondition;

    private BranchBounds(Branch branch, Box states, Arithmetic arithmetic, boolean exact) {
        this.branch = branch;
        this.states = states;
        this.arithmetic = arithmetic;
        this.values = new Enclosure[branch.body().size()];
        Arrays.fill(values, Enclosure.ANY);
        this.exact = exact ? new ExactFacts(branch, k -> values[k], arithmetic) : null;
    }

    /** Empty only if no run from the box takes the branch. */
    public static Optional<BranchBounds> of(Branch branch, Box states, Arithmetic arithmetic) {
        return of(branch, states, arithmetic, false);
    }

    /** The same, and if {@code exact}, with the {@linkplain ExactFacts exact facts of rounding}. */
    public static Optional<BranchBounds> of(Branch branch, Box states, Arithmetic arithmetic, boolean exact) {
        BranchBounds bounds = new BranchBounds(branch, states, arithmetic, exact);
        int passes = 0;
        do {
            bounds.narrowedByCondition = false;
            if (bounds.exact != null) {
                bounds.exact.refresh();
            }
            for (int position = 0; position < bounds.values.length && !bounds.impossible; position++) {
                bounds.visit(position, branch.body().get(position));
            }
        } while (bounds.narrowedByCondition && !bounds.impossible && ++passes < MAX_PASSES);
        return bounds.impossible ? Optional.empty() : Optional.of(bounds);
    }

    public Enclosure at(int position) {
        return values[position];
    }

    /** Holds the state after the branch. */
    public Box image() {
        return Box.of(states.dimension(), k -> values[branch.results().get(k)].asSide());
    }

    private void visit(int position, Instruction instruction) {
        if (instruction instanceof Value value) {
            meet(position, Enclosure.any(value.type()));
            meet(position, evaluate(value));
            if (exact != null && value instanceof Compute compute && !impossible) {
                Optional<Interval> range = exact.range(position, compute);
                range.ifPresent(numbers -> meet(position, new Enclosure(numbers, true)));
                impossible |= range.isEmpty() && !values[position].mayBeNaN();
                if (compute.operation() == Operation.ABS && !impossible) {
                    leaveGap(compute.operands().get(0), values[position]);
                }
                if (conditioned.get(position)) {
                    // It may not have been known to be finite when it was narrowed.
                    exact.noteRange(position);
                }
            }
        } else if (instruction instanceof Guard guard) {
            applyGuard(guard);
        } else if (instruction instanceof Assume assume) {
            assume.condition().clauses().forEach(this::applyClause);
            if (exact != null && !impossible) {
                assume.condition().conjuncts().forEach(each -> learn(exact.assume(each)));
            }
        }
    }

    /** A value whose size is at least m, and which is above -m, is at least m. The same holds on the other side. */
    private void leaveGap(int position, Enclosure size) {
        double least = size.range().lo();
        Interval range = values[position].range();
        if (size.mayBeNaN() || least <= 0) {
            return;
        } else if (range.lo() > -least) {
            narrow(position, new Interval(least, Double.POSITIVE_INFINITY));
        } else if (range.hi() < least) {
            narrow(position, new Interval(Double.NEGATIVE_INFINITY, -least));
        }
    }

    private void learn(ExactFacts.Outcome outcome) {
        impossible |= outcome == ExactFacts.Outcome.REFUTED;
        narrowedByCondition |= outcome == ExactFacts.Outcome.NEW;
    }

    private Enclosure evaluate(Value value) {
        if (value instanceof Load load) {
            return Enclosure.of(states.side(load.variable()));
        }
        if (value instanceof Constant constant) {
            return Enclosure.of(constant.value());
        }
        if (!(value instanceof Compute compute)) {
            return Enclosure.ANY;
        }
        List<Integer> positions = compute.operands();
        boolean square =
                compute.operation() == Operation.MULTIPLY && positions.get(0).equals(positions.get(1));
        List<Enclosure> operands = positions.stream()
                .map(k -> square ? new Enclosure(values[k].range().abs(), values[k].mayBeNaN()) : values[k])
                .toList();
        return Rounding.enclose(compute.operation(), compute.type(), operands, arithmetic);
    }

    private void applyGuard(Guard guard) {
        int left = guard.left();
        int right = guard.right();
        if (guard.outcome()) {
            order(left, right, guard.comparison() == Comparison.LESS);
            if (guard.comparison() == Comparison.EQUAL) {
                order(right, left, false);
            }
        } else if (values[left].mayBeNaN() || values[right].mayBeNaN()) {
            // A false comparison may only mean NaN, so it limits a value's numbers only if the other value is a number.
            if (exact != null && guard.comparison() != Comparison.EQUAL) {
                Enclosure lesser = values[right];
                Enclosure greater = values[left];
                if (!lesser.mayBeNaN()) {
                    meet(left, new Enclosure(new Interval(lesser.range().lo(), Double.POSITIVE_INFINITY), true));
                } else if (!greater.mayBeNaN()) {
                    meet(
                            right,
                            new Enclosure(
                                    new Interval(
                                            Double.NEGATIVE_INFINITY,
                                            greater.range().hi()),
                                    true));
                }
            }
        } else if (guard.comparison() == Comparison.EQUAL) {
            differ(left, right);
            differ(right, left);
        } else {
            order(right, left, guard.comparison() == Comparison.LESS_OR_EQUAL);
        }
    }

    /** Neither value is NaN, and the first is at most the second. */
    private void order(int smaller, int larger, boolean strict) {
        double floor = values[smaller].range().lo();
        double ceiling = values[larger].range().hi();
        impossible |= strict && (floor >= ceiling || smaller == larger);
        double hi = strict && isDiscrete(smaller) ? branch.typeAt(smaller).below(ceiling) : ceiling;
        double lo = strict && isDiscrete(larger) ? branch.typeAt(larger).above(floor) : floor;
        narrow(smaller, new Interval(Double.NEGATIVE_INFINITY, hi));
        narrow(larger, new Interval(lo, Double.POSITIVE_INFINITY));
        if (exact != null && !impossible) {
            learn(exact.order(smaller, larger, strict));
        }
    }

    /** Two values that aren't NaN differ, so one that is the other's least or greatest value is excluded. */
    private void differ(int position, int other) {
        Interval excluded = values[other].range();
        impossible |= position == other;
        if (excluded.isPoint() && excluded.lo() == values[position].range().lo()) {
            order(other, position, true);
        } else if (excluded.isPoint()
                && excluded.hi() == values[position].range().hi()) {
            order(position, other, true);
        } else if (exact != null && exact.isAtMost(position, other)) {
            order(position, other, true);
        }
    }

    private void applyClause(Clause clause) {
        Box before = Box.of(values.length, k -> values[k].asSide());
        Optional<Box> after = clause.alternatives().stream()
                .flatMap(alternative -> satisfying(alternative, before).stream())
                .reduce(Box::hull);
        impossible |= after.isEmpty();
        for (int position : clause.variables()) {
            after.map(box -> box.side(position))
                    .filter(side -> !side.equals(Interval.ENTIRE))
                    .ifPresent(side -> narrow(position, side));
        }
    }

    private Optional<Box> satisfying(Inequality inequality, Box before) {
        Polynomial excess = inequality.excess();
        Optional<Box> box = Optional.of(before);
        for (int k : excess.variables()) {
            Interval limit = excess.degree() == 1 && excess.variables().size() == 1 && isDiscrete(k)
                    ? exactLimit(inequality, k)
                    : FINITE;
            box = box.flatMap(
                    b -> b.side(k).intersect(limit).flatMap(FINITE::intersect).map(side -> b.with(k, side)));
        }
        return box.flatMap(b -> Narrowing.atMostZero(excess, b));
    }

    /** Holds the values of a variable's type that satisfy a linear inequality in it alone. */
    private Interval exactLimit(Inequality inequality, int variable) {
        Rational slope = inequality.excess().linearCoefficient(variable);
        Rational limit = inequality.excess().constantTerm().negate().dividedBy(slope.abs());
        Interval below =
                new Interval(Double.NEGATIVE_INFINITY, branch.typeAt(variable).atMost(limit, inequality.strict()));
        return slope.signum() > 0 ? below : below.negate();
    }

    /** Records that a value is in the range, and so not NaN, and what follows for the operands that gave it. */
    private void narrow(int position, Interval range) {
        narrow(position, range, MAX_BACKWARD);
    }

    private void narrow(int position, Interval range, int depth) {
        if (!meet(position, new Enclosure(range, false))) {
            return;
        }
        narrowedByCondition = true;
        if (branch.body().get(position) instanceof Compute compute
                && !compute.type().isWhole()) {
            Interval result = values[position].range();
            Interval operand = switch (compute.operation()) {
                case ABS -> Interval.symmetric(result.magnitude());
                case NEGATE -> result.negate();
                case CONVERT -> compute.type() == NumberType.DOUBLE ? result : Interval.ENTIRE;
                // Rounding is monotone, and small longs are not rounded.
                case FROM_LONG ->
                    compute.type() == NumberType.DOUBLE
                            ? new Interval(unrounded(result.lo(), -1), unrounded(result.hi(), 1))
                            : Interval.ENTIRE;
                default -> Interval.ENTIRE;
            };
            if (compute.operation().arity() == 1) {
                narrow(compute.operands().get(0), operand, depth);
            }
        }
        if (exact != null && depth > 0 && branch.body().get(position) instanceof Compute compute) {
            conditioned.set(position);
            exact.noteRange(position);
            for (int index = 0; index < compute.operands().size() && !impossible; index++) {
                int operand = compute.operands().get(index);
                Preimage.of(compute, index, values[position].range(), k -> values[k], arithmetic)
                        .ifPresent(preimage -> narrow(operand, preimage, depth - 1));
            }
        }
    }

    private static double unrounded(double end, int direction) {
        return Math.abs(end) < NumberType.EXACT_WHOLES
                ? end
                : Math.nextAfter(end, direction * Double.POSITIVE_INFINITY);
    }

    /** Intersects a value's enclosure with another that holds it too, and tells whether it shrank. */
    private boolean meet(int position, Enclosure other) {
        Enclosure old = values[position];
        double lo = Math.max(old.range().lo(), other.range().lo());
        double hi = Math.min(old.range().hi(), other.range().hi());
        if (isDiscrete(position)) {
            lo = branch.typeAt(position).ceiling(lo);
            hi = branch.typeAt(position).floor(hi);
        }
        boolean mayBeNaN = old.mayBeNaN() && other.mayBeNaN();
        if (lo > hi) {
            impossible |= !mayBeNaN;
            return false;
        }
        values[position] = new Enclosure(new Interval(lo, hi), mayBeNaN);
        return !values[position].equals(old);
    }

    /** Whether the value is one that its Java type can hold. Over the reals, a computed one need not be. */
    private boolean isDiscrete(int position) {
        return arithmetic == Arithmetic.JVM
                || branch.typeAt(position).isWhole()
                || branch.body().get(position) instanceof Input;
    }

    /** The {@link Work} of finding a branch's bounds. */
    public static long cost(Branch branch) {
        return INSTRUCTION * branch.body().size();
    }
}
