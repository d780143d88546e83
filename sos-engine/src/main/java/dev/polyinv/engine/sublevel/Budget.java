package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.work.Work;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Solves problems while the work allows. Work is counted, in floating-point operations for each iteration of a solve, so
 * that the same task always gets the same answer. 4e8 of them take about a second.
 */
final class Budget {
    /** What an identity costs besides its arithmetic. */
    private static final double OVERHEAD = 2e5;

    private static final double OPERATION = 2.5;

    private final SosSolver solver = new SosSolver();
    private final Spaces spaces = new Spaces();
    private final Map<Problem, EarlySolve> early = new HashMap<>();
    private final Work work;
    private double spent;
    private double limit;
    private int refusals;
    private long refusedBytes;

    Budget(Work work) {
        this.work = work;
    }

    /** From now on, this much more work may be done. */
    void allow(double amount) {
        limit = spent + amount;
    }

    /** Does work that is never refused, but counts. */
    <T> T regardless(Supplier<T> amount) {
        double before = limit;
        limit = Double.POSITIVE_INFINITY;
        T result = amount.get();
        limit = before;
        return result;
    }

    double left() {
        return limit - spent;
    }

    boolean isSpent() {
        return left() <= 0 || work.isExhausted();
    }

    double spent() {
        return spent;
    }

    /** How many problems were too large for the work, the time or the memory that was left. */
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

    Optional<SosSolution> solve(Problem problem, Goal goal) {
        Optional<SosProgram> program = affordable(problem);
        if (program.isEmpty()) {
            refuse();
            return Optional.empty();
        }
        double amount = operations(program.get());
        spent += amount;
        work.spend(amount * OPERATION);
        EarlySolve begun = early.get(problem);
        SosResult result =
                begun != null && begun.aimsAt(goal) ? begun.result() : solver.solve(program.get(), goal, work);
        if (result.outcome() == Outcome.TOO_LARGE) {
            refuse();
            refusedBytes = result.bytes();
        }
        return result.solution();
    }

    /** Hands a problem that may soon be asked for to another thread. A large one would use every thread anyway. */
    void solveEarly(Problem problem, Goal goal) {
        affordable(problem)
                .filter(program -> !solver.size(program).isParallel())
                .ifPresent(program -> early.put(problem, new EarlySolve(solver, program, goal, work)));
    }

    void abandonEarlySolves() {
        early.values().forEach(EarlySolve::abandon);
        early.clear();
    }

    private Optional<SosProgram> affordable(Problem problem) {
        try {
            return isSpent()
                    ? Optional.empty()
                    : problem.program(spaces)
                            .filter(program ->
                                    operations(program) <= left() && work.affords(operations(program) * OPERATION));
        } catch (TooManyMonomialsException tooLarge) {
            return Optional.empty();
        }
    }

    private double operations(SosProgram program) {
        return solver.size(program).operations()
                + OVERHEAD
                        * program.identities().stream()
                                .filter(each -> each.dimension() > 0)
                                .count();
    }
}
