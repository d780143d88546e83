package dev.polyinv.frontend.machine;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Term;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Where paths are merged when they meet again. A value in which they differ becomes an unknown one. If the property
 * turns out to depend on that, the paths of its jump are kept apart from then on.
 */
public final class Merging {
    /** Ends an exploration that has too many paths to go on without merging. */
    public static final class Needed extends RuntimeException {
        private static final long serialVersionUID = 1;

        Needed() {
            super(null, null, false, false);
        }
    }

    public enum Mode {
        UNTIL_NEEDED,
        ON,
        OFF,
        /** As {@code OFF}, and an outermost loop on data is cut though it is short, so that its paths don't multiply. */
        CUTTING
    }

    private final Mode mode;
    private final Set<Site> apart = new HashSet<>();
    private final SetMultimap<Term, Site> jumps = HashMultimap.create();
    private final SetMultimap<Term, Term> alternatives = HashMultimap.create();
    private final SetMultimap<Term, Term> deciders = HashMultimap.create();

    public Merging(Mode mode) {
        this.mode = mode;
    }

    public boolean isOn() {
        return mode == Mode.ON;
    }

    public boolean cutsShortLoops() {
        return mode == Mode.CUTTING;
    }

    public boolean mergesAfter(Site jump) {
        return isOn() && !apart.contains(jump);
    }

    /** Checks the number of paths from one location. */
    public void requireFew(int paths, Machine machine) {
        if (mode == Mode.UNTIL_NEEDED && paths > Limits.UNMERGED_PATHS && machine.initialises == null) {
            throw new Needed();
        } else if (paths > Limits.PATHS) {
            throw Obstacle.TOO_MANY_PATHS.at(machine.line()).refusal();
        }
    }

    /** An input stands for one of some values, and tests of some terms have picked which. */
    public void note(Term merged, Site jump, Collection<Term> values, Collection<Term> tested) {
        jumps.put(merged, jump);
        alternatives.putAll(merged, values);
        deciders.putAll(merged, tested);
    }

    /** All that a term is computed from, on any of the paths that were merged. */
    public Set<Term> sources(Term term) {
        return closure(List.of(term), alternatives::get);
    }

    /** Keeps the paths apart that these terms depend on. False if there are none. */
    public boolean separate(Collection<Term> needed) {
        return apart.addAll(
                closure(needed, merged -> Sets.union(alternatives.get(merged), deciders.get(merged))).stream()
                        .flatMap(term -> jumps.get(term).stream())
                        .toList());
    }

    private static Set<Term> closure(Collection<Term> roots, Function<Term, Set<Term>> behind) {
        return ImmutableSet.copyOf(
                Traverser.<Term>forGraph(term -> Iterables.concat(term.operands(), behind.apply(term)))
                        .breadthFirst(roots));
    }
}
