package dev.polyinv.frontend.system;

import com.google.common.collect.Maps;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Terms;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Instruction.Choice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A branch in the making: one or more paths, reduced to the variables that matter at their target. */
record BranchDraft(
        Optional<Node> from,
        Node to,
        String label,
        Map<Test, Test.Outcome> tests,
        List<Choice> choices,
        List<Premise> premises,
        Map<State, Term> updates,
        Trail trail) {
    /** One sequence of edges that a step stands for. It only guides concrete runs, so it tells no two steps apart. */
    record Trail(List<Edge> edges) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Trail;
        }

        @Override
        public int hashCode() {
            return 0;
        }

        Trail then(Trail next) {
            return new Trail(Stream.concat(edges.stream(), next.edges.stream()).toList());
        }
    }

    BranchDraft with(Map<Test, Test.Outcome> newTests, List<Choice> newChoices, List<Premise> newPremises) {
        return new BranchDraft(from, to, label, newTests, newChoices, newPremises, updates, trail);
    }

    /** The same step, with other terms in place of the variables that it reads. */
    BranchDraft reading(Terms terms, Map<State, ? extends Term> values) {
        UnaryOperator<Term> read =
                term -> terms.substitute(term, leaf -> values.containsKey(leaf) ? values.get(leaf) : leaf);
        Map<Test, Test.Outcome> newTests = new LinkedHashMap<>();
        tests.forEach((test, outcome) ->
                newTests.put(new Test(test.comparison(), read.apply(test.left()), read.apply(test.right())), outcome));
        List<Premise> newPremises = premises.stream()
                .map(premise -> new Premise(
                        premise.condition(), premise.terms().stream().map(read).toList()))
                .toList();
        return new BranchDraft(
                from,
                to,
                label,
                newTests,
                choices,
                newPremises,
                new LinkedHashMap<>(Maps.transformValues(updates, read::apply)),
                trail);
    }

    boolean leaves(Node node) {
        return from.equals(Optional.of(node));
    }

    boolean isSelfLoop() {
        return from.equals(Optional.of(to));
    }

    /** Whether it leads back to the same location and state, and its passing time is of no account. */
    boolean isIdle() {
        return isSelfLoop()
                && !to.keepsIdleSteps()
                && updates.entrySet().stream()
                        .allMatch(update -> update.getValue().equals(to.value(update.getKey())));
    }

    Optional<Boolean> outcome(Test test) {
        return Optional.ofNullable(tests.get(test)).map(Test.Outcome::holds);
    }

    /** All that the tests, the premises and the updates are made of. */
    Set<Term> parts() {
        List<Term> roots = new ArrayList<>(updates.values());
        tests.keySet().forEach(test -> roots.addAll(List.of(test.left(), test.right())));
        premises.forEach(premise -> roots.addAll(premise.terms()));
        return Term.closure(roots);
    }
}
