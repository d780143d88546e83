package dev.polyinv.engine.lure;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Rejection;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.work.Work;

/** Proves loops that are linear but for clamps, dead zones, soft clippers and other functions of one value. */
public final class LureProver implements Prover {
    /** Where this prover {@linkplain #mustGoFirst goes first}, the others seldom narrow a gap of this size. */
    public static final double CLOSE_ENOUGH = 0.04;

    /** More gains little. */
    private static final long MAX_WORK = 3 * Work.SECOND;

    /** Each has two ends to unroll, through all the others. */
    private static final int MAX_NONLINEARITIES = 16;

    @Override
    public Attempt attempt(Task task, Knowledge given) {
        Knowledge known = given;
        String note = "";
        for (FeedbackLoop loop : FeedbackLoop.all(given, task.seen())) {
            // A phase or a counter never fades, so what is bounded already is an input at the second try.
            for (FeedbackLoop each : ImmutableSet.of(loop, loop.without(given::isBounded))) {
                Decomposition parts = each.decomposed(given.system());
                if (!parts.hasFunctionOfState() || parts.nonlinearities().size() > MAX_NONLINEARITIES) {
                    continue;
                }
                try {
                    known = new LureSearch(task.within(task.work().atMost(MAX_WORK)), known, each, parts).prove();
                    break;
                } catch (Rejection rejection) {
                    note = "envelopes: " + rejection.getMessage();
                }
            }
        }
        return Attempt.of(known, note);
    }

    /** Whether a library function of the state feeds back. Its polynomial makes the other provers slow, and loose. */
    public static boolean mustGoFirst(Task task, Knowledge known) {
        return !task.property().horizon().ends()
                && !FlowpipeProver.isCalledFor(known)
                && FeedbackLoop.all(known, task.seen()).stream()
                        .anyMatch(loop -> loop.decomposed(known.system()).hasLibraryFunctionOfState());
    }
}
