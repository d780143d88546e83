package dev.polyinv.frontend.system;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Terms;
import dev.polyinv.model.Instruction.Choice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Folds a loop into the location around it, where the state is only copied from one to the other and back. Each turn of
 * a loop over a buffer then looks like a call with one sample, and the system has one location. Merging two locations
 * keeps every run, whatever the renaming; the conditions here only see to it that it adds none.
 */
final class LoopFolding {
    private final Terms terms;
    private final SetMultimap<Node, State> kept = HashMultimap.create();
    private final Map<Node, List<State>> demands;

    LoopFolding(Terms terms, Map<Node, List<State>> demands) {
        this.terms = terms;
        this.demands = demands;
    }

    /** The demands lose those of each loop head that is folded away, which the other location makes as well. */
    List<BranchDraft> merge(List<BranchDraft> original) {
        List<BranchDraft> steps = original;
        for (int k = 0; k < steps.size(); k++) {
            Optional<List<BranchDraft>> merged = mergeAlong(steps.get(k), steps);
            if (merged.isPresent()) {
                steps = merged.get();
                k = -1;
            }
        }
        return steps;
    }

    /** Whether a variable of a loop head that was folded away lives on under its own name. */
    boolean keeps(Node head, State variable) {
        return kept.containsEntry(head, variable);
    }

    private Optional<List<BranchDraft>> mergeAlong(BranchDraft in, List<BranchDraft> steps) {
        Node inner = in.to();
        Optional<BiMap<State, State>> renaming = copies(in);
        if (renaming.isEmpty()
                || in.from().isEmpty()
                || in.isSelfLoop()
                || inner.beginsSteps()
                || in.from().get().beginsSteps()
                || inner.place().kind() != Node.Kind.LOOP_HEAD) {
            return Optional.empty();
        }
        Node outer = in.from().get();
        BiMap<State, State> names = renaming.get();
        Optional<BranchDraft> out = steps.stream()
                .filter(step -> step.leaves(inner) && step.to().equals(outer))
                .filter(step -> copies(step).equals(Optional.of(names.inverse())))
                .findFirst();
        if (out.isEmpty() || !addsNoRun(in, out.get(), steps) || !addsNoDemand(inner, outer, names)) {
            return Optional.empty();
        }
        demands.remove(inner);
        names.forEach((variable, outside) -> {
            if (variable.equals(outside)) {
                kept.put(inner, variable);
            }
        });
        List<BranchDraft> moved = steps.stream()
                .map(step -> move(step, inner, outer, names, in.label()))
                .filter(step -> !step.isIdle())
                .distinct()
                .toList();
        return Optional.of(moved.stream()
                .filter(step -> step.choices().isEmpty()
                        || !moved.contains(step.with(step.tests(), List.of(), step.premises())))
                .toList());
    }

    /** The loop can be entered at any time, and left after one turn, or else nothing can tell that it isn't. */
    private boolean addsNoRun(BranchDraft in, BranchDraft out, List<BranchDraft> steps) {
        List<BranchDraft> others = steps.stream()
                .filter(step -> (step.from().equals(in.from()) || step.from().equals(out.from()))
                        && !step.equals(in)
                        && !step.equals(out))
                .toList();
        boolean unseen = demands.getOrDefault(in.to(), List.of()).equals(demands.getOrDefault(out.to(), List.of()))
                && others.stream().noneMatch(step -> step.from().equals(in.from()));
        return in.choices().stream().allMatch(choice -> choice.from() == 0 && choice.until() == Long.MAX_VALUE)
                && out.choices().stream()
                        .allMatch(choice -> unseen ? choice.from() < choice.until() : choice.realizableAfter(1))
                && others.stream().flatMap(step -> step.choices().stream()).allMatch(choice -> choice.from() == 0);
    }

    private boolean addsNoDemand(Node inner, Node outer, Map<State, State> names) {
        List<State> demanded = demands.getOrDefault(outer, List.of());
        return !demands.containsKey(inner)
                || (demands.containsKey(outer)
                        && demands.getOrDefault(inner, List.of()).stream()
                                .allMatch(variable ->
                                        variable.equals(names.get(variable)) && demanded.contains(variable)));
    }

    /** From each variable of the target to the one of the source that it copies, if the step does nothing else. */
    private static Optional<BiMap<State, State>> copies(BranchDraft step) {
        BiMap<State, State> names = HashBiMap.create();
        step.updates().forEach((variable, value) -> {
            if (value instanceof State source && !names.containsValue(source)) {
                names.put(variable, source);
            }
        });
        return step.tests().isEmpty() && names.size() == step.updates().size() ? Optional.of(names) : Optional.empty();
    }

    private BranchDraft move(BranchDraft original, Node inner, Node outer, Map<State, State> names, String label) {
        boolean leaves = original.leaves(inner);
        boolean arrives = original.to().equals(inner);
        BranchDraft step = leaves ? original.reading(terms, names) : original;
        Map<State, Term> updates = new LinkedHashMap<>();
        step.updates()
                .forEach((variable, value) ->
                        updates.put(arrives ? names.getOrDefault(variable, variable) : variable, value));
        // What can be done at the first turn can be done each time that the loop is entered.
        List<Choice> choices = step.choices().stream()
                .filter(choice -> !(leaves && choice.realizableAfter(0)))
                .toList();
        return new BranchDraft(
                leaves ? Optional.of(outer) : step.from(),
                arrives ? outer : step.to(),
                leaves ? label : step.label(),
                step.tests(),
                choices,
                step.premises(),
                updates,
                step.trail());
    }
}
