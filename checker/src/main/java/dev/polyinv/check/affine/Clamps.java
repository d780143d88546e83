package dev.polyinv.check.affine;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.List;

/** Reads a clamp that is written with guards like one that is written with min and max: as a value in a range. */
final class Clamps {
    private Clamps() {}

    /**
     * A branch that takes each step that this one takes within the bounds. A computed value that guards hold between two
     * others becomes an input, which must equal that computation. So it leaves the linear part, and enters the drive.
     * The arithmetic must be the JVM's, since an input has only the values of its type.
     */
    static Branch opened(Branch branch, BranchBounds bounds) {
        List<Instruction> body = new ArrayList<>(branch.body());
        for (int position = 0; position < branch.body().size(); position++) {
            if (body.get(position) instanceof Compute compute && isClamped(branch, position, bounds)) {
                Interval range = bounds.at(position).range();
                body.set(position, new Input("clamp#" + position, compute.type(), false, compute.line()));
                body.add(new Assume(Condition.between(range.lo(), Polynomial.variable(position), range.hi())));
                body.add(compute);
                body.add(new Guard(Comparison.EQUAL, position, body.size() - 1, true, compute.line()));
            }
        }
        return new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }

    private static boolean isClamped(Branch branch, int position, BranchBounds bounds) {
        return bounds.at(position).isFinite()
                && branch.body().stream()
                        .filter(each -> each instanceof Guard && each.operands().contains(position))
                        .flatMap(guard -> guard.operands().stream())
                        .filter(other -> other != position)
                        .map(other -> bounds.at(other).range())
                        .reduce(Interval::hull)
                        .filter(limits -> limits.contains(bounds.at(position).range()))
                        .isPresent();
    }
}
