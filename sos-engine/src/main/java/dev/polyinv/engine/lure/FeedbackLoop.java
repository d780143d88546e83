package dev.polyinv.engine.lure;

import static com.google.common.graph.Graphs.TransitiveClosureSelfLoopStrategy.ADD_SELF_LOOPS_ALWAYS;

import com.google.common.collect.Sets;
import com.google.common.graph.Graph;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some locations that lead to each other, and the branches between them that compute new values from old ones.
 *
 * @param reached what simulation reached there
 * @param parameters those of the tracked variables that none of the branches changes
 */
record FeedbackLoop(
        List<Integer> locations, List<Integer> branches, Box reached, List<Integer> tracked, List<Integer> parameters) {
    /** Three clamps that are written with {@code if} make 27. */
    private static final int MAX_BRANCHES = 81;

    private static final int MAX_TRACKED = 24;

    /** A longer step is an unrolled inner loop, with too many functions. */
    private static final int MAX_INSTRUCTIONS = 400;

    static List<FeedbackLoop> all(Knowledge known, Observation seen) {
        MutableGraph<Integer> leads =
                GraphBuilder.directed().allowsSelfLoops(true).build();
        known.system().branches().forEach(branch -> leads.putEdge(branch.from(), branch.to()));
        Graph<Integer> reaches = Graphs.transitiveClosure(leads, ADD_SELF_LOOPS_ALWAYS);
        return leads.nodes().stream()
                .map(location ->
                        Sets.intersection(reaches.successors(location), reaches.predecessors(location)).stream()
                                .sorted()
                                .toList())
                .distinct()
                .flatMap(locations -> at(locations, known, seen).stream())
                .toList();
    }

    private static Optional<FeedbackLoop> at(List<Integer> locations, Knowledge known, Observation seen) {
        List<Branch> all = known.system().branches();
        List<Integer> inner = IntStream.range(0, all.size())
                .filter(k -> locations.contains(all.get(k).from())
                        && locations.contains(all.get(k).to()))
                .boxed()
                .toList();
        List<Integer> steps = inner.stream().filter(k -> feedsBack(all.get(k))).toList();
        Optional<Box> reached = locations.stream()
                .flatMap(location -> Stream.ofNullable(seen.modelled().boxes().get(location)))
                .reduce(Box::hull);
        if (steps.isEmpty()
                || reached.isEmpty()
                || steps.size() > MAX_BRANCHES
                || steps.stream().anyMatch(k -> all.get(k).body().size() > MAX_INSTRUCTIONS)) {
            return Optional.empty();
        }
        // A setting that a setter changes counts as an input.
        List<Integer> tracked = IntStream.range(0, known.system().dimension())
                .filter(k -> reached.get().side(k).isBounded())
                .filter(k -> !keeps(all, steps, k)
                        || (keeps(all, inner, k) && !reached.get().side(k).isPoint()))
                .boxed()
                .toList();
        List<Integer> parameters =
                tracked.stream().filter(k -> keeps(all, steps, k)).toList();
        return Optional.of(new FeedbackLoop(locations, steps, reached.get(), tracked, parameters))
                .filter(loop -> tracked.size() <= MAX_TRACKED);
    }

    FeedbackLoop without(Predicate<Integer> untracked) {
        return new FeedbackLoop(
                locations,
                branches,
                reached,
                tracked.stream().filter(untracked.negate()).toList(),
                parameters);
    }

    Decomposition decomposed(Pps system) {
        return new Decomposition(branches.stream().map(system.branches()::get).toList(), tracked);
    }

    private static boolean keeps(List<Branch> all, List<Integer> branches, int variable) {
        return branches.stream().allMatch(k -> all.get(k).keeps(variable));
    }

    /** Whether some variable gets a new value that is computed from the state. */
    private static boolean feedsBack(Branch branch) {
        BranchReading reading = new BranchReading(branch, any -> true);
        return IntStream.range(0, branch.results().size())
                .anyMatch(
                        k -> !branch.keeps(k) && reading.reads(branch.results().get(k)) > 0);
    }
}
