package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.transition.Detail;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One quick try of the affine rule, for a system whose parameters are known to lie in narrow ranges. They count as inputs,
 * so the code that computed them is not looked at again.
 */
public final class NarrowCaseProver implements Prover {
    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Set<Integer> moving = IntStream.range(0, known.system().dimension())
                .filter(k -> !known.system().isParameter(k))
                .boxed()
                .collect(Collectors.toSet());
        try {
            AffineFact boxes =
                    new RangeFixpoint(known, task.seen(), new Tracking(moving, Detail.RANGES_ONLY, false)).solve();
            return Attempt.of(new SupportDirections(task, boxes).addTo(known.with(boxes)), "");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }
}
