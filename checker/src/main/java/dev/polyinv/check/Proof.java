package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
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

    /** Whether this proves that very property of that very system. A proof of anything else says nothing about them. */
    public boolean isOf(Pps system, Property claim, Arithmetic arithmetic) {
        return known.system().equals(system) && property.equals(claim) && known.arithmetic() == arithmetic;
    }

    /** By name, the range over all sites of each bounded variable that the property names, or that exists at them all. */
    public Map<String, Interval> ranges() {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        for (Property.Site site : property.sites()) {
            Region region = known.at(site.location());
            if (!region.isEmpty()) {
                for (int k : known.system().reported(property, site)) {
                    ranges.merge(known.system().name(k), region.box().side(k), Interval::hull);
                }
            }
        }
        ranges.values().removeIf(range -> !range.isBounded());
        return ranges;
    }

    /** Holds the quantity's value at every site. It is the entire line where nothing is known. */
    public Interval range(Quantity quantity) {
        double hi = Checker.upperBound(known, property, quantity, Bisection.STANDARD_CELLS);
        double lo = -Checker.upperBound(known, property, quantity.negate(), Bisection.STANDARD_CELLS);
        return lo <= hi ? new Interval(lo, hi) : Interval.ENTIRE;
    }
}
