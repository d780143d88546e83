package dev.polyinv.check.flowpipe;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Pushes the runs of a start forward, one branch a round. */
public final class Flowpipe {
    /** The work of an instruction on small models. So many monomials, or so many symbols, cost as much again. */
    private static final double INSTRUCTION = 600;

    private static final double MONOMIALS = 25;
    private static final double SYMBOLS = 200;

    /** In instructions. */
    private static final int FUNCTION = 12;

    private static final int BRANCH = 6;

    /** The first branch is dearer by this factor, since all its ranges are found afresh for each cell. */
    private static final int ENTRY = 3;

    /** Hears of each set that runs arrive in. It may call the whole off. */
    public interface Observer {
        void arrive(StateSet set) throws UnmetObligation;

        /** Hears of a set that is followed only for the sake of a trap, and that runs need not reach. */
        default void pass(StateSet set) throws UnmetObligation {}
    }

    private final Premises known;
    private final Set<Integer> heads;
    private final long last;
    private final Hoisting hoisting;

    /** By location, the branches that leave it. A restart has none. */
    private final ListMultimap<Integer, PreparedBranch> routes = ArrayListMultimap.create();

    private final Map<List<Integer>, Monomials> tables = new HashMap<>();
    private final Map<PreparedBranch, Double> costs = new HashMap<>();

    /** @param heads each branch out of one of these locations counts a step */
    public Flowpipe(Premises known, Collection<Integer> restarts, Collection<Integer> heads, long last) {
        this.known = known;
        this.heads = Set.copyOf(heads);
        this.last = last;
        List<Branch> followed = known.system().branches().stream()
                .filter(branch -> !branch.isEntry() && !restarts.contains(branch.from()))
                .toList();
        hoisting = new Hoisting(followed);
        followed.forEach(
                branch -> routes.put(branch.from(), new PreparedBranch(branch, inputsAt(branch.from()), hoisting)));
    }

    private List<String> inputsAt(int location) {
        return known.system().from(location).stream()
                .flatMap(branch -> branch.inputs().stream())
                .map(Input::name)
                .distinct()
                .toList();
    }

    /**
     * If it returns, then each state of each run of the start, up to its next restart or the last step, is in a set that
     * the observer has heard of. By induction, the sets of round n hold each run that goes on after n more branches.
     */
    public void follow(StartCell start, Leaf leaf, Observer observer) throws UnmetObligation {
        List<StateSet> sets = gather(enter(start, leaf).stream().toList(), leaf, observer);
        ListMultimap<Integer, StateSet> recent = ArrayListMultimap.create();
        int rounds = leaf.trapAfter() > 0 ? leaf.trapAfter() : leaf.rounds();
        for (int round = 0; round < rounds && !sets.isEmpty(); round++) {
            sets = push(sets, 1, leaf, observer);
            if (leaf.trapAfter() > 0 && round >= rounds / 2) {
                sets.forEach(set -> recent.put(set.moment().location(), set));
            }
        }
        if (!sets.isEmpty()) {
            UnmetObligation.unless(leaf.trapAfter() > 0, "a run may go on for longer than it was followed");
            Map<Integer, Trap> traps = new LinkedHashMap<>();
            sets.forEach(set -> traps.computeIfAbsent(
                    set.moment().location(),
                    location -> new Trap(
                            recent.get(location),
                            known.system().variables(),
                            known.at(location).box())));
            followForever(sets, traps, leaf, observer);
        }
    }

    /**
     * From now on each run is in a trap at least every m rounds. So after m + d rounds, it was in one between d + 1 and m + d rounds ago, and is in what the traps have become by then. The delay d lets them shrink to what runs really reach.
     */
    private void followForever(List<StateSet> sets, Map<Integer, Trap> traps, Leaf leaf, Observer observer)
            throws UnmetObligation {
        int period = period(sets, traps, leaf, observer);
        int delay = leaf.trapAfter() / 2;
        OptionalLong step = push(push(sets, period, leaf, observer), delay, leaf, observer).stream()
                .mapToLong(set -> set.moment().step())
                .min();
        if (step.isPresent()) {
            List<StateSet> trapped = traps.values().stream()
                    .map(trap -> trap.from(step.getAsLong()))
                    .toList();
            push(push(trapped, delay, leaf, observer::pass), period, leaf, observer);
        }
    }

    /** A number of rounds within which each run from the sets or from a trap has stopped, or been in a trap again. */
    private int period(List<StateSet> sets, Map<Integer, Trap> traps, Leaf leaf, Observer observer)
            throws UnmetObligation {
        Predicate<StateSet> isFree = set -> {
            Trap trap = traps.get(set.moment().location());
            return trap == null || !trap.holds(set);
        };
        List<StateSet> free = Stream.concat(
                        sets.stream().filter(isFree), traps.values().stream().map(trap -> trap.from(0)))
                .toList();
        int rounds = 0;
        for (; !free.isEmpty(); rounds++) {
            UnmetObligation.unless(rounds < leaf.rounds(), "a run may not come back to its trap");
            free = push(free, 1, leaf, observer::pass).stream().filter(isFree).toList();
        }
        return rounds;
    }

    private List<StateSet> push(List<StateSet> start, int rounds, Leaf leaf, Observer observer) throws UnmetObligation {
        List<StateSet> sets = start;
        for (int round = 0; round < rounds && !sets.isEmpty(); round++) {
            List<StateSet> arrivals = new ArrayList<>();
            for (StateSet set : sets) {
                advance(set, leaf, arrivals);
            }
            sets = gather(arrivals, leaf, observer);
        }
        return sets;
    }

    /** Reports the arrivals up to the last step, and gives sets that hold those of them that go on. */
    private List<StateSet> gather(List<StateSet> arrivals, Leaf leaf, Observer observer) throws UnmetObligation {
        Frontier frontier = new Frontier(leaf.sets());
        for (StateSet set : arrivals) {
            if (set.moment().step() <= last) {
                observer.arrive(set);
                if (goesOn(set.moment().location())) {
                    frontier.add(set);
                }
            }
        }
        return frontier.sets();
    }

    /** Whether runs are followed on from a location. */
    public boolean goesOn(int location) {
        return routes.containsKey(location);
    }

    private Optional<StateSet> enter(StartCell start, Leaf leaf) throws UnmetObligation {
        known.spend(ENTRY * cost(start.branch()));
        List<Integer> positions = start.symbols();
        Monomials monomials = tables.computeIfAbsent(
                List.of(positions.size(), leaf.order()), key -> new Monomials(positions.size(), leaf.order()));
        Branch branch = start.branch();
        // A restart may come at any step.
        Moment moment = new Moment(branch.to(), 0, !branch.isEntry() && !heads.isEmpty());
        return start.bounds().flatMap(bounds -> {
            Map<Integer, TaylorValue> given = new HashMap<>();
            for (int symbol = 0; symbol < monomials.symbols(); symbol++) {
                int position = positions.get(symbol);
                given.put(
                        position,
                        new TaylorValue(
                                bounds.at(position),
                                TaylorModel.ofSymbol(
                                        monomials, symbol, bounds.at(position).range())));
            }
            return new TaylorExecution(
                            new PreparedBranch(branch, List.of(), hoisting),
                            bounds::at,
                            known.arithmetic(),
                            monomials,
                            0)
                    .run(given, List.of(), moment, leaf.sets() > 1);
        });
    }

    private void advance(StateSet set, Leaf leaf, List<StateSet> arrivals) throws UnmetObligation {
        Moment now = set.moment();
        long step = now.step() + (heads.contains(now.location()) && !now.lasting() ? 1 : 0);
        Box box = set.box(known.system().dimension());
        for (PreparedBranch route : routes.get(now.location())) {
            Branch branch = route.branch();
            known.spend(costs.computeIfAbsent(route, unused -> cost(branch))
                    * (1 + set.monomials().size() / MONOMIALS + set.symbols() / SYMBOLS));
            known.sources(branch, box)
                    .flatMap(states -> route.bounds(states, known.arithmetic()))
                    .flatMap(bounds -> new TaylorExecution(
                                    route, bounds, known.arithmetic(), set.monomials(), set.symbols())
                            .run(
                                    route.read(set),
                                    set.values(),
                                    new Moment(branch.to(), step, now.lasting()),
                                    leaf.sets() > 1))
                    .ifPresent(arrivals::add);
        }
    }

    private static double cost(Branch branch) {
        return INSTRUCTION
                * (BRANCH
                        + branch.body().stream()
                                .mapToInt(each -> each instanceof Compute compute
                                                && compute.operation().isApproximate()
                                        ? FUNCTION
                                        : 1)
                                .sum());
    }
}
