package dev.polyinv.frontend.value;

import dev.polyinv.property.Condition;
import java.util.List;

/** An assumption as it applies on one path. Variable {@code k} of the condition is term k. */
public record Premise(Condition condition, List<Term> terms) {
    public Premise {
        terms = List.copyOf(terms);
    }
}
