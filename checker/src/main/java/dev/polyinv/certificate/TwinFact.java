package dev.polyinv.certificate;

import java.util.List;

/**
 * Facts about the exact twin by itself, for a rounding error that only the ranges of the two runs limit. It says nothing
 * of the JVM's states, and is checked when a rounding error is concluded.
 *
 * @param facts in real arithmetic, about the system without its assumptions on states and computed values
 */
public record TwinFact(List<Fact> facts) implements Fact {
    public TwinFact {
        facts = List.copyOf(facts);
    }
}
