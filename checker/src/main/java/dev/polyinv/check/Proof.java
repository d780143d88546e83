package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.error.Share;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A property holds on every run of a system. Only the {@link Checker} can make one. */
public final class Proof {
    private final Knowledge known;
    private final Property property;
    private final OptionalDouble bound;

    private final List<Share> shares;

    Proof(Knowledge known, Property property, OptionalDouble bound) {
        this(known, property, bound, List.of());
    }

    Proof(Knowledge known, Property property, OptionalDouble bound, List<Share> shares) {
        this.shares = List.copyOf(shares);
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

    /** The upper bound, for a property that asks for one, or the step from which it has settled. */
    public OptionalDouble bound() {
        return bound;
    }

    /** For a rounding error, the lines that it comes from, the largest first. */
    public List<Share> shares() {
        return shares;
    }

    public Certificate certificate() {
        return new Certificate(known.arithmetic(), known.facts(), bound);
    }

    /** Whether this proves that very property of that very system. A proof of anything else says nothing about them. */
    public boolean isOf(Pps system, Property claim, Arithmetic arithmetic) {
        return known.system().equals(system) && property.equals(claim) && known.arithmetic() == arithmetic;
    }

    /**
     * By name, the range over all sites and the property's steps of each bounded variable that the property names, or that
     * exists at them all.
     */
    public Map<String, Interval> ranges() {
        return ranges(property.horizon());
    }

    /** The {@link #ranges} of some steps in a row. */
    public record Stretch(long first, long last, Map<String, Interval> ranges) {}

    /**
     * The ranges from step 0 to the property's last, in at most about so many stretches or fewer. The last stretch of a
     * property with no last step ends at {@link Long#MAX_VALUE}.
     */
    public List<Stretch> envelope(int count) {
        List<Span> spans =
                known.timeline().spans(new Horizon(0, property.horizon().within()));
        long end = property.horizon().ends()
                ? property.horizon().within()
                : spans.get(spans.size() - 1).first();
        List<Stretch> stretches = new ArrayList<>();
        long first = 0;
        for (Span span : spans) {
            if (span.last() - first >= end / count || span.last() >= end - 1) {
                stretches.add(new Stretch(first, span.last(), ranges(new Horizon(first, span.last()))));
                first = span.last() + 1;
            }
        }
        return stretches;
    }

    private Map<String, Interval> ranges(Horizon horizon) {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        for (Property.Site site : property.sites()) {
            for (Region region : known.during(site.location(), horizon)) {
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
