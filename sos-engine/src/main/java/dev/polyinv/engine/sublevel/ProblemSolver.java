package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sdp.Termination;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.work.Work;
import java.util.Optional;

/** Solves the problems of one search that the work affords, and counts those that it doesn't. */
final class ProblemSolver {
    /** The work of writing one identity down, in exact numbers. */
    private static final double IDENTITY = Work.MILLISECOND;

    /** A problem is begun only if the work affords this many iterations. */
    private static final int USUAL_ITERATIONS = 15;

    private final SosSolver solver = new SosSolver();
    private final Spaces spaces = new Spaces();
    private int solves;
    private int refusals;
    private long refusedBytes;

    int solves() {
        return solves;
    }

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

    Optional<SosSolution> solve(Problem problem, StoppingRule goal, Work work) {
        Optional<SosProgram> program = affordable(problem, work);
        if (program.isEmpty()) {
            refuse();
            return Optional.empty();
        }
        solves++;
        SosResult result = solver.solve(program.get(), goal, work);
        if (result.outcome() == Termination.TOO_LARGE) {
            refuse();
            refusedBytes = result.bytes();
        }
        return result.solution();
    }

    private Optional<SosProgram> affordable(Problem problem, Work work) {
        try {
            if (work.isExhausted()) {
                return Optional.empty();
            }
            Optional<SosProgram> written = problem.program(spaces);
            written.ifPresent(program -> work.spend(IDENTITY
                    * program.identities().stream()
                            .filter(each -> each.dimension() > 0)
                            .count()));
            return written.filter(program ->
                    work.affords(USUAL_ITERATIONS * solver.size(program).work()));
        } catch (TooManyMonomialsException tooLarge) {
            return Optional.empty();
        }
    }
}
