package dev.polyinv.frontend;

import dev.polyinv.polynomial.Interval;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a search by concrete runs of the bytecode has come to.
 *
 * @param greatest the greatest value of the quantity whose bound is wanted
 * @param ranges the finite values of each name of the property
 */
public record Sighting(Optional<BytecodeWitness> witness, OptionalDouble greatest, Map<String, Interval> ranges) {
    public static final Sighting NOTHING = new Sighting(Optional.empty(), OptionalDouble.empty(), Map.of());
}
