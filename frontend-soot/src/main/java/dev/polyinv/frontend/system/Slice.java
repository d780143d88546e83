package dev.polyinv.frontend.system;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Location;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A system, and how it relates to the graph that it was cut from.
 *
 * @param sites the node behind each location where the property must hold
 * @param trails for each branch, one sequence of edges that it stands for
 * @param covered the variables whose values at the sites include those at every other place of the property
 * @param counted the slice that keeps the counters too, if their counts may matter
 */
public record Slice(
        Pps system,
        List<State> variables,
        Map<Integer, Node> sites,
        List<List<Edge>> trails,
        List<Node> nodes,
        Set<State> covered,
        Optional<Slice> counted) {
    /** After one of these, even an arbitrary number is bounded, unless it is NaN. */
    private static final Set<Operation> BOUNDING = Set.of(
            Operation.MIN,
            Operation.MAX,
            Operation.SIGNUM,
            Operation.TANH,
            Operation.ATAN,
            Operation.SIN,
            Operation.COS,
            Operation.ATAN2,
            Operation.ASIN,
            Operation.ACOS,
            Operation.REMAINDER,
            Operation.IEEE_REMAINDER,
            Operation.FLOOR_MOD,
            Operation.AND,
            Operation.SHIFT_RIGHT,
            Operation.UNSIGNED_SHIFT_RIGHT);

    /** Ends an exploration that has merged paths which the property tells apart. */
    public static final class TooCoarse extends RuntimeException {
        private static final long serialVersionUID = 1;

        private TooCoarse() {
            super(null, null, false, false);
        }
    }

    /** The locations where the steps that a claim counts begin. */
    public ImmutableSortedSet<Integer> heads() {
        return ImmutableSortedSet.copyOf(IntStream.range(0, nodes.size())
                .filter(k -> nodes.get(k).beginsSteps())
                .iterator());
    }

    /** Empty if slicing has refined the precision, so that the graph must be explored again. */
    public static Optional<Slice> of(Workspace workspace, Graph graph, Map<Node, List<State>> wanted) {
        Precision precision = workspace.precision();
        if (BufferOrder.findOverwritten(graph, precision)) {
            return Optional.empty();
        }
        Map<Node, List<State>> demands = new LinkedHashMap<>(wanted);
        wanted.keySet().stream().filter(node -> isImplied(node, graph, wanted)).forEach(demands::remove);
        Optional<TwinRequirements> twin = workspace.terms().coversExactRuns()
                ? Optional.of(new TwinRequirements(graph, workspace.notes()))
                : Optional.empty();
        Slicer slicer = new Slicer(graph, demands, Set.of(), twin, workspace.budget());
        if (workspace.merging().isOn() && workspace.merging().separate(slicer.parts())) {
            throw new TooCoarse();
        } else if (slicer.requestModes(precision, workspace.hazards().isAsked())) {
            return Optional.empty();
        }
        if (twin.isPresent()) {
            twin.get().require(slicer.steps(), new HashSet<>(BufferOrder.rereadInputs(graph, precision)));
            return Optional.of(cut(workspace, graph, wanted, demands, slicer, Optional.empty()));
        }
        return Optional.of(
                cut(workspace, graph, wanted, demands, slicer, counted(workspace, graph, wanted, demands, slicer)));
    }

    private static Optional<Slice> counted(
            Workspace workspace,
            Graph graph,
            Map<Node, List<State>> wanted,
            Map<Node, List<State>> demands,
            Slicer free) {
        Set<State> counters = free.countersThatMatter();
        if (counters.isEmpty()) {
            return Optional.empty();
        }
        try {
            Slicer slicer = new Slicer(graph, demands, Set.copyOf(counters), workspace.budget());
            // The counter of an outer loop moves only with that of the inner one.
            while (counters.addAll(slicer.countersThatMatter())) {
                slicer = new Slicer(graph, demands, Set.copyOf(counters), workspace.budget());
            }
            return Optional.of(cut(workspace, graph, wanted, demands, slicer, Optional.empty()));
        } catch (Refusal unmodelledCount) {
            return Optional.empty();
        }
    }

    private static Slice cut(
            Workspace workspace,
            Graph graph,
            Map<Node, List<State>> wanted,
            Map<Node, List<State>> needed,
            Slicer slicer,
            Optional<Slice> counted) {
        Map<Node, List<State>> demands = new LinkedHashMap<>(needed);
        RedundantSteps redundant =
                new RedundantSteps(workspace.notes().suppositions.keySet(), demands);
        LoopFolding folding = new LoopFolding(workspace.terms(), demands);
        List<BranchDraft> steps = slicer.steps();
        // These keep the states that runs reach, but not which steps a run and its exact twin take together.
        if (!workspace.terms().coversExactRuns()) {
            steps = Bypass.apply(redundant.dropHarmless(steps), demands.keySet(), workspace.terms());
            steps = folding.merge(redundant.dropHarmless(steps));
        }
        steps = reachable(steps);
        demands.keySet().retainAll(steps.stream().map(BranchDraft::to).collect(toSet()));
        steps.forEach(Slice::requireModelled);
        Set<State> named = wanted.values().stream().flatMap(List::stream).collect(toSet());
        Predicate<State> isCovered = variable -> wanted.keySet().stream()
                .allMatch(place -> !place.has(variable)
                        ? named.contains(variable)
                        : demands.containsKey(place)
                                ? slicer.isLive(place, variable)
                                : folding.keeps(place, variable)
                                        || graph.into(place).stream()
                                                .allMatch(edge -> edge.from()
                                                                .filter(wanted::containsKey)
                                                                .filter(from -> from.has(variable))
                                                                .isPresent()
                                                        && !edge.changes(variable)));
        return write(
                steps,
                demands,
                new HashSet<>(BufferOrder.rereadInputs(graph, workspace.precision())),
                isCovered,
                counted);
    }

    /** A location that only a redundant step led to is left with no way in. */
    private static List<BranchDraft> reachable(List<BranchDraft> steps) {
        Set<Optional<Node>> reached = ImmutableSet.copyOf(Traverser.<Optional<Node>>forGraph(node -> steps.stream()
                        .filter(step -> step.from().equals(node))
                        .map(step -> Optional.of(step.to()))
                        .toList())
                .breadthFirst(Optional.<Node>empty()));
        return steps.stream().filter(step -> reached.contains(step.from())).toList();
    }

    /** Whether control comes to a loop head only from sites, with the demanded variables as they were there. */
    private static boolean isImplied(Node node, Graph graph, Map<Node, List<State>> demands) {
        List<State> demanded = demands.getOrDefault(node, List.of());
        // A site before the first step of a horizon says nothing of the state that comes from it.
        return node.place().kind() == Node.Kind.LOOP_HEAD
                && graph.nodes().stream().noneMatch(Node::keepsIdleSteps)
                && graph.into(node).stream()
                        .allMatch(edge -> edge.from()
                                        .map(demands::get)
                                        .filter(there -> there.containsAll(demanded))
                                        .isPresent()
                                && demanded.stream().noneMatch(edge::changes));
    }

    /** Refuses an unmodelled value that flows into the state with nothing on the way that could bound it. */
    private static void requireModelled(BranchDraft step) {
        Set<Term> tested = new HashSet<>();
        step.tests().keySet().forEach(test -> tested.addAll(test.parts()));
        step.premises().forEach(premise -> tested.addAll(premise.terms()));
        Set<Term> unchecked = Term.closure(
                step.updates().values(),
                term -> tested.contains(term) || (term instanceof Term.Op op && BOUNDING.contains(op.operation())));
        for (Term term : unchecked) {
            if (term instanceof Term.Input input
                    && input.reason().isPresent()
                    && input.range().range().magnitude() >= Integer.MAX_VALUE) {
                throw input.reason().get().refusal();
            }
        }
    }

    private static Slice write(
            List<BranchDraft> steps,
            Map<Node, List<State>> demands,
            Set<Term> unrealizable,
            Predicate<State> isCovered,
            Optional<Slice> counted) {
        Map<Node, Set<State>> live = new LinkedHashMap<>();
        steps.forEach(step -> live.putIfAbsent(step.to(), step.updates().keySet()));
        List<Node> nodes = List.copyOf(live.keySet());
        List<State> variables = Stream.concat(
                        demands.values().stream().flatMap(List::stream),
                        live.values().stream().flatMap(Set::stream))
                .distinct()
                .toList();
        if (steps.size() > Limits.BRANCHES) {
            throw Obstacle.TOO_MANY_BRANCHES.at(0, steps.size()).refusal();
        } else if (variables.size() > Limits.VARIABLES) {
            throw Obstacle.TOO_MANY_VARIABLES.at(0, variables.size()).refusal();
        }
        List<Location> locations = new ArrayList<>();
        Map<String, Integer> named = new HashMap<>();
        live.forEach((node, here) -> {
            int count = named.merge(node.place().name(), 1, Integer::sum);
            locations.add(new Location(
                    node.place().name() + (count > 1 ? " #" + count : ""),
                    node.place().line(),
                    here.stream().map(variables::indexOf).sorted().toList()));
        });
        List<Branch> branches = steps.stream()
                .map(step -> new BranchWriter(variables, unrealizable)
                        .write(step, step.from().map(nodes::indexOf).orElse(Branch.ENTRY), nodes.indexOf(step.to())))
                .toList();
        Map<Integer, Node> sites = new LinkedHashMap<>();
        demands.keySet().forEach(node -> sites.put(nodes.indexOf(node), node));
        List<Variable> declared = variables.stream()
                .map(variable -> new Variable(variable.name(), variable.type()))
                .toList();
        return new Slice(
                new Pps(declared, locations, branches),
                variables,
                sites,
                steps.stream().map(step -> step.trail().edges()).toList(),
                nodes,
                variables.stream().filter(isCovered).collect(toSet()),
                counted);
    }
}
