package dev.polyinv.engine.simulate;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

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
    public record Reach(Map<Integer, Box> boxes, OptionalDouble objective) {
        /** Holds the states of every location. Some location must have been reached. */
        public Box hull() {
            return boxes.values().stream().reduce(Box::hull).orElseThrow();
        }

        private Reach and(Reach other) {
            Map<Integer, Box> both = new HashMap<>(boxes);
            other.boxes.forEach((location, box) -> both.merge(location, box, Reach::hull));
            return new Reach(
                    Map.copyOf(both),
                    DoubleStream.concat(objective.stream(), other.objective.stream())
                            .max());
        }

        /** An entire side means that the variable was never finite. */
        private static Box hull(Box first, Box second) {
            return Box.of(
                    first.dimension(),
                    k -> Stream.of(first.side(k), second.side(k))
                            .filter(Interval::isBounded)
                            .reduce(Interval::hull)
                            .orElse(Interval.ENTIRE));
        }
    }

    /** Whether a modelled state breaks the property, so that no proof exists. */
    public boolean breaks(Property property) {
        return property.kind() != Property.Kind.SETTLES
                && property.sites().stream()
                        .anyMatch(site -> samples.getOrDefault(site.location(), List.of()).stream()
                                .anyMatch(state -> !site.condition().holdsAt(state.toArray())));
    }

    /** Keeps what an earlier search of the same property found, since the clock may have cut this one short. */
    public Observation keeping(Observation earlier) {
        Map<Integer, List<ImmutableDoubleArray>> states = new HashMap<>(samples);
        earlier.samples.forEach((location, old) -> {
            Box box = modelled.boxes.get(location);
            Stream<ImmutableDoubleArray> missed =
                    old.stream().filter(state -> box == null || !box.contains(state.toArray()));
            states.put(
                    location,
                    Stream.concat(missed, samples.getOrDefault(location, List.of()).stream())
                            .toList());
        });
        return new Observation(
                real.and(earlier.real),
                modelled.and(earlier.modelled),
                Map.copyOf(states),
                diverges || earlier.diverges,
                counterexample.or(earlier::counterexample));
    }
}
