package dev.polyinv.engine.time;

import dev.polyinv.certificate.RunFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.time.RunRule;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.property.Horizon;

/** Has the checker make the only run of a loop that takes no input, such as a clock. Its ranges are then exact. */
public final class RunProver implements Prover {
    /** Instructions: a second or two. */
    private static final double MAX_WORK = 1e8;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Horizon horizon = task.property().horizon();
        double size = known.system().branches().stream()
                .filter(branch -> !branch.isEntry())
                .mapToInt(branch -> branch.body().size())
                .sum();
        if (!horizon.ends() || size * horizon.within() > MAX_WORK || !RunRule.suits(known)) {
            return Attempt.of(known, "");
        }
        try {
            return Attempt.of(known.with(new RunFact(horizon.within(), horizon.after())), "");
        } catch (Rejection rejection) {
            return Attempt.of(known, "");
        }
    }
}
