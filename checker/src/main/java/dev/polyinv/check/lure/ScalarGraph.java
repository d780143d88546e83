package dev.polyinv.check.lure;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Encloses one value of a branch as a function of another, piece by piece. Whatever else the value reads counts by its
 * range, so any two positions are sound. If there is a base, then "value" and "operand" mean their differences from it.
 */
final class ScalarGraph {
    /** A piece that is off by less than this share of the value's range isn't cut. */
    private static final double NEGLIGIBLE = 1e-7;

    /** What one operation on forms costs. */
    private static final double PLAIN_WORK = 3.0 * Work.MICROSECOND;

    private static final double LIBRARY_WORK = 10 * PLAIN_WORK;

    /**
     * On the steps whose operand is in {@code over}, the value has this form, in which symbol 0 is the operand.
     *
     * @param slack about how much cutting it could gain
     */
    record Piece(Interval over, AffineForm value, double slack) {}

    private final BoundedBranch branch;
    private final int operand;
    private final int value;

    /** A position whose value is finite, or -1. */
    private final int base;

    private final Premises known;
    private final BitSet dependent = new BitSet();

    /** The positions that depend on the operand and on nothing else that varies. */
    private final BitSet pure = new BitSet();

    /** The orders among those. */
    private final List<Guard> guards = new ArrayList<>();

    ScalarGraph(BoundedBranch branch, int operand, int value, int base, Premises known) {
        this.base = base;
        this.branch = branch;
        this.operand = operand;
        this.value = value;
        this.known = known;

        IntStream.of(operand, base).filter(k -> k >= 0).forEach(dependent::set);
        pure.or(dependent);
        for (int position = 0; position < branch.branch().body().size(); position++) {
            Instruction instruction = branch.at(position);
            List<Integer> read = instruction.operands();
            if (!dependent.get(position) && read.stream().anyMatch(dependent::get)) {
                dependent.set(position);
                pure.set(
                        position,
                        read.stream()
                                .allMatch(k -> pure.get(k) || branch.range(k).isPoint()));
            }
            if (pure.get(position) && instruction instanceof Guard guard && guard.comparison() != Comparison.EQUAL) {
                guards.add(guard);
            }
        }
    }

    /** Holds the value. */
    Interval range() {
        return branch.range(value).minus(bases());
    }

    private Interval bases() {
        return base < 0 ? Interval.ZERO : branch.range(base);
    }

    /**
     * Pieces that cover every step whose operand is in one of these bounded ranges, each within one of them.
     *
     * @param swing about how far the value varies, over all branches
     */
    List<Piece> cover(List<Interval> ranges, int most, double swing) throws UnmetObligation {
        Queue<Piece> pieces = new PriorityQueue<>(Comparator.comparingDouble(piece -> -piece.slack));
        double steepness = swing / ranges.stream().mapToDouble(Interval::width).sum();
        for (Interval range : ranges) {
            add(pieces, range, steepness);
        }
        for (int cuts = 1; cuts < most && !pieces.isEmpty() && pieces.element().slack > NEGLIGIBLE * swing; cuts++) {
            Interval worst = pieces.remove().over;
            add(pieces, new Interval(worst.lo(), worst.midpoint()), steepness);
            add(pieces, new Interval(worst.midpoint(), worst.hi()), steepness);
        }
        return List.copyOf(pieces);
    }

    /** It adds nothing only if no step has its operand in the range. */
    private void add(Queue<Piece> pieces, Interval range, double steepness) throws UnmetObligation {
        known.spend(PLAIN_WORK);
        Interval over = range.intersect(branch.range(operand).minus(bases())).orElse(null);
        if (over == null) {
            return;
        }
        AffineForm[] forms = start(over);
        boolean undecided = false;
        for (Guard guard : guards) {
            // Between finite values, a comparison that is false is the opposite comparison.
            AffineForm low = form(guard.outcome() ? guard.left() : guard.right(), forms);
            AffineForm high = form(guard.outcome() ? guard.right() : guard.left(), forms);
            Interval rise = high.plus(-1, low).range();
            if (rise.isBounded() && rise.hi() < 0) {
                return;
            }
            undecided |= rise.lo() < 0;
        }
        AffineForm form = result(forms);
        pieces.add(new Piece(over, form, form.error() + (undecided ? steepness * over.width() : 0)));
    }

    /** The value's form on the steps whose operand is in this bounded range, with symbol 0 for the operand. */
    AffineForm over(Interval range) throws UnmetObligation {
        return result(start(range));
    }

    /** What is left of the base's symbol becomes an error. */
    private AffineForm result(AffineForm[] forms) throws UnmetObligation {
        if (base < 0) {
            return form(value, forms);
        }
        AffineForm rise = form(value, forms).plus(-1, forms[base]);
        return AffineForm.of(
                rise.centre(),
                new double[] {rise.term(0)},
                Directed.addUp(rise.error(), Math.abs(rise.term(1))),
                rise.range());
    }

    private AffineForm[] start(Interval over) {
        AffineForm[] forms = new AffineForm[branch.branch().body().size()];
        forms[operand] = AffineForm.symbol(0, over);
        if (base >= 0) {
            AffineForm origin = AffineForm.symbol(1, bases());
            forms[operand] = forms[operand].plus(1, origin);
            forms[base] = origin;
        }
        return forms;
    }

    private AffineForm form(int position, AffineForm[] forms) throws UnmetObligation {
        if (forms[position] != null) {
            return forms[position];
        }
        if (dependent.get(position) && branch.at(position) instanceof Compute compute) {
            known.spend(compute.operation().elementary().isPresent() ? LIBRARY_WORK : PLAIN_WORK);
            List<AffineForm> operands = new ArrayList<>();
            for (int read : compute.operands()) {
                operands.add(form(read, forms));
            }
            // The branch's own range would hide that a guard is false on the piece.
            Interval range = pure.get(position) ? Interval.ENTIRE : branch.range(position);
            AffineForm form = BoundedBranch.result(compute, operands, range, known.arithmetic());
            forms[position] = form.range().isBounded() ? form : AffineForm.opaque(branch.range(position));
        } else {
            forms[position] = AffineForm.opaque(branch.range(position));
        }
        return forms[position];
    }
}
