package dev.polyinv.frontend.system;

import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Terms;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Instruction.Choice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Removes the head of a loop that does nothing to the state, such as one that waits or logs. Each step that arrives there
 * is joined to each that leaves.
 */
final class Bypass {
    private Bypass() {}

    static List<BranchDraft> apply(List<BranchDraft> original, Set<Node> sites, Terms terms) {
        List<BranchDraft> steps = original;
        for (Node node : original.stream().map(BranchDraft::to).distinct().toList()) {
            List<BranchDraft> in =
                    steps.stream().filter(step -> step.to().equals(node)).toList();
            List<BranchDraft> out =
                    steps.stream().filter(step -> step.leaves(node)).toList();
            if (node.place().kind() == Node.Kind.LOOP_HEAD
                    && !sites.contains(node)
                    && !node.beginsSteps()
                    && out.stream().noneMatch(BranchDraft::isSelfLoop)
                    && Math.min(in.size(), out.size()) <= 2
                    && Collections.disjoint(inputNames(in), inputNames(out))) {
                steps = steps.stream()
                        .filter(step -> !step.leaves(node))
                        .flatMap(step -> step.to().equals(node)
                                ? out.stream().flatMap(next -> join(step, next, terms).stream())
                                : Stream.of(step))
                        .filter(step -> !step.isIdle())
                        .toList();
            }
        }
        return steps;
    }

    /** Empty if the two go different ways at one test. */
    private static Optional<BranchDraft> join(BranchDraft first, BranchDraft next, Terms terms) {
        BranchDraft second = next.reading(terms, first.updates());
        Map<Test, Test.Outcome> tests = new LinkedHashMap<>(first.tests());
        for (Map.Entry<Test, Test.Outcome> test : second.tests().entrySet()) {
            if (tests.computeIfAbsent(test.getKey(), key -> test.getValue()).holds()
                    != test.getValue().holds()) {
                return Optional.empty();
            }
        }
        // The turns of the loop no longer count, so a way out that opens at some turn is simply open.
        List<Choice> choices = new ArrayList<>(first.choices());
        second.choices().stream()
                .filter(choice -> choice.from() >= choice.until())
                .forEach(choices::add);
        return Optional.of(new BranchDraft(
                first.from(),
                second.to(),
                first.label(),
                tests,
                choices,
                Stream.concat(first.premises().stream(), second.premises().stream())
                        .toList(),
                second.updates(),
                first.trail().then(second.trail())));
    }

    private static List<String> inputNames(List<BranchDraft> steps) {
        return steps.stream()
                .flatMap(step -> step.parts().stream())
                .flatMap(part -> part instanceof Term.Input input ? Stream.of(input.name()) : Stream.empty())
                .toList();
    }
}
