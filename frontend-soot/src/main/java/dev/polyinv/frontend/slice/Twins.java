package dev.polyinv.frontend.slice;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.symbolic.Premise;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.frontend.symbolic.Term.State;
import dev.polyinv.frontend.symbolic.Terms;
import dev.polyinv.frontend.symbolic.Test;
import dev.polyinv.model.Instruction.Choice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Folds a loop over a buffer into the location between calls, where the state is only copied from one to the other and
 * back. Each turn then looks like a call with one sample, and the system has one location. Merging two locations keeps
 * every run, whatever the renaming; the conditions here only see to it that it adds none.
 */
final class Twins {
    private final Terms terms;
    private final Map<Node, List<State>> demands;

    Twins(Terms terms, Map<Node, List<State>> demands) {
        this.terms = terms;
        this.demands = demands;
    }

    /** The demands lose those of each loop head that is folded away, which the other location makes as well. */
    List<Step> merge(List<Step> original) {
        List<Step> steps = original;
        for (int k = 0; k < steps.size(); k++) {
            Optional<List<Step>> merged = mergeAlong(steps.get(k), steps);
            if (merged.isPresent()) {
                steps = merged.get();
                k = -1;
            }
        }
        return steps;
    }

    private Optional<List<Step>> mergeAlong(Step in, List<Step> steps) {
        Node head = in.to();
        Optional<BiMap<State, State>> renaming =
                copies(in).filter(names -> in.choices().isEmpty());
        if (renaming.isEmpty()
                || in.from()
                        .filter(rest -> rest.place().kind() == Node.Kind.REST)
                        .isEmpty()
                || head.place().kind() != Node.Kind.LOOP_HEAD) {
            return Optional.empty();
        }
        Node rest = in.from().get();
        BiMap<State, State> names = renaming.get();
        Optional<Step> out = steps.stream()
                .filter(step ->
                        step.from().equals(Optional.of(head)) && step.to().equals(rest))
                .filter(step -> copies(step).equals(Optional.of(names.inverse()))
                        && step.choices().stream().allMatch(choice -> choice.realizableAfter(1)))
                .findFirst();
        boolean timeless = steps.stream()
                .filter(step -> step.from().equals(Optional.of(head)) && !out.equals(Optional.of(step)))
                .flatMap(step -> step.choices().stream())
                .allMatch(choice -> choice.from() == 0);
        List<State> demanded = demands.getOrDefault(rest, List.of());
        if (out.isEmpty()
                || !timeless
                || !demands.getOrDefault(head, List.of()).stream()
                        .allMatch(variable -> variable.equals(names.get(variable)) && demanded.contains(variable))) {
            return Optional.empty();
        }
        demands.remove(head);
        List<Step> merged = new ArrayList<>();
        steps.stream()
                .filter(step -> !step.equals(in) && !step.equals(out.get()))
                .map(step -> move(step, head, rest, names, in.label()))
                .filter(step -> !step.isIdle())
                .forEach(merged::add);
        return Optional.of(merged);
    }

    /** From each variable of the target to the one of the source that it copies, if the step does nothing else. */
    private static Optional<BiMap<State, State>> copies(Step step) {
        BiMap<State, State> names = HashBiMap.create();
        step.updates().forEach((variable, value) -> {
            if (value instanceof State source && !names.containsValue(source)) {
                names.put(variable, source);
            }
        });
        return step.tests().isEmpty() && names.size() == step.updates().size() ? Optional.of(names) : Optional.empty();
    }

    private Step move(Step step, Node head, Node rest, Map<State, State> names, String label) {
        boolean leaves = step.from().equals(Optional.of(head));
        UnaryOperator<Term> read = term -> leaves
                ? terms.substitute(
                        term, leaf -> leaf instanceof State variable ? names.getOrDefault(variable, variable) : leaf)
                : term;
        Map<Test, Test.Outcome> tests = new LinkedHashMap<>();
        step.tests()
                .forEach((test, outcome) -> tests.put(
                        new Test(test.comparison(), read.apply(test.left()), read.apply(test.right())), outcome));
        Map<State, Term> updates = new LinkedHashMap<>();
        step.updates()
                .forEach((variable, value) -> updates.put(
                        step.to().equals(head) ? names.getOrDefault(variable, variable) : variable, read.apply(value)));
        // What can be done at the first turn can be done in every call.
        List<Choice> choices = step.choices().stream()
                .filter(choice -> !(leaves && choice.realizableAfter(0) && choice.until() > 1))
                .toList();
        return new Step(
                leaves ? Optional.of(rest) : step.from(),
                step.to().equals(head) ? rest : step.to(),
                leaves ? label : step.label(),
                tests,
                choices,
                step.premises().stream()
                        .map(premise -> new Premise(
                                premise.condition(),
                                premise.terms().stream().map(read).toList()))
                        .toList(),
                updates);
    }
}
