package dev.polyinv.frontend.symbolic;

import dev.polyinv.model.Comparison;
import java.util.List;
import java.util.Set;

/**
 * A comparison that decides a jump.
 *
 * @param exact false if the terms are longs that may have been rounded, so that they don't settle the outcome
 */
public record Test(Comparison comparison, Term left, Term right, boolean exact) {
    public Test(Comparison comparison, Term left, Term right) {
        this(comparison, left, right, true);
    }

    /** The way that a path went at a test. */
    public record Outcome(boolean holds, int line) {}

    public static Test isZero(Term term) {
        return new Test(Comparison.EQUAL, term, Term.of(0));
    }

    /** Both sides, and all that they are made of. */
    public Set<Term> parts() {
        return Term.closure(List.of(left, right));
    }
}
