package dev.polyinv.frontend.value;

import dev.polyinv.model.Comparison;
import java.util.List;
import java.util.Set;

/** A comparison that decides a jump. */
public record Test(Comparison comparison, Term left, Term right) {

    /** The way that a path went at a test. */
    public record Outcome(boolean holds, int line) {}

    public static Test isZero(Term term) {
        return new Test(Comparison.EQUAL, term, new Term.Constant(term.type(), 0));
    }

    /** Both sides, and all that they are made of. */
    public Set<Term> parts() {
        return Term.closure(List.of(left, right));
    }
}
