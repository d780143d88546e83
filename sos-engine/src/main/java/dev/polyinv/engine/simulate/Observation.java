package dev.polyinv.engine.simulate;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.polynomial.Box;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What simulation reached.
 *
 * @param real on runs that the code can really take. Reports use this
 * @param modelled on all runs of the system, which a proof must cover. Provers use this
 * @param samples by location, a few thousand modelled states: the extreme ones, and a spread of the rest
 * @param diverges whether some modelled run left the finite numbers, in a variable that the code never sets to NaN or
 *     an infinity on purpose
 */
public record Observation(
        Reach real,
        Reach modelled,
        Map<Integer, List<ImmutableDoubleArray>> samples,
        boolean diverges,
        Optional<Counterexample> counterexample) {

    /**
     * The extremes of some runs.
     *
     * @param boxes for each location that was reached, the hull of its finite states
     * @param objective the greatest value of the property's objective, if it has one and a site was reached
     */
    public record Reach(Map<Integer, Box> boxes, OptionalDouble objective) {}
}
