package dev.polyinv.check.lure;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Linearization;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.List;

/**
 * One of the step's branches, with the range of each value on the runs that take it from the claimed box.
 *
 * @param index its place among the fact's branches
 */
record BoundedBranch(int index, Branch branch, BranchBounds bounds) {
    Instruction at(int position) {
        return branch.body().get(position);
    }

    /** It is bounded only if the value is finite. */
    Interval range(int position) {
        return bounds.at(position).asSide();
    }

    /** A form of the rounded result, which is known to be in the range. Its own range is bounded only if it is finite. */
    static AffineForm result(Compute compute, List<AffineForm> operands, Interval range, Arithmetic arithmetic) {
        List<Interval> ranges = operands.stream().map(AffineForm::range).toList();
        Interval computed = Rounding.enclose(
                        compute.operation(),
                        compute.type(),
                        ranges.stream().map(Enclosure::of).toList(),
                        arithmetic)
                .asSide();
        if (!computed.isBounded() || !ranges.stream().allMatch(Interval::isBounded)) {
            return AffineForm.opaque(range);
        }
        // Where the two are disjoint there is no run, and either will do.
        Interval both = computed.intersect(range).orElse(computed);
        double rounding = Rounding.error(compute.operation(), compute.type(), ranges, both, arithmetic);
        return Double.isFinite(rounding)
                        && !both.isPoint()
                        && !(compute.operation().divides() && ranges.get(1).contains(0))
                ? Linearization.of(compute.operation(), operands, Interval.symmetric(rounding), both)
                : AffineForm.opaque(both);
    }
}
