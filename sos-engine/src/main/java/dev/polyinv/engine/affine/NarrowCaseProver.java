package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Rejection;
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
            AffineFact boxes = new Fixpoint(known, task.seen(), new Plan(moving, Detail.RANGES_ONLY, false)).solve();
            return Attempt.of(new Directions(task, boxes).addTo(known.with(boxes)), "");
        } catch (Rejection rejection) {
            return Attempt.of(known, "");
        }
    }
}
