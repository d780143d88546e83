package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.MemoryPool;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps what a search tried, to tell the user why a property stays open. */
final class SearchLog {
    private int highestTried;
    private int lowestRefused;
    private int highestAccepted;
    private boolean rejected;
    private OptionalDouble estimate = OptionalDouble.empty();

    void tried(int degree, boolean refused) {
        if (!refused) {
            highestTried = degree;
        } else if (lowestRefused == 0) {
            lowestRefused = degree;
        }
    }

    void accepted(int degree) {
        highestAccepted = degree;
    }

    /** The solver found a bound that the checker didn't accept. */
    void rejected(double bound) {
        rejected = true;
        estimate = OptionalDouble.of(Math.min(bound, estimate.orElse(bound)));
    }

    Attempt attempt(Knowledge known, Task task, ProblemSolver solver) {
        String note = Stream.of(outcome(), obstacle(task, solver))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", and ", "sos: ", ""));
        return new Attempt(known, note, task.property().objective().isPresent() ? estimate : OptionalDouble.empty());
    }

    private String outcome() {
        if (highestAccepted > 0) {
            return "an invariant of degree " + highestAccepted + " holds but is too weak";
        }
        if (rejected) {
            return "the invariants found up to degree " + highestTried + " leave no room for rounding";
        }
        return highestTried == 0 ? "" : "no rate or box gave an invariant up to degree " + highestTried;
    }

    private String obstacle(Task task, ProblemSolver solver) {
        if (task.work().isExhausted()) {
            return "the time ran out (raise --timeout)";
        }
        if (solver.refusedBytes() > 0) {
            return "degree " + lowestRefused + " " + MemoryPool.shortage(solver.refusedBytes());
        }
        if (lowestRefused == 0) {
            return "";
        }
        return task.settings().degree() > 0
                ? "degree " + lowestRefused + " is too large for so many variables (lower --degree)"
                : "degree " + lowestRefused + " is too much work to try unasked (--degree " + lowestRefused + " asks)";
    }
}
