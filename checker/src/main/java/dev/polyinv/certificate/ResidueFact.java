package dev.polyinv.certificate;

import java.util.List;

/** The values that may wrap around on their way into some variables depend only on the last few steps. */
public record ResidueFact(List<Integer> variables, int steps) implements Fact {
    public ResidueFact {
        variables = List.copyOf(variables);
    }
}
