package dev.polyinv.check.lure;

import dev.polyinv.check.cells.Form;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Rejection;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Encloses one value of a branch as a function of another, piece by piece. Whatever else the value reads counts by its
 * range, so any two positions are sound.
 */
final class ScalarGraph {
    /** A piece that is off by less than this share of the value's range isn't cut. */
    private static final double NEGLIGIBLE = 1e-7;

    private static final long LIBRARY_WORK = 30 * Work.MICROSECOND;

    /**
     * On the steps whose operand is in {@code over}, the value has this form, in which symbol 0 is the operand.
     *
     * @param slack about how much cutting it could gain
     */
    record Piece(Interval over, Form value, double slack) {}

    private final BoundedBranch branch;
    private final int operand;
    private final int value;
    private final Premises known;
    private final BitSet dependent = new BitSet();

    /** The orders between values that depend on the operand and on nothing else that varies. */
    private final List<Guard> guards = new ArrayList<>();

    ScalarGraph(BoundedBranch branch, int operand, int value, Premises known) {
        this.branch = branch;
        this.operand = operand;
        this.value = value;
        this.known = known;
        BitSet pure = new BitSet();
        dependent.set(operand);
        pure.set(operand);
        for (int position = operand + 1; position < branch.branch().body().size(); position++) {
            Instruction instruction = branch.at(position);
            List<Integer> read = instruction.operands();
            if (read.stream().anyMatch(dependent::get)) {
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
        return branch.range(value);
    }

    /**
     * Pieces that cover every step whose operand is in one of these bounded ranges, each within one of them.
     *
     * @param swing about how far the value varies, over all branches
     */
    List<Piece> cover(List<Interval> ranges, int most, double swing) throws Rejection {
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
    private void add(Queue<Piece> pieces, Interval range, double steepness) throws Rejection {
        Interval over = range.intersect(branch.range(operand)).orElse(null);
        if (over == null) {
            return;
        }
        Form[] forms = start(over);
        boolean undecided = false;
        for (Guard guard : guards) {
            // Between finite values, a comparison that is false is the opposite comparison.
            Interval low =
                    form(guard.outcome() ? guard.left() : guard.right(), forms).range();
            Interval high =
                    form(guard.outcome() ? guard.right() : guard.left(), forms).range();
            if (low.isBounded() && high.isBounded() && low.lo() > high.hi()) {
                return;
            }
            // The guard has narrowed its sides already, so they touch wherever it cuts the piece.
            undecided |= low.hi() >= high.lo() && !guard.operands().contains(operand);
        }
        Form form = form(value, forms);
        pieces.add(new Piece(over, form, form.error() + (undecided ? steepness * over.width() : 0)));
    }

    /** The value's form on the steps whose operand is in this bounded range, with symbol 0 for the operand. */
    Form over(Interval range) throws Rejection {
        return form(value, start(range));
    }

    private Form[] start(Interval over) {
        Form[] forms = new Form[branch.branch().body().size()];
        forms[operand] = Form.symbol(0, over);
        return forms;
    }

    private Form form(int position, Form[] forms) throws Rejection {
        if (forms[position] != null) {
            return forms[position];
        }
        if (dependent.get(position) && branch.at(position) instanceof Compute compute) {
            known.spend(compute.operation().elementary().isPresent() ? LIBRARY_WORK : 3 * Work.MICROSECOND);
            List<Form> operands = new ArrayList<>();
            for (int read : compute.operands()) {
                operands.add(form(read, forms));
            }
            forms[position] = BoundedBranch.result(compute, operands, branch.range(position), known.arithmetic());
        } else {
            forms[position] = Form.opaque(branch.range(position));
        }
        return forms[position];
    }
}
