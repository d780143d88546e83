package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.work.Work;
import java.util.Optional;

/** Solves the problems of one search that the work affords, and counts those that it doesn't. */
final class ProblemSolver {
    /** The work of one floating-point operation in a large solve. */
    private static final double OPERATION = 0.13;

    /** So many operations of an iteration are in matrices too small to run at that speed, and take this much more. */
    private static final double SMALL_OPERATIONS = 1.5e7;

    private static final double SMALL_OPERATION = 0.5;

    /** What an identity costs in each iteration, besides its arithmetic. Writing it down is included. */
    private static final double IDENTITY = 200.0 * Work.MICROSECOND;

    private static final int USUAL_ITERATIONS = 18;

    private final SosSolver solver = new SosSolver();
    private final Spaces spaces = new Spaces();
    private int refusals;
    private long refusedBytes;

    /** How many problems were too large for the work or the memory that was left. */
    int refusals() {
        return refusals;
    }

    /** Counts a problem that is too large even to write down. */
    void refuse() {
        refusals++;
    }

    /** The size of the last problem that didn't fit in memory, or 0. */
    long refusedBytes() {
        return refusedBytes;
    }

    Optional<SosSolution> solve(Problem problem, Goal goal, Work work) {
        Optional<SosProgram> program = affordable(problem, work);
        if (program.isEmpty()) {
            refuse();
            return Optional.empty();
        }
        long before = work.spent();
        SosResult result = solver.solve(program.get(), goal, work);
        if (work.spent() == before) {
            work.spend((result.iterations() + 1) * iteration(program.get()));
        }
        if (result.outcome() == Outcome.TOO_LARGE) {
            refuse();
            refusedBytes = result.bytes();
        }
        return result.solution();
    }

    private Optional<SosProgram> affordable(Problem problem, Work work) {
        try {
            return work.isExhausted()
                    ? Optional.empty()
                    : problem.program(spaces).filter(program -> work.affords(USUAL_ITERATIONS * iteration(program)));
        } catch (TooManyMonomialsException tooLarge) {
            return Optional.empty();
        }
    }

    private double iteration(SosProgram program) {
        double operations = solver.size(program).operations();
        return OPERATION * operations
                + SMALL_OPERATION * Math.min(operations, SMALL_OPERATIONS)
                + IDENTITY
                        * program.identities().stream()
                                .filter(each -> each.dimension() > 0)
                                .count();
    }
}
