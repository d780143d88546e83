package dev.polyinv.check.flowpipe;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Pushes the runs of a start forward, one branch a round. */
public final class Flowpipe {
    /** Hears of each set that runs arrive in. It may call the whole off. */
    public interface Observer {
        void arrive(StateSet set) throws Rejection;
    }

    private final Knowledge known;
    private final Set<Integer> heads;
    private final long last;

    /** By location, the branches that leave it. A restart has none. */
    private final ListMultimap<Integer, Route> routes = ArrayListMultimap.create();

    private final Map<List<Integer>, Monomials> tables = new HashMap<>();

    /** @param heads each branch out of one of these locations counts a step */
    public Flowpipe(Knowledge known, Collection<Integer> restarts, Collection<Integer> heads, long last) {
        this.known = known;
        this.heads = Set.copyOf(heads);
        this.last = last;
        known.system().branches().stream()
                .filter(branch -> !branch.isEntry() && !restarts.contains(branch.from()))
                .forEach(branch -> routes.put(branch.from(), new Route(branch)));
    }

    /**
     * If it returns, then each state of each run of the start, up to its next restart or the last step, is in a set that
     * the observer has heard of. By induction, each such state that may go on is in a set of some round.
     */
    public void follow(Start start, Leaf leaf, Observer observer) throws Rejection {
        Optional<StateSet> first = enter(start, leaf);
        List<StateSet> arrivals = first.stream().toList();
        Map<Integer, Trap> traps = new LinkedHashMap<>();
        ListMultimap<Integer, StateSet> recent = ArrayListMultimap.create();
        for (int round = 0; !arrivals.isEmpty(); round++) {
            Rejection.unless(round <= leaf.rounds(), "a run may go on for longer than it was followed");
            Frontier frontier = new Frontier(leaf.sets());
            for (StateSet set : arrivals) {
                if (set.moment().step() <= last) {
                    observer.arrive(set);
                    Trap trap = traps.get(set.moment().location());
                    if (goesOn(set.moment().location()) && (trap == null || !trap.holds(set))) {
                        frontier.add(set);
                    }
                }
            }
            List<StateSet> sets = frontier.sets();
            if (round > leaf.trapAfter() / 2 && round <= leaf.trapAfter()) {
                sets.forEach(set -> recent.put(set.moment().location(), set));
                sets = round == leaf.trapAfter() ? lay(traps, sets, recent) : sets;
            }
            arrivals = new ArrayList<>();
            for (StateSet set : sets) {
                advance(set, leaf, arrivals);
            }
        }
    }

    /** Whether runs are followed on from a location. */
    public boolean goesOn(int location) {
        return routes.containsKey(location);
    }

    private Optional<StateSet> enter(Start start, Leaf leaf) throws Rejection {
        known.requireTime();
        List<Integer> positions = start.symbols();
        Monomials monomials = tables.computeIfAbsent(
                List.of(positions.size(), leaf.order()), key -> new Monomials(positions.size(), leaf.order()));
        Branch branch = start.branch();
        return start.bounds().flatMap(bounds -> {
            Map<Integer, Value> given = new HashMap<>();
            for (int symbol = 0; symbol < monomials.symbols(); symbol++) {
                int position = positions.get(symbol);
                given.put(
                        position,
                        new Value(
                                bounds.at(position),
                                TaylorModel.ofSymbol(
                                        monomials, symbol, bounds.at(position).range())));
            }
            return new Execution(new Route(branch), bounds, known.arithmetic(), monomials, 0)
                    .run(given, new Moment(branch.to(), 0, !branch.isEntry()), leaf.sets() > 1);
        });
    }

    /** Sets that hold these: a trap for each of their locations, and any that it misses. */
    private List<StateSet> lay(Map<Integer, Trap> traps, List<StateSet> sets, ListMultimap<Integer, StateSet> recent) {
        long step = sets.stream().mapToLong(set -> set.moment().step()).min().orElse(0);
        List<StateSet> open = new ArrayList<>();
        for (StateSet set : sets) {
            Trap trap = traps.computeIfAbsent(
                    set.moment().location(),
                    location -> new Trap(
                            new Moment(location, step, true),
                            recent.get(location),
                            known.system().variables(),
                            known.at(location).box()));
            if (!trap.holds(set)) {
                open.add(set);
            }
        }
        traps.values().forEach(trap -> open.add(trap.set()));
        return open;
    }

    private void advance(StateSet set, Leaf leaf, List<StateSet> arrivals) throws Rejection {
        Moment now = set.moment();
        long step = now.step() + (heads.contains(now.location()) && !now.lasting() ? 1 : 0);
        Box box = set.box();
        for (Route route : routes.get(now.location())) {
            known.requireTime();
            Branch branch = route.branch();
            known.sources(branch, box)
                    .flatMap(states -> BranchBounds.of(branch, states, known.arithmetic()))
                    .flatMap(bounds -> new Execution(route, bounds, known.arithmetic(), set.monomials(), set.symbols())
                            .run(route.read(set), new Moment(branch.to(), step, now.lasting()), leaf.sets() > 1))
                    .ifPresent(arrivals::add);
        }
    }
}
