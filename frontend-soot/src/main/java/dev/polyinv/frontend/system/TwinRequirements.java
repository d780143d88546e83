package dev.polyinv.frontend.system;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.machine.Notes;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Test;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a slice must keep for a rounding error, so that its branches are also those of the run with exact arithmetic. That
 * run shares the inputs and the free choices, so each of them must be something that rounding has no say in.
 */
final class TwinRequirements {
    private final Graph graph;
    private final Notes notes;
    private final ListMultimap<Optional<Node>, Edge> bySource;

    TwinRequirements(Graph graph, Notes notes) {
        this.graph = graph;
        this.notes = notes;
        bySource = Multimaps.index(graph.edges(), Edge::from);
    }

    /** Whether a test that isn't modelled is about aliasing or an exception, or else can only end the run. */
    boolean shares(BranchDraft step, Test test, List<BranchDraft> steps) {
        return test.parts().stream().anyMatch(TwinRequirements::isUnmodelled)
                && ((test.left() instanceof Input flag && notes.suppositions.containsKey(flag.name()))
                        || steps.stream()
                                .filter(other -> other.from().equals(step.from()))
                                .allMatch(other -> other.outcome(test).equals(step.outcome(test))));
    }

    /** Refuses what could differ between the two runs in a way that the steps don't show. */
    void require(List<BranchDraft> steps, Set<Term> reread) {
        for (BranchDraft step : steps) {
            for (Term part : step.parts()) {
                if (part instanceof Input input && (isUnmodelled(input) || reread.contains(input))) {
                    throw Obstacle.UNKNOWN_IN_THE_EXACT_RUN
                            .at(input.line(), input.name())
                            .refusal();
                }
            }
        }
        Set<Term> swayed = swayed();
        IdentityHashMap<Edge, Map<String, List<Object>>> reads = new IdentityHashMap<>();
        for (Edge edge : graph.edges()) {
            for (Edge rival : rivals(edge, swayed)) {
                requireSameReads(
                        reads.computeIfAbsent(edge, TwinRequirements::reads),
                        reads.computeIfAbsent(rival, TwinRequirements::reads));
            }
        }
        notes.riskyIndices.forEach((index, line) -> {
            if (dependsOn(List.of(index), swayed)) {
                throw Obstacle.ROUNDED_INDEX.at(line).refusal();
            }
        });
    }

    /** The two runs share the inputs of one name, so on two paths between which they may part those must be the same read. */
    private static void requireSameReads(Map<String, List<Object>> ours, Map<String, List<Object>> theirs) {
        ours.forEach((name, read) -> {
            if (!theirs.getOrDefault(name, read).equals(read)) {
                throw Obstacle.ROUNDED_CHOICE.at(0, name).refusal();
            }
        });
    }

    /** By an input's name, its range and the element that it is. */
    private static Map<String, List<Object>> reads(Edge edge) {
        Map<String, List<Object>> reads = new LinkedHashMap<>();
        List<Term> roots = new ArrayList<>();
        edge.to().variables().forEach(variable -> roots.add(edge.update(variable)));
        edge.path().tests().keySet().forEach(test -> roots.addAll(test.parts()));
        for (Term part : Term.closure(roots)) {
            if (part instanceof Input input && input.source() == Source.GIVEN) {
                reads.put(
                        input.name(),
                        List.of(
                                input.range(),
                                edge.path().accesses().stream()
                                        .filter(access -> !access.writes()
                                                && access.value().equals(input))
                                        .map(access -> Linear.of(access.index()))
                                        .toList()));
            }
        }
        return reads;
    }

    private static boolean isUnmodelled(Term term) {
        return term instanceof Input input && (input.source() == Source.UNMODELLED || input.source() == Source.MERGED);
    }

    /** The whole-number variables that rounding may change, through their updates or through a test. */
    private Set<Term> swayed() {
        Set<Term> swayed = new HashSet<>();
        for (int size = -1; size != swayed.size(); ) {
            size = swayed.size();
            for (Edge edge : graph.edges()) {
                List<Edge> rivals = rivals(edge, swayed);
                for (State variable : edge.to().variables()) {
                    if (variable.type().isWhole()
                            && (dependsOn(List.of(edge.update(variable)), swayed)
                                    || rivals.stream()
                                            .anyMatch(other -> other.to().equals(edge.to())
                                                    && !other.update(variable).equals(edge.update(variable))))) {
                        swayed.add(variable);
                    }
                }
            }
        }
        return swayed;
    }

    /** The paths that the exact run may take where the JVM takes this one. */
    private List<Edge> rivals(Edge edge, Set<Term> swayed) {
        return bySource.get(edge.from()).stream()
                .filter(other -> mayPart(edge, other, swayed))
                .toList();
    }

    /** Whether two paths go different ways at some tests, and only at tests that rounding may flip. */
    private static boolean mayPart(Edge edge, Edge other, Set<Term> swayed) {
        List<Test> opposed = edge.path().tests().entrySet().stream()
                .filter(test -> {
                    Test.Outcome theirs = other.path().tests().get(test.getKey());
                    return theirs != null && theirs.holds() != test.getValue().holds();
                })
                .map(test -> test.getKey())
                .toList();
        return !opposed.isEmpty()
                && opposed.stream().allMatch(test -> dependsOn(List.of(test.left(), test.right()), swayed));
    }

    private static boolean dependsOn(List<Term> terms, Set<Term> swayed) {
        return Term.closure(terms).stream()
                .anyMatch(part -> swayed.contains(part)
                        || isUnmodelled(part)
                        || (!part.type().isWhole() && (part instanceof State || part instanceof Term.Op)));
    }
}
