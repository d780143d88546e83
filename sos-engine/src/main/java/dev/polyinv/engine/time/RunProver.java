package dev.polyinv.engine.time;

import dev.polyinv.certificate.RunFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.time.RunRule;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import java.util.List;

/** Has the checker make every run of a loop that takes no input, such as a clock or a step response in fixed point. */
public final class RunProver implements Prover {
    /** Instructions: a second or two. Most runs that repeat a state at all do so far sooner. */
    private static final long WORK = 100_000_000;

    private static final long WORK_WITH_NO_END = 30_000_000;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        if (!RunRule.suits(known)) {
            return Attempt.of(known, "");
        }
        Horizon horizon = task.property().horizon();
        List<Polynomial> forms = Observables.asked(task).stream()
                .filter(form -> form.variables().size() > 1)
                .toList();
        try {
            long work = horizon.within() < WORK ? WORK : WORK_WITH_NO_END;
            return Attempt.of(known.with(new RunFact(horizon.within(), horizon.after(), forms, work)), "");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }
}
