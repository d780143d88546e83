package dev.polyinv.check.cells;

import com.google.common.collect.Sets;
import dev.polyinv.check.cells.Piece.Symbols;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program on forms. All that it finds holds on the runs that take the branch to its end. A value that may be
 * infinite or NaN has no form, and a condition on it says nothing.
 */
final class AffineExecution {
    private static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);

    private static final Set<Operation> KINKED = Sets.immutableEnumSet(Operation.MIN, Operation.MAX, Operation.ABS);

    private final BranchSlice program;
    private final List<AffineForm> sources;
    private final @Nullable AffineForm[] values;
    private final List<AffineForm> constraints = new ArrayList<>();
    private final Map<Integer, Boolean> cases;
    private final BilinearSymbols bilinear;
    private boolean impossible;
    private int firstKink = BranchSlice.Image.NO_KINK;

    private AffineExecution(
            BranchSlice program, List<AffineForm> sources, Map<Integer, Boolean> cases, BilinearSymbols bilinear) {
        this.cases = cases;
        this.bilinear = bilinear;
        this.program = program;
        this.sources = sources;
        this.values = new AffineForm[program.coordinates.length];
    }

    /** Empty only if no run takes the branch. A row whose value may not be finite has the entire line as its range. */
    static Optional<BranchSlice.Image> image(
            BranchSlice program,
            List<AffineForm> sources,
            Symbols symbols,
            Map<Integer, Boolean> cases,
            BilinearSymbols bilinear) {
        AffineExecution execution = new AffineExecution(program, sources, cases, bilinear);
        for (int i = 0; i < program.needed.length && !execution.impossible; i++) {
            execution.visit(program.needed[i]);
        }
        List<AffineForm> rows = new ArrayList<>(program.results.size());
        for (int k = 0; k < program.results.size() && !execution.impossible; k++) {
            AffineForm row = execution.values[program.results.get(k)];
            rows.add(
                    row == null
                            ? AffineForm.opaque(Interval.ENTIRE)
                            : execution.meet(
                                    row.within(row.rangeGiven(execution.constraints)), program.target.side(k)));
        }
        return execution.impossible
                ? Optional.empty()
                : Optional.of(new BranchSlice.Image(
                        new Piece(program.branch.to(), rows, execution.constraints, symbols), execution.firstKink));
    }

    private void visit(int position) {
        Instruction instruction = program.branch.body().get(position);
        if (instruction instanceof Value value) {
            values[position] = evaluate(position, value);
        } else if (instruction instanceof Guard guard) {
            require(guard);
        } else {
            program.assumptionsAt(position).forEach(this::require);
        }
    }

    private @Nullable AffineForm evaluate(int position, Value value) {
        Enclosure always = program.bounds.at(position);
        AffineForm form = null;
        if (program.coordinates[position] >= 0) {
            form = sources.get(program.coordinates[position]);
        } else if (value instanceof Compute compute && !program.isConstant(position)) {
            form = compute(position, compute);
        }
        if (form == null) {
            return always.isFinite() ? AffineForm.opaque(always.range()) : null;
        }
        form = meet(form, always.range());
        return value.type().isWhole() ? meet(form, whole(form.range())) : form;
    }

    private Interval whole(Interval range) {
        impossible |= Math.ceil(range.lo()) > range.hi();
        return impossible ? range : new Interval(Math.ceil(range.lo()), Math.floor(range.hi()));
    }

    private @Nullable AffineForm compute(int position, Compute compute) {
        List<AffineForm> operands = new ArrayList<>(3);
        List<Interval> ranges = new ArrayList<>(3);
        for (int read : compute.operands()) {
            AffineForm operand = values[read];
            if (operand == null) {
                return null;
            }
            operands.add(operand);
            ranges.add(operand.range());
        }
        if (KINKED.contains(compute.operation()) && !compute.type().isWhole()) {
            Boolean rises = cases.get(position);
            if (rises != null) {
                return inCase(compute, operands, rises);
            }
            firstKink = firstKink == BranchSlice.Image.NO_KINK && straddles(operands) ? position : firstKink;
        }
        Interval range = enclose(compute, ranges);
        if (!range.isBounded()) {
            return null;
        }
        double rounding = Rounding.error(compute.operation(), compute.type(), ranges, range, program.arithmetic);

        return Double.isFinite(rounding)
                        && !range.isPoint()
                        && !(compute.operation().divides() && ranges.get(1).contains(0))
                ? Linearization.of(compute.operation(), operands, Interval.symmetric(rounding), range, bilinear)
                : AffineForm.opaque(range);
    }

    private static boolean straddles(List<AffineForm> operands) {
        Interval lead =
                (operands.size() == 1 ? operands.get(0) : operands.get(0).plus(-1, operands.get(1))).range();
        return lead.lo() < 0 && lead.hi() > 0;
    }

    /** The result where the first operand is at least the second, or at least zero, if it rises, and else at most. */
    private @Nullable AffineForm inCase(Compute compute, List<AffineForm> operands, boolean rises) {
        if (compute.operation() == Operation.ABS) {
            AffineForm size = rises ? operands.get(0) : operands.get(0).times(-1);
            requireNotNegative(size, false);
            return meet(size, NOT_NEGATIVE);
        }
        int larger = compute.operands().get(rises ? 0 : 1);
        int smaller = compute.operands().get(rises ? 1 : 0);
        order(smaller, larger, false);
        return values[compute.operation() == Operation.MAX ? larger : smaller];
    }

    /** Holds the result as a side of a box does. The common operations take a short cut: rounding is monotone. */
    private Interval enclose(Compute compute, List<Interval> ranges) {
        Operation operation = compute.operation();
        NumberType type = compute.type();
        boolean common =
                operation == Operation.ADD || operation == Operation.SUBTRACT || operation == Operation.MULTIPLY;
        if (!common || type.isWhole()) {
            List<Enclosure> operands = ranges.stream().map(Enclosure::of).toList();
            return Rounding.enclose(operation, type, operands, program.arithmetic)
                    .asSide();
        }
        boolean square = operation == Operation.MULTIPLY
                && compute.operands().get(0).equals(compute.operands().get(1));
        Interval real = square ? ranges.get(0).pow(2) : operation.realRange(ranges);
        return program.arithmetic == Arithmetic.REAL ? real : new Interval(type.cast(real.lo()), type.cast(real.hi()));
    }

    /** Both values are finite, so a comparison that is false is the opposite comparison. */
    private void require(Guard guard) {
        if (guard.comparison() != Comparison.EQUAL) {
            boolean strict = guard.outcome() == (guard.comparison() == Comparison.LESS);
            order(
                    guard.outcome() ? guard.left() : guard.right(),
                    guard.outcome() ? guard.right() : guard.left(),
                    strict);
        } else if (guard.outcome()) {
            order(guard.left(), guard.right(), false);
            order(guard.right(), guard.left(), false);
        } else {
            AffineForm left = values[guard.left()];
            AffineForm right = values[guard.right()];
            impossible |= left != null
                    && right != null
                    && left.range().isPoint()
                    && left.range().equals(right.range());
        }
    }

    private void order(int smaller, int larger, boolean strict) {
        AffineForm low = values[smaller];
        AffineForm high = values[larger];
        if (low != null && high != null) {
            // The affine part is kept even where the ranges say more, since it tells which states pass.
            AffineForm rise = AffineForm.combine(1, high, -1, low, Interval.ZERO, Interval.ENTIRE);
            requireNotNegative(meet(rise, high.range().minus(low.range())), strict);
            values[smaller] = meet(
                    low, new Interval(Double.NEGATIVE_INFINITY, high.range().hi()));
            values[larger] = meet(high, new Interval(low.range().lo(), Double.POSITIVE_INFINITY));
        }
    }

    private void require(BranchSlice.Assumption assumption) {
        if (assumption.clause().variables().stream().anyMatch(position -> values[position] == null)) {
            return;
        }
        List<AffineForm> possible = assumption.excesses().stream()
                .map(excess -> excess.on(position -> Objects.requireNonNull(values[position]))
                        .times(-1))
                .filter(room -> room.range().hi() >= 0)
                .toList();
        impossible |= possible.isEmpty();
        if (possible.size() == 1) {
            requireNotNegative(possible.get(0), false);
        }
    }

    private void requireNotNegative(AffineForm number, boolean strict) {
        AffineForm narrowed = meet(number.within(number.rangeGiven(constraints)), NOT_NEGATIVE);
        impossible |= strict && narrowed.range().hi() <= 0;
        if (number.centre() < number.norm() + number.error() && narrowed.range().isBounded()) {
            constraints.add(narrowed);
        }
    }

    private AffineForm meet(AffineForm form, Interval range) {
        if (range.contains(form.range())) {
            return form;
        }
        Optional<Interval> common = form.range().intersect(range);
        impossible |= common.isEmpty();
        return common.map(form::within).orElse(form);
    }
}
