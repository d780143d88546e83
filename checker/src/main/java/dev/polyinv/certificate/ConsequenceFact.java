package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import java.util.List;

/**
 * What is already known of a location implies a box and some clauses.
 *
 * @param witnesses hints. An obligation that has none is tried by bisection
 */
public record ConsequenceFact(int location, Box box, List<Clause> clauses, List<Witness> witnesses) implements Fact {
    public ConsequenceFact {
        clauses = List.copyOf(clauses);
        witnesses = List.copyOf(witnesses);
    }
}
