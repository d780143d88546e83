package dev.polyinv.engine.flowpipe;

import dev.polyinv.certificate.Fact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.flowpipe.Flowpipe;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Pps;
import java.util.List;
import java.util.Optional;

/** Follows the runs of a system whose loops end, from start to finish, as Taylor models. */
public final class FlowpipeProver implements Prover {
    /** The rest of the time is for the exact check, which follows each cell once more. */
    private static final double SEARCH_TURN = 0.6;

    /** Whether a nonlinear loop was unrolled into one branch, whose exact polynomials are too large to write down. */
    public static boolean mustGoFirst(Pps system) {
        return Outline.isUnrolled(system);
    }

    /** Whether there are loops on floating-point numbers, each with a test that may end it. */
    public static boolean suits(Knowledge known) {
        Outline outline = Outline.byCalls(known);
        return outline.hasDynamics() && outline.mayEnd();
    }

    /** Whether those loops are beyond the affine rule, and have their real counts. */
    public static boolean isCalledFor(Knowledge known) {
        Outline outline = Outline.byCalls(known);
        return (outline.isNonlinear() || outline.forks()) && !outline.hasFreeCount() && suits(known);
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Outline outline = Outline.byCalls(known);
        if (!outline.mayEnd()) {
            return Attempt.of(known, "");
        }
        Flowpipe flowpipe = new Flowpipe(known, outline.restarts(), List.of(), Long.MAX_VALUE);
        return check(
                known,
                new Search(
                                known,
                                outline,
                                flowpipe,
                                new Aim(task),
                                true,
                                task.deadline().share(SEARCH_TURN))
                        .find());
    }

    private static Attempt check(Knowledge known, Optional<? extends Fact> fact) {
        try {
            return fact.isPresent()
                    ? Attempt.of(known.with(fact.get()), "")
                    : Attempt.of(known, "flowpipe: following the runs step by step wasn't precise enough");
        } catch (Rejection rejection) {
            return Attempt.of(known, "flowpipe: " + rejection.getMessage());
        }
    }
}
