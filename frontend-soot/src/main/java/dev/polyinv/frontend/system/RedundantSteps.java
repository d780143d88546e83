package dev.polyinv.frontend.system;

import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.value.Term.State;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Drops the steps that stand for an exception or for aliasing, where they lead to no state that other steps don't. */
final class RedundantSteps {
    private final Set<String> conditions;
    private final Map<Node, List<State>> demands;

    RedundantSteps(Set<String> conditions, Map<Node, List<State>> demands) {
        this.conditions = conditions;
        this.demands = demands;
    }

    List<BranchDraft> dropHarmless(List<BranchDraft> steps) {
        List<BranchDraft> usual =
                steps.stream().filter(step -> !isSupposed(step)).toList();
        return steps.stream()
                .filter(step ->
                        !isSupposed(step) || !(isCovered(step, step.to(), usual) || onlyRestarts(step, steps, usual)))
                .toList();
    }

    private boolean isSupposed(BranchDraft step) {
        return step.choices().stream().anyMatch(choice -> conditions.contains(choice.description()));
    }

    /** Whether another step to this target has the same effect. For a proof, its choices are no obstacle. */
    private static boolean isCovered(BranchDraft step, Node target, List<BranchDraft> usual) {
        return usual.stream()
                .anyMatch(other -> other.from().equals(step.from())
                        && other.to().equals(target)
                        && other.updates().equals(step.updates())
                        && other.tests().keySet().stream()
                                .allMatch(test -> other.outcome(test).equals(step.outcome(test)))
                        && step.premises().containsAll(other.premises()));
    }

    /** Whether it ends an endless loop after no turn or a whole one, and the next call goes straight back there. */
    private boolean onlyRestarts(BranchDraft step, List<BranchDraft> steps, List<BranchDraft> usual) {
        List<BranchDraft> next =
                steps.stream().filter(other -> other.leaves(step.to())).toList();
        return next.size() == 1
                && !step.isSelfLoop()
                && step.leaves(next.get(0).to())
                && copiesAll(next.get(0))
                && next.get(0).updates().keySet().equals(step.updates().keySet())
                && demands.getOrDefault(next.get(0).to(), List.of())
                        .containsAll(demands.getOrDefault(step.to(), List.of()))
                && (copiesAll(step) || isCovered(step, next.get(0).to(), usual));
    }

    private static boolean copiesAll(BranchDraft step) {
        return step.updates().entrySet().stream()
                .allMatch(update -> update.getKey().equals(update.getValue()));
    }
}
