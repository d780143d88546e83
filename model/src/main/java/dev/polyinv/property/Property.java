package dev.polyinv.property;

import com.google.common.collect.ImmutableSortedSet;
import java.util.List;
import java.util.Optional;

/**
 * What is to be proved of a system: at each site, the named variables are finite and the condition holds.
 *
 * @param objective for kinds {@code BOUND} and {@code ERROR} only: the quantity whose upper bound over all sites is wanted,
 *     or that of its rounding error
 */
public record Property(Kind kind, List<Site> sites, Optional<Quantity> objective, Timing timing) {
    public enum Kind {
        HOLDS,
        BOUND,
        /** The sites' conditions are the complement of the region to avoid. */
        AVOID,
        BOUNDED,
        /** The sites' conditions hold from some step on, and the least such step is wanted. */
        SETTLES,
        /** As {@code BOUND}, of the distance from the value under exact arithmetic. */
        ERROR,
        /** No run comes to a hazard. */
        SAFE
    }

    /**
     * The demand at one location.
     *
     * @param finite the state variables that the user's text names, even where they cancel out
     */
    public record Site(int location, ImmutableSortedSet<Integer> finite, Condition condition) {
        public Site {
            finite = ImmutableSortedSet.<Integer>naturalOrder()
                    .addAll(finite)
                    .addAll(condition.variables())
                    .build();
        }
    }

    public Property {
        if (objective.isPresent() != (kind == Kind.BOUND || kind == Kind.ERROR)) {
            throw new IllegalArgumentException("a property has an objective exactly if it asks for a bound");
        }
        sites = List.copyOf(sites);
        if (!sites.stream()
                .allMatch(site -> objective.stream().allMatch(q -> site.finite.containsAll(q.variables())))) {
            throw new IllegalArgumentException("every site must name the objective's variables");
        }
    }

    public Property(Kind kind, List<Site> sites, Optional<Quantity> objective) {
        this(kind, sites, objective, Timing.NONE);
    }

    public Property with(Timing other) {
        return new Property(kind, sites, objective, other);
    }

    /** That the same variables are bounded, at the same places and steps. */
    public Property onlyBounded() {
        List<Site> bare = sites.stream()
                .map(site -> new Site(site.location, site.finite, Condition.TRUE))
                .toList();
        return new Property(Kind.BOUNDED, bare, Optional.empty(), timing);
    }

    public Horizon horizon() {
        return timing.horizon();
    }

    /** Whether the count of steps matters. */
    public boolean countsSteps() {
        return kind == Kind.SETTLES || !horizon().equals(Horizon.FOREVER);
    }

    public static Property holds(int location, Condition condition) {
        return new Property(
                Kind.HOLDS, List.of(new Site(location, ImmutableSortedSet.of(), condition)), Optional.empty());
    }

    public static Property avoid(int location, Condition region) {
        return new Property(
                Kind.AVOID, List.of(new Site(location, region.variables(), region.negate())), Optional.empty());
    }

    public static Property bound(int location, Quantity objective) {
        return new Property(
                Kind.BOUND, List.of(new Site(location, objective.variables(), Condition.TRUE)), Optional.of(objective));
    }

    public static Property bounded(int location, List<Integer> variables) {
        Site site = new Site(location, ImmutableSortedSet.copyOf(variables), Condition.TRUE);
        return new Property(Kind.BOUNDED, List.of(site), Optional.empty());
    }

    /** Every state variable that some site names. */
    public ImmutableSortedSet<Integer> variables() {
        return ImmutableSortedSet.copyOf(
                sites.stream().flatMap(site -> site.finite.stream()).iterator());
    }

    /** Whether this state fails the demand of some site at the location. It is exact. */
    public boolean isBrokenAt(int location, double[] state) {
        return sites.stream()
                .filter(site -> site.location == location)
                .anyMatch(site -> site.finite.stream().anyMatch(k -> !Double.isFinite(state[k]))
                        || !site.condition.holdsAt(state));
    }
}
