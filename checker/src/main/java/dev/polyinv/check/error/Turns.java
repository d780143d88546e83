package dev.polyinv.check.error;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.List;
import java.util.Optional;

/** How often a counter lets a loop turn. */
final class Turns {
    static final long ENDLESS = Long.MAX_VALUE;

    /** A loop of more turns might as well be endless. */
    private static final double MOST = 1e9;

    private Turns() {}

    /**
     * At least the number of branches in a row that a run takes from the location to itself, while its states are in the
     * box. If each moves a whole number one way, by at least m, they all start at values that are m apart.
     */
    static long at(int location, Box states, Premises known) {
        List<Branch> loops = known.system().from(location).stream()
                .filter(branch -> branch.to() == location)
                .toList();
        double fewest = Double.POSITIVE_INFINITY;
        for (int variable = 0; variable < states.dimension(); variable++) {
            if (known.system().variables().get(variable).type().isWhole()) {
                fewest = Math.min(fewest, byCounter(variable, loops, states));
            }
        }
        return fewest <= MOST ? (long) fewest : ENDLESS;
    }

    private static double byCounter(int variable, List<Branch> loops, Box states) {
        Interval starts = null;
        Interval moves = null;
        for (Branch loop : loops) {
            if (!(loop.body().get(loop.results().get(variable)) instanceof Compute step)
                    || (step.operation().wrapping() != Operation.ADD
                            && step.operation().wrapping() != Operation.SUBTRACT)
                    || !(loop.body().get(step.operands().get(0)) instanceof Load load)
                    || load.variable() != variable) {
                return Double.POSITIVE_INFINITY;
            }
            Optional<BranchBounds> bounds = BranchBounds.of(loop, states, Arithmetic.JVM);
            if (bounds.isPresent()) {
                List<Interval> operands = step.operands().stream()
                        .map(k -> bounds.get().at(k).range())
                        .toList();
                if (WholeNumbers.mayOverflow(step.operation(), step.type(), operands)) {
                    return Double.POSITIVE_INFINITY;
                }
                Interval move = step.operation().wrapping() == Operation.ADD
                        ? operands.get(1)
                        : operands.get(1).negate();
                starts = starts == null ? operands.get(0) : starts.hull(operands.get(0));
                moves = moves == null ? move : moves.hull(move);
            }
        }
        return starts == null || moves == null
                ? Double.POSITIVE_INFINITY
                : Math.floor(Interval.point(starts.width())
                                .dividedBy(moves.abs())
                                .hi())
                        + 1;
    }
}
