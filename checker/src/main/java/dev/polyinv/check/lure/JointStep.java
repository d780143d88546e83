package dev.polyinv.check.lure;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs several branches side by side on affine forms. A value is a position in each branch, and its form holds on a step
 * along any of them. So what follows a clamp that is written with {@code if} is one linear function of that clamp.
 */
final class JointStep {
    /** An error over this share of a value's range becomes a symbol, so that it may cancel between its readers. */
    private static final double WORTH_A_SYMBOL = 1e-4;

    private final List<BoundedBranch> branches;
    private final Premises known;
    private final Map<Integer, AffineForm> state = new HashMap<>();
    private final Map<List<Integer>, AffineForm> forms = new HashMap<>();
    private int symbols;

    JointStep(List<BoundedBranch> branches, Premises known) {
        this.branches = branches;
        this.known = known;
    }

    int symbols() {
        return symbols;
    }

    /** The next symbol, for a number in this range. */
    AffineForm symbol(Interval range) {
        return AffineForm.symbol(symbols++, range);
    }

    /** The next symbol stands for this variable, which must be in the range before the step. */
    AffineForm track(int variable, Interval range) {
        AffineForm form = symbol(range);
        state.put(variable, form);
        return form;
    }

    /** From here on the value has this form, which must hold it. */
    void name(List<Integer> value, AffineForm form) {
        forms.put(own(value), form);
    }

    /** A form of the value, which is finite. */
    AffineForm form(List<Integer> value) throws UnmetObligation {
        return evaluate(own(value));
    }

    /** The fact has positions for the branches that can't be taken too. */
    private List<Integer> own(List<Integer> value) {
        return branches.stream().map(branch -> value.get(branch.index())).toList();
    }

    private AffineForm evaluate(List<Integer> positions) throws UnmetObligation {
        AffineForm form = forms.get(positions);
        if (form == null) {
            known.spend(2.0 * branches.size() * Work.MICROSECOND);
            form = derive(positions);
            if (form.error() > WORTH_A_SYMBOL * form.range().width()
                    && !form.range().isPoint()) {
                form = form.affinePart()
                        .plus(1, symbol(Interval.symmetric(form.error())))
                        .within(form.range());
            }
            forms.put(positions, form);
        }
        return form;
    }

    private AffineForm derive(List<Integer> positions) throws UnmetObligation {
        Instruction first = branches.get(0).at(positions.get(0));
        Interval range = branches.get(0).range(positions.get(0));
        boolean alike = true;
        for (int k = 1; k < branches.size(); k++) {
            range = range.hull(branches.get(k).range(positions.get(k)));
            alike &= areAlike(first, branches.get(k).at(positions.get(k)));
        }
        UnmetObligation.unless(range.isBounded(), "a value of the step may not be finite");
        if (alike && first instanceof Compute compute && !range.isPoint()) {
            List<AffineForm> operands = new ArrayList<>();
            for (int operand = 0; operand < compute.operands().size(); operand++) {
                List<Integer> each = new ArrayList<>();
                for (int k = 0; k < branches.size(); k++) {
                    each.add(branches.get(k).at(positions.get(k)).operands().get(operand));
                }
                operands.add(evaluate(each));
            }
            return BoundedBranch.result(compute, operands, range, known.arithmetic());
        }
        return alike && first instanceof Load load
                ? state.getOrDefault(load.variable(), AffineForm.opaque(range))
                : AffineForm.opaque(range);
    }

    private static boolean areAlike(Instruction one, Instruction other) {
        if (one instanceof Compute left && other instanceof Compute right) {
            return left.operation() == right.operation() && left.type() == right.type();
        }
        return one.equals(other);
    }
}
