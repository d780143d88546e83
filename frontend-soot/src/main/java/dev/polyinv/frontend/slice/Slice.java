package dev.polyinv.frontend.slice;

import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Limits;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.frontend.symbolic.Term.State;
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
import java.util.stream.Stream;

/**
 * A system, and how it relates to the graph that it was cut from.
 *
 * @param demands the variables that the property needs at each location that is a site
 */
public record Slice(Pps system, List<State> variables, Map<Integer, List<State>> demands) {
    /** After one of these, even an arbitrary number is bounded, unless it is NaN. */
    private static final Set<Operation> BOUNDING = Set.of(
            Operation.MIN,
            Operation.MAX,
            Operation.SIGNUM,
            Operation.TANH,
            Operation.ATAN,
            Operation.SIN,
            Operation.COS,
            Operation.REMAINDER);

    /** Empty if slicing has taught a lesson, so that the graph must be explored again. */
    public static Optional<Slice> of(Context context, Graph graph, Map<Node, List<State>> wanted) {
        if (BufferOrder.findOverwritten(graph, context.lessons())) {
            return Optional.empty();
        }
        Map<Node, List<State>> demands = new LinkedHashMap<>(wanted);
        wanted.keySet().stream().filter(node -> isImplied(node, graph, wanted)).forEach(demands::remove);
        Slicer slicer = new Slicer(graph, demands);
        if (slicer.requestModes(context.lessons())) {
            return Optional.empty();
        }
        Mishaps mishaps = new Mishaps(context.notes().mishaps.keySet(), demands);
        List<Step> joined = Bypass.apply(mishaps.dropHarmless(slicer.steps()), demands.keySet(), context.terms());
        List<Step> steps = new Twins(context.terms(), demands).merge(mishaps.dropHarmless(joined));
        steps.forEach(Slice::requireModelled);
        return Optional.of(write(steps, demands, new HashSet<>(BufferOrder.rereadInputs(graph, context.lessons()))));
    }

    /** Whether control comes to a loop head only from sites, with the demanded variables as they were there. */
    private static boolean isImplied(Node node, Graph graph, Map<Node, List<State>> demands) {
        List<State> demanded = demands.getOrDefault(node, List.of());
        return node.place().kind() == Node.Kind.LOOP_HEAD
                && graph.into(node).stream()
                        .allMatch(edge -> edge.from()
                                        .map(demands::get)
                                        .filter(there -> there.containsAll(demanded))
                                        .isPresent()
                                && demanded.stream().noneMatch(edge::changes));
    }

    /** Refuses an unmodelled value that flows into the state with nothing on the way that could bound it. */
    private static void requireModelled(Step step) {
        Set<Term> tested = new HashSet<>();
        step.tests().keySet().forEach(test -> tested.addAll(test.parts()));
        step.premises().forEach(premise -> tested.addAll(premise.terms()));
        Set<Term> unchecked = Term.closure(
                step.updates().values(),
                term -> tested.contains(term) || (term instanceof Term.Op op && BOUNDING.contains(op.operation())));
        for (Term term : unchecked) {
            if (term instanceof Term.Input input
                    && input.gap().isPresent()
                    && input.range().range().magnitude() >= Integer.MAX_VALUE) {
                throw input.gap().get().refusal();
            }
        }
    }

    private static Slice write(List<Step> steps, Map<Node, List<State>> demands, Set<Term> unrealizable) {
        Map<Node, Set<State>> live = new LinkedHashMap<>();
        steps.forEach(step -> live.putIfAbsent(step.to(), step.updates().keySet()));
        List<Node> nodes = List.copyOf(live.keySet());
        List<State> variables = Stream.concat(
                        demands.values().stream().flatMap(List::stream),
                        live.values().stream().flatMap(Set::stream))
                .distinct()
                .toList();
        requireAtMost(
                steps.size(), Limits.BRANCHES, "branches", "Write clamps with Math.min and Math.max, which add none.");
        requireAtMost(variables.size(), Limits.VARIABLES, "state variables", Limits.SMALLER);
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
        Map<Integer, List<State>> sites = new LinkedHashMap<>();
        demands.forEach((node, demanded) -> sites.put(nodes.indexOf(node), demanded));
        List<Variable> declared = variables.stream()
                .map(variable -> new Variable(variable.name(), variable.type()))
                .toList();
        return new Slice(new Pps(declared, locations, branches), variables, sites);
    }

    private static void requireAtMost(int size, int limit, String unit, String remedy) {
        if (size > limit) {
            throw new Refusal(
                    "too many " + unit,
                    0,
                    "the system has " + size + " " + unit + ", and the limit is " + limit,
                    remedy);
        }
    }
}
