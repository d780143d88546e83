package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.SosProgram;
import java.util.Optional;
import java.util.function.Function;

/** Searches for a polynomial p such that no step leaves {x ∈ B : p(x) ≤ 0}, for a box B around what simulation reached. */
public final class SublevelProver implements Prover {
    /** For a turn before the other dear provers. It costs next to nothing where they are likelier to succeed. */
    public static final Prover EARLY = (task, known) -> attempt(task, known, SublevelSearch::runEarly);

    public SublevelProver() {}

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        return attempt(task, known, SublevelSearch::run);
    }

    private static Attempt attempt(Task task, Knowledge known, Function<SublevelSearch, Attempt> search) {
        if (task.seen().diverges() || task.seen().modelled().boxes().isEmpty()) {
            return Attempt.of(known, "");
        }
        return search.apply(new SublevelSearch(task, known));
    }

    /** The first program that the search would solve at this even degree. Empty if there is none, or it is too large. */
    public static Optional<SosProgram> program(Task task, Knowledge known, int degree) {
        return task.seen().diverges() ? Optional.empty() : new SublevelSearch(task, known).firstProgram(degree);
    }
}
