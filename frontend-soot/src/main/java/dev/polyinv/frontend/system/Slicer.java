package dev.polyinv.frontend.system;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the variables that the demanded ones depend on, through operations or through tests that make a difference. It
 * works on operations, not on polynomials, since even {@code 0 * u} can be NaN. A test of a counter or of an unmodelled
 * value that feeds nothing else becomes a free choice.
 */
final class Slicer {
    private final Graph graph;
    private final ExtractionBudget budget;
    private final Counters counters;
    private final Set<State> kept;
    private final Optional<TwinRequirements> twin;
    private final Set<State> demanded;
    private final List<Edge> edges;
    private final SetMultimap<Node, State> live = LinkedHashMultimap.create();
    private List<BranchDraft> steps = List.of();

    /** The tests of the {@code kept} counters stay tests. */
    Slicer(Graph graph, Map<Node, List<State>> demands, Set<State> kept, ExtractionBudget budget) {
        this(graph, demands, kept, Optional.empty(), budget);
    }

    /** With a twin, only the tests that it shares become free. */
    Slicer(
            Graph graph,
            Map<Node, List<State>> demands,
            Set<State> kept,
            Optional<TwinRequirements> twin,
            ExtractionBudget budget) {
        this.twin = twin;
        demanded = demands.values().stream().flatMap(List::stream).collect(toSet());
        this.kept = kept;
        this.graph = graph;
        this.budget = budget;
        counters = new Counters(graph);
        demands.forEach(live::putAll);
        Set<Node> useful = new HashSet<>(demands.keySet());
        for (int size = -1; size != useful.size(); ) {
            size = useful.size();
            graph.edges().stream()
                    .filter(edge -> useful.contains(edge.to()))
                    .forEach(edge -> edge.from().ifPresent(useful::add));
        }
        edges = graph.edges().stream()
                .filter(edge -> useful.contains(edge.to()))
                .toList();
        for (int size = -1; size != live.size(); ) {
            followOperations();
            size = live.size();
            steps = Merger.merge(edges.stream().map(this::restrict).toList());
            for (BranchDraft step : steps) {
                budget.requireTime();
                if (matters(step)) {
                    step.from()
                            .ifPresent(source -> need(
                                    source, withoutFreeTests(step, List.of()).parts()));
                }
            }
        }
    }

    /** A run may stand still while its exact twin moves on. */
    private boolean matters(BranchDraft step) {
        return !step.isIdle() || (twin.isPresent() && !step.tests().isEmpty());
    }

    /**
     * Asks for a location for each value of each int that matters, other than plain counters. False if none is new.
     *
     * @param isSparing whether to pass over those that don't look small. Each try takes a pass, and all ints matter to safety
     */
    boolean requestModes(Precision precision, boolean isSparing) {
        Set<Term> used = new LinkedHashSet<>();
        live.entries().stream()
                .filter(entry -> entry.getKey().place().kind() != Node.Kind.HAZARD)
                .filter(entry -> !(entry.getKey().value(entry.getValue()) instanceof Term.Constant))
                .forEach(entry -> used.add(entry.getValue()));
        steps.stream()
                .filter(step -> !step.isIdle())
                .flatMap(step -> step.tests().keySet().stream())
                .distinct()
                .forEach(test -> test.parts().stream()
                        .filter(part -> part instanceof State variable && counters.isCounter(variable))
                        .forEach(used::add));
        // A run and its twin must stay at one location, and the value in question may differ.
        used.removeIf(term -> twin.isPresent() && demanded.contains(term));
        boolean learned = false;
        for (Term term : used) {
            if (term instanceof State variable
                    && variable.type() == NumberType.INT
                    && !counters.isPlain(variable)
                    && (!isSparing || counters.looksSmall(variable))) {
                learned |= precision.modes.learn(variable.name());
            }
        }
        return learned;
    }

    /**
     * The counters whose tests are free, though their counts may matter. Such a counter moves with the state, and its count
     * has a limit, is part of the state, or may keep a whole number from wrapping around. Once one is kept, so are
     * those of the loops around it.
     */
    Set<State> countersThatMatter() {
        boolean countsToo = live.values().stream()
                .anyMatch(variable -> variable.type() == NumberType.LONG
                        || (variable.type().isWhole() && counters.isCounter(variable)));
        Set<State> found = new LinkedHashSet<>();
        for (BranchDraft step : steps) {
            for (Test test : step.isIdle() || step.from().isEmpty() ? List.<Test>of() : freeTests(step)) {
                Node node = step.from().orElseThrow();
                List<State> read = test.parts().stream()
                        .flatMap(part -> part instanceof State variable ? Stream.of(variable) : Stream.empty())
                        .toList();
                if (countsToo || read.stream().allMatch(each -> isLive(node, each) || counters.isLimited(each))) {
                    read.stream()
                            .filter(each -> isFree(step, test, each) && (!kept.isEmpty() || movesWithTheState(each)))
                            .forEach(found::add);
                }
            }
        }
        return found;
    }

    private boolean movesWithTheState(State counter) {
        return edges.stream()
                .anyMatch(edge ->
                        edge.changes(counter) && live.get(edge.to()).stream().anyMatch(edge::changes));
    }

    Collection<State> variables() {
        return live.values();
    }

    boolean isLive(Node node, State variable) {
        return live.containsEntry(node, variable);
    }

    /** All that the steps which change something are made of, their free choices included. */
    Set<Term> parts() {
        return steps.stream()
                .filter(this::matters)
                .flatMap(step -> step.with(step.tests(), List.of(), List.of()).parts().stream())
                .collect(toSet());
    }

    /** The steps, with only the tests that are modelled and the premises that bear on them. */
    List<BranchDraft> steps() {
        Windows windows = new Windows(graph, counters, steps, live);
        List<BranchDraft> finished = new ArrayList<>();
        for (BranchDraft step : steps) {
            budget.requireTime();
            List<Choice> choices = freeTests(step).stream()
                    .map(test -> windows.choice(step, test))
                    .distinct()
                    .toList();
            finished.add(withoutFreeTests(step, choices));
        }
        // A step that changes nothing is needed only to let time pass for a choice that waits for it.
        return finished.stream()
                .filter(step -> matters(step)
                        || (step.tests().isEmpty()
                                && !step.choices().isEmpty()
                                && finished.stream()
                                        .anyMatch(other -> other.from().equals(step.from())
                                                && !other.isIdle()
                                                && other.choices().stream().anyMatch(choice -> choice.from() > 0))))
                .toList();
    }

    private void followOperations() {
        for (int size = -1; size != live.size(); ) {
            size = live.size();
            for (Edge edge : edges) {
                budget.requireTime();
                List<Term> updates =
                        live.get(edge.to()).stream().map(edge::update).toList();
                edge.from().ifPresent(source -> need(source, Term.closure(updates)));
            }
        }
    }

    private void need(Node node, Collection<Term> parts) {
        parts.stream().filter(State.class::isInstance).forEach(part -> live.put(node, (State) part));
    }

    private BranchDraft restrict(Edge edge) {
        Map<State, Term> updates = new LinkedHashMap<>();
        edge.to().variables().stream()
                .filter(variable -> live.containsEntry(edge.to(), variable))
                .forEach(variable -> updates.put(variable, edge.update(variable)));
        return new BranchDraft(
                edge.from(),
                edge.to(),
                edge.label(),
                edge.path().tests(),
                List.of(),
                edge.path().premises(),
                updates,
                new BranchDraft.Trail(List.of(edge)));
    }

    private List<Test> freeTests(BranchDraft step) {
        if (twin.isPresent()) {
            return step.tests().keySet().stream()
                    .filter(test -> twin.get().shares(step, test, steps))
                    .toList();
        }
        Set<Term> computed =
                step.tests().isEmpty() ? Set.of() : Term.closure(step.updates().values());
        return step.tests().keySet().stream()
                .filter(test -> checksArguments(step, test, computed)
                        || test.parts().stream().anyMatch(part -> !computed.contains(part) && isFree(step, test, part)))
                .toList();
    }

    /** Whether it is a test such as {@code n <= in.length} before a buffer loop, which any caller can pass. */
    private boolean checksArguments(BranchDraft step, Test test, Set<Term> computed) {
        return step.to().place().kind() == Node.Kind.LOOP_HEAD
                && step.from()
                        .filter(from -> from.place().kind() != Node.Kind.LOOP_HEAD)
                        .isPresent()
                && Windows.isOfIntArguments(test)
                && test.parts().stream().noneMatch(part -> part instanceof Input && computed.contains(part))
                && steps.stream()
                        .noneMatch(other -> other.from().equals(step.from())
                                && other.outcome(test).equals(step.outcome(test).map(holds -> !holds)));
    }

    private boolean isFree(BranchDraft step, Test test, Term part) {
        if (part instanceof State variable) {
            return !live.containsEntry(step.from().orElseThrow(), variable)
                    && counters.isCounter(variable)
                    && !kept.contains(variable);
        }
        // A flag that picks between two updates stays an input, so that a counterexample can give its values.
        return part instanceof Input input
                && (input.reason().isPresent()
                        || (input.source() == Source.FLAG
                                && steps.stream()
                                        .noneMatch(other -> other.from().equals(step.from())
                                                && other.to().equals(step.to())
                                                && (step.isSelfLoop()
                                                        || step.from().stream()
                                                                .noneMatch(from -> from.place()
                                                                                .kind()
                                                                        == Node.Kind.LOOP_HEAD))
                                                && other.outcome(test).isPresent()
                                                && !other.outcome(test).equals(step.outcome(test)))));
    }

    private BranchDraft withoutFreeTests(BranchDraft step, List<Choice> choices) {
        Map<Test, Test.Outcome> tests = new LinkedHashMap<>(step.tests());
        freeTests(step).forEach(tests::remove);
        Set<Term> used = new HashSet<>(step.with(tests, choices, List.of()).parts());
        Set<Premise> bearing = new HashSet<>();
        for (int size = -1; size != bearing.size(); ) {
            size = bearing.size();
            for (Premise premise : step.premises()) {
                Set<Term> parts = Term.closure(premise.terms());
                if (parts.stream().anyMatch(part -> part instanceof Input && used.contains(part))
                        && bearing.add(premise)) {
                    used.addAll(parts);
                }
            }
        }
        return step.with(
                tests,
                choices,
                step.premises().stream().filter(bearing::contains).distinct().toList());
    }
}
