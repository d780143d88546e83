package dev.polyinv.analyzer;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * What simulation reached, on runs that the code can really take. The truth lies between this and what is proved.
 *
 * @param value the greatest value of the quantity whose bound is wanted
 * @param ranges the finite values of each variable, by name
 */
public record Observed(OptionalDouble value, Map<String, Interval> ranges) {
    static final Observed NOTHING = new Observed(OptionalDouble.empty(), Map.of());

    public Observed {
        ranges = ImmutableMap.copyOf(ranges);
    }

    static Observed of(Pps system, Property property, Observation seen, Predicate<String> shown) {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        for (Property.Site site : property.sites()) {
            Box box = seen.real().boxes().get(site.location());
            for (int k : system.reported(property, site)) {
                if (box != null && shown.test(system.name(k))) {
                    ranges.merge(system.name(k), box.side(k), Interval::hull);
                }
            }
        }
        ranges.values().removeIf(range -> !range.isBounded());
        return new Observed(seen.real().objective(), ranges);
    }

    /** With what runs of the bytecode have reached. */
    Observed and(Sighting sighting) {
        Map<String, Interval> both = new LinkedHashMap<>(ranges);
        sighting.ranges().forEach((name, range) -> both.merge(name, range, Interval::hull));
        return new Observed(
                DoubleStream.concat(value.stream(), sighting.greatest().stream())
                        .max(),
                both);
    }
}
