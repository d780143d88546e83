package dev.polyinv.check;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** A property holds on every run of a system. Only the {@link Checker} can make one. */
public final class Proof {
    private final Knowledge known;
    private final Property property;
    private final OptionalDouble bound;

    Proof(Knowledge known, Property property, OptionalDouble bound) {
        this.known = known;
        this.property = property;
        this.bound = bound;
    }

    public Knowledge known() {
        return known;
    }

    public Property property() {
        return property;
    }

    /** The upper bound, for a property that asks for one. */
    public OptionalDouble bound() {
        return bound;
    }

    public Certificate certificate() {
        return new Certificate(known.arithmetic(), known.facts(), bound);
    }

    /** By name, the range of each variable that is bounded at all of the property's sites where it exists. */
    public Map<String, Interval> ranges() {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        for (Property.Site site : property.sites()) {
            Region region = known.at(site.location());
            for (int k = 0; k < region.box().dimension() && !region.isEmpty(); k++) {
                if (site.finite().contains(k)
                        || known.system()
                                .locations()
                                .get(site.location())
                                .live()
                                .contains(k)) {
                    ranges.merge(known.system().name(k), region.box().side(k), Interval::hull);
                }
            }
        }
        ranges.values().removeIf(range -> !range.isBounded());
        return ranges;
    }
}
