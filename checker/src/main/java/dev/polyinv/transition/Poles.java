package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/**
 * Sets apart the runs on which a divisor is near zero, or a root's operand is negative. A box may hold such states where
 * an invariant doesn't, as the box around a unit vector holds the origin.
 */
final class Poles {
    /** A divisor below this share of its greatest size is near zero. Nearer, rounding errors grow as the square. */
    private static final double NEAR = 0x1p-3;

    /** A divisor that can be this much smaller than its greatest size is split too, since its powers span many decades. */
    private static final double WIDE = 0x1p-5;

    private Poles() {}

    /** Lists of conditions of which every run satisfies one, or no list if nothing is left to split. */
    static List<List<Instruction>> first(Branch branch, BranchBounds bounds) {
        for (Instruction instruction : branch.body()) {
            if (instruction instanceof Compute compute
                    && !compute.type().isWhole()
                    && compute.operands().stream().allMatch(k -> bounds.at(k).isFinite())) {
                int last = compute.operands().get(compute.operands().size() - 1);
                Interval range = bounds.at(last).range();
                if (compute.operation() == Operation.SQRT && range.lo() < 0 && range.hi() > 0) {
                    return around(branch, last, 0);
                }
                if (compute.operation() == Operation.DIVIDE && range.abs().lo() < WIDE * range.magnitude()) {
                    return range.contains(0) && isSetApart(branch, last)
                            ? List.of()
                            : around(branch, last, NEAR * range.magnitude());
                }
            }
        }
        return List.of();
    }

    /** The value is at least the limit, or is below it and at most its negation, or else is between them. */
    private static List<List<Instruction>> around(Branch branch, int value, double size) {
        NumberType type = branch.typeAt(value);
        double limit = type.floor(size);
        int first = branch.body().size();
        Instruction upper = new Constant(type, limit);
        Instruction lower = new Constant(type, -limit);
        Instruction below = less(value, first, true);
        return List.of(
                List.of(upper, lower, less(value, first, false)),
                List.of(upper, lower, below, less(first + 1, value, false)),
                List.of(upper, lower, below, less(first + 1, value, true)));
    }

    /** A split's guards have no line. */
    private static boolean isSetApart(Branch branch, int divisor) {
        return branch.body().stream()
                .anyMatch(each -> each instanceof Guard guard
                        && guard.equals(less(guard.left(), divisor, true))
                        && guard.left() > divisor);
    }

    /** A guard that a split adds. */
    static Instruction less(int left, int right, boolean outcome) {
        return new Guard(Comparison.LESS, left, right, outcome, 0);
    }
}
