package dev.polyinv.engine.search;

import dev.polyinv.check.Knowledge;
import java.util.OptionalDouble;

/**
 * What a prover achieved.
 *
 * @param known all that was known before, and the facts that the prover added, if any
 * @param note for users, if the property stays open: what was tried and why it failed, in one phrase
 * @param estimate a solver's value for the objective that the checker didn't accept
 */
public record Attempt(Knowledge known, String note, OptionalDouble estimate) {
    public static Attempt of(Knowledge known, String note) {
        return new Attempt(known, note, OptionalDouble.empty());
    }
}
