package dev.polyinv.engine.lure;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.work.Work;
import java.util.OptionalDouble;

/** Proves loops that are linear but for clamps, dead zones, soft clippers and other functions of one value. */
public final class LureProver implements Prover {
    /** Where a library function feeds back, the other provers seldom narrow a gap of this size. */
    private static final double CLOSE_ENOUGH = 0.04;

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

                if (parts.widestFunction() == 0 || parts.nonlinearities().size() > MAX_NONLINEARITIES) {
                    continue;
                }
                try {
                    known = new LureSearch(task.within(task.work().atMost(MAX_WORK)), known, each, parts).prove();
                    break;
                } catch (UnmetObligation rejection) {
                    note = "envelopes: " + rejection.getMessage();
                }
            }
        }
        return Attempt.of(known, note);
    }

    /**
     * If this prover should go first, the gap at which it should also be the last. Fine boxes are slow and loose where a
     * library function feeds back, or a clamp couples several variables.
     */
    public static OptionalDouble lead(Task task, Knowledge known) {
        if (task.property().horizon().ends() || FlowpipeProver.isCalledFor(known)) {
            return OptionalDouble.empty();
        }
        return FeedbackLoop.all(known, task.seen()).stream()
                .map(loop -> loop.decomposed(known.system()))
                .filter(parts -> parts.hasLibraryFunctionOfState() || parts.widestFunction() > 1)
                .mapToDouble(parts -> parts.hasLibraryFunctionOfState() ? CLOSE_ENOUGH : Task.GOOD_ENOUGH)
                .min();
    }
}
