package dev.polyinv.frontend.value;

import dev.polyinv.model.Comparison;
import java.util.List;
import java.util.Set;

/**
 * A comparison that decides a jump.
 *
 * @param inexact 0, unless the terms are longs that may have been rounded. Then they don't settle the outcome, and this
 *     number keeps two such tests from counting as one
 */
public record Test(Comparison comparison, Term left, Term right, int inexact) {
    public Test(Comparison comparison, Term left, Term right) {
        this(comparison, left, right, 0);
    }

    public boolean exact() {
        return inexact == 0;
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
