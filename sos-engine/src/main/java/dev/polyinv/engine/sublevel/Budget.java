package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.Deadline;
import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.sos.Basis;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import java.util.Optional;

/**
 * Solves problems while the work allows. Work is counted, in floating-point operations for each iteration of a solve, so
 * that the same task always gets the same answer. 4e8 of them take about a second.
 */
final class Budget {
    /** What an identity costs besides its arithmetic. */
    private static final double OVERHEAD = 3e5;

    private final SosSolver solver = new SosSolver();
    private final Spaces spaces = new Spaces();
    private final Deadline deadline;
    private double spent;
    private double limit;
    private boolean refused;
    private long refusedBytes;

    Budget(Deadline deadline) {
        this.deadline = deadline;
    }

    /** From now on, this much more work may be done. */
    void allow(double work) {
        limit = spent + work;
        refused = false;
    }

    double left() {
        return limit - spent;
    }

    double spent() {
        return spent;
    }

    /** Whether the time is up, or a problem was too large for the work or the memory that is left. */
    boolean isExhausted() {
        return refused || deadline.expired();
    }

    /** The size of a problem that didn't fit in memory, or 0. */
    long refusedBytes() {
        return refusedBytes;
    }

    Optional<SosSolution> solve(Problem problem, Goal goal) {
        Optional<SosProgram> program = isExhausted() ? Optional.empty() : problem.program(spaces);
        double work = program.map(this::work).orElse(Double.POSITIVE_INFINITY);
        if (program.isEmpty() || work > left()) {
            refused = true;
            return Optional.empty();
        }
        spent += work;
        SosResult result = solver.solve(program.get(), goal, deadline);
        if (result.outcome() == Outcome.TOO_LARGE) {
            refused = true;
            refusedBytes = result.bytes();
        }
        return result.solution();
    }

    /** Forming and factoring each Schur block, and scaling each cone. */
    private double work(SosProgram program) {
        double work = 0;
        for (Identity identity : program.identities()) {
            Basis roots = identity.roots().get(0);
            double u = spaces.equations(roots);
            double n = roots.size();
            // The root of a multiplier is one degree lower.
            double lower = n * roots.degree() / Math.max(1, roots.degree() + roots.dimension());
            double multipliers = roots.dimension() + identity.guards().size();
            work += OVERHEAD * (roots.dimension() == 0 ? 0.1 : 1)
                    + u * u * (n + multipliers * lower + u / 3 + program.unknowns())
                    + 8 * u * (n * n + multipliers * lower * lower)
                    + 20 * (n * n * n + multipliers * lower * lower * lower);
        }
        return work;
    }
}
