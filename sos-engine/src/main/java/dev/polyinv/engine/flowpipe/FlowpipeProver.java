package dev.polyinv.engine.flowpipe;

import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.flowpipe.Flowpipe;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;

/** Follows runs as Taylor models: through loops that end or, if the property counts steps, through any loop. */
public final class FlowpipeProver implements Prover {
    /** The rest of the time is for the exact check, which follows each cell once more. */
    private static final double SEARCH_TURN = 0.6;

    /** The exact polynomials of other provers are slow from the first of these degrees on, and hopeless from the second. */
    private static final int HIGH_DEGREE = 24;

    private static final int VAST_DEGREE = 1000;

    /** On a nonlinear loop with a fixed count, no other prover comes this close where a flowpipe does no better. */
    public static final double CLOSE_ENOUGH = 0.02;

    /** Whether a nonlinear loop has a fixed count, or a branch has the high degree of one that was unrolled. */
    public static boolean mustGoFirst(Pps system) {
        if (Outline.degree(system) >= HIGH_DEGREE) {
            return true;
        }
        Outline outline = Outline.byCalls(Knowledge.none(system, Arithmetic.JVM, Work.unlimited()));
        return outline.isNonlinear() && outline.hasFixedCount();
    }

    /** The gap to simulation within which other provers can't be expected to improve on a flowpipe's proof. */
    public static double closeEnough(Pps system) {
        return Outline.degree(system) >= VAST_DEGREE ? Double.MAX_VALUE : mustGoFirst(system) ? CLOSE_ENOUGH : 0;
    }

    /** Whether there is an end to follow the runs to. */
    public static boolean applies(Property property, Knowledge known) {
        return property.countsSteps() || Outline.byCalls(known).mayEnd();
    }

    /** Whether there are loops on floating-point numbers, each with a test that may end it. */
    public static boolean suits(Knowledge known) {
        Outline outline = Outline.byCalls(known);
        return outline.hasDynamics() && outline.mayEnd();
    }

    /** Whether those loops are beyond the affine rule, and have their real counts. */
    public static boolean isCalledFor(Knowledge known) {
        Outline outline = Outline.byCalls(known);
        return (outline.isNonlinear() || outline.forks() || outline.hasKinks())
                && !outline.hasFreeCount()
                && suits(known);
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Work work = task.work().share(SEARCH_TURN);
        Timing timing = task.property().timing();
        if (!task.property().countsSteps()) {
            Outline outline = Outline.byCalls(known);
            Flowpipe flowpipe = new Flowpipe(known, outline.restarts(), List.of(), Long.MAX_VALUE);
            return outline.mayEnd()
                    ? check(
                            known,
                            new FlowpipeSearch(known, outline, flowpipe, new FlowpipeTarget(task), true, work).find())
                    : Attempt.of(known, "");
        }
        long last = timing.horizon().within();
        Outline outline = new Outline(known.system(), List.of());
        Flowpipe flowpipe = new Flowpipe(known, List.of(), timing.heads(), last);
        boolean ends = last <= FlowpipeSearch.MAX_TRAP || outline.mayEnd();
        return check(
                known,
                new FlowpipeSearch(known, outline, flowpipe, new FlowpipeTarget(task), ends, work)
                        .find()
                        .map(fact -> new StepwiseFact(fact, last)));
    }

    private static Attempt check(Knowledge known, Optional<? extends Fact> fact) {
        try {
            return fact.isPresent()
                    ? Attempt.of(known.with(fact.get()), "")
                    : Attempt.of(known, "flowpipe: following the runs step by step wasn't precise enough");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "flowpipe: " + rejection.getMessage());
        }
    }
}
