package dev.polyinv.engine.simulate;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.Optional;

/** Chooses the inputs of one branch: within their ranges, along a gradient, and so that the branch is taken. */
final class Steering {
    /** Newton's method reaches a boundary in under ten steps. The rest are for corners and the last few ulps. */
    private static final int MAX_CORRECTIONS = 24;

    /** So many corrections aim just inside a boundary, where the test is quick. Equalities need the later ones. */
    private static final int CAUTIOUS_CORRECTIONS = 10;

    /** An input with no range stays within ten times the branch's largest constant, between these sizes. */
    private static final Interval MODERATE = new Interval(10, 1e9);

    /** A longer stride ends at a corner of the box around a disc, and so forgets its direction. */
    private static final double LONGEST_SHAPED_STRIDE = 0.25;

    final Routine routine;
    private final InputRange[] ranges;
    private final boolean shaped;

    Steering(Routine routine) {
        this.routine = routine;
        this.shaped = routine.hasShapedAssumption();
        ranges = new InputRange[routine.slots.length];
        if (ranges.length > 0) {
            Box anywhere = Box.entire(routine.branch.results().size());
            Optional<BranchBounds> bounds = BranchBounds.of(routine.branch, anywhere, Arithmetic.JVM);
            double moderate = moderate();
            for (int i = 0; i < ranges.length; i++) {
                Interval enclosure = bounds.isPresent()
                        ? bounds.get().at(routine.inputPositions[i]).range()
                        : Interval.ZERO;
                ranges[i] = InputRange.within(enclosure, routine.inputs.get(i).type(), moderate);
            }
        }
    }

    private double moderate() {
        double size = MODERATE.lo();
        for (Instruction instruction : routine.branch.body()) {
            if (instruction instanceof Constant constant && 10 * Math.abs(constant.value()) <= MODERATE.hi()) {
                size = Math.max(size, 10 * Math.abs(constant.value()));
            }
        }
        return size;
    }

    InputRange range(int input) {
        return ranges[input];
    }

    /**
     * The inputs moved along the routine's last derivatives. The steepest moves by {@code stride} times its range, so an
     * infinite stride gives the best corner. It is the same array if nothing moves.
     */
    double[] pushed(double[] inputs, double stride) {
        double steepest = 0;
        for (int i = 0; i < ranges.length; i++) {
            double rise = Math.abs(routine.inputSlope(i) * ranges[i].width());
            steepest = rise > steepest ? rise : steepest;
        }
        double length = shaped && stride < Double.POSITIVE_INFINITY ? Math.min(stride, LONGEST_SHAPED_STRIDE) : stride;
        double[] moved = inputs;
        for (int i = 0; i < ranges.length; i++) {
            int slot = routine.slots[i];
            double change = length * ranges[i].width() * (routine.inputSlope(i) * ranges[i].width() / steepest);
            double value = Double.isNaN(change) ? inputs[slot] : ranges[i].fit(inputs[slot] + change);
            if (value != inputs[slot]) {
                moved = moved == inputs ? inputs.clone() : moved;
                moved[slot] = value;
            }
        }
        return moved;
    }

    /** Changes the inputs as little as it can so that the branch is taken, and tells whether it now is. */
    boolean enable(double[] state, double[] inputs) {
        for (int i = 0; i < ranges.length; i++) {
            inputs[routine.slots[i]] = ranges[i].fit(inputs[routine.slots[i]]);
        }
        for (int attempt = 0; attempt < MAX_CORRECTIONS; attempt++) {
            int failed = routine.run(state, inputs);
            if (failed == Tape.PASSED) {
                return true;
            }
            if (!routine.inputsAffect(failed) || !correct(routine.differentiateMiss(failed), inputs, attempt)) {
                return false;
            }
        }
        return false;
    }

    /** One Newton step onto the boundary of the test that failed. False if no input can move that way. */
    private boolean correct(Tape.Miss miss, double[] inputs, int attempt) {
        boolean cautious = attempt < CAUTIOUS_CORRECTIONS;
        double excess = miss.excess() + (cautious ? 4 * miss.error() : 0);
        double[] direction = new double[ranges.length];
        double descent = 0;
        for (int turn = 0; turn < ranges.length; turn++) {
            int i = (turn + attempt) % ranges.length;
            double slope = routine.inputSlope(i);
            double end = (slope > 0) == (excess >= 0) ? ranges[i].lo() : ranges[i].hi();
            // An equality is met exactly only by moving one input alone.
            if (inputs[routine.slots[i]] != end && (cautious || descent == 0)) {
                direction[i] = -slope * ranges[i].width() * ranges[i].width();
                descent -= slope * direction[i];
            }
        }
        if (!(descent > 0) || !Double.isFinite(excess / descent)) {
            return false;
        }
        for (int i = 0; i < ranges.length; i++) {
            double old = inputs[routine.slots[i]];
            double value = ranges[i].fit(old + direction[i] * (excess / descent));
            double leastMove = Math.signum(direction[i]) * ranges[i].type().spacing(Math.abs(old));
            inputs[routine.slots[i]] = value != old ? value : ranges[i].fit(old + leastMove);
        }
        return true;
    }
}
