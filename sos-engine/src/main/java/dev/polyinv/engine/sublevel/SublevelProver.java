package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.SosProgram;
import java.util.Optional;

/** Searches for a polynomial p such that no step leaves {x ∈ B : p(x) ≤ 0}, for a box B around what simulation reached. */
public final class SublevelProver implements Prover {
    public SublevelProver() {}

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        if (task.seen().diverges() || task.seen().modelled().boxes().isEmpty()) {
            return Attempt.of(known, "");
        }
        return new Search(task, known).run();
    }

    /** The first program that the search would solve at this even degree. Empty if there is none, or it is too large. */
    public static Optional<SosProgram> program(Task task, Knowledge known, int degree) {
        return task.seen().diverges() ? Optional.empty() : new Search(task, known).firstProgram(degree);
    }
}
