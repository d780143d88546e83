package dev.polyinv.certificate;

import dev.polyinv.model.Arithmetic;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Facts that together imply a property. Each may rely on those before it.
 *
 * @param bound the claimed upper bound, for a property that asks for one
 */
public record Certificate(Arithmetic arithmetic, List<Fact> facts, OptionalDouble bound) {
    public Certificate {
        facts = List.copyOf(facts);
    }
}
