package dev.polyinv.engine.search;

import dev.polyinv.check.Knowledge;

/** Searches for facts of one kind. */
public interface Prover {
    /**
     * Adds to what is known, through {@link Knowledge#with}, until the task {@linkplain Task#isSettled is settled}, the
     * prover's own budget of work is spent, or the time is up. It gives up at once on a system that doesn't suit it.
     */
    Attempt attempt(Task task, Knowledge known);
}
