package dev.polyinv.frontend.system;

import com.google.common.collect.Sets;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Test;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Merges steps that have the same effect, and differ only in the outcome of a test. That test then doesn't matter. */
final class Merger {
    /** Looking for steps that others cover takes quadratic time, so larger groups are left as they are. */
    private static final int MAX_COMPARED = 512;

    private Merger() {}

    static List<BranchDraft> merge(List<BranchDraft> steps) {
        Map<List<Object>, List<BranchDraft>> groups = new LinkedHashMap<>();
        for (BranchDraft step : steps) {
            List<Object> effect =
                    List.of(step.from(), step.to(), step.from().isEmpty() ? "" : step.label(), step.updates());
            groups.computeIfAbsent(effect, key -> new ArrayList<>()).add(step);
        }
        return groups.values().stream()
                .flatMap(group -> dropCovered(mergeGroup(group)).stream())
                .toList();
    }

    /** The latest tests go first, as in a decision tree, and then any others. */
    private static List<BranchDraft> mergeGroup(List<BranchDraft> group) {
        List<BranchDraft> steps = group;
        boolean onlyLatest = true;
        while (true) {
            List<BranchDraft> merged = mergePairs(steps, onlyLatest);
            if (merged.size() == steps.size() && !onlyLatest) {
                return merged;
            }
            onlyLatest = merged.size() < steps.size();
            steps = merged;
        }
    }

    private static List<BranchDraft> mergePairs(List<BranchDraft> steps, boolean onlyLatest) {
        Map<Map<Test, Boolean>, BranchDraft> open = new LinkedHashMap<>();
        for (BranchDraft step : steps) {
            BranchDraft pending = step;
            Map<Test, Boolean> outcomes = outcomes(step);
            List<Test> tests = List.copyOf(step.tests().keySet());
            for (int k = tests.size() - 1; k >= (onlyLatest ? Math.max(0, tests.size() - 1) : 0); k--) {
                Test test = tests.get(k);
                outcomes.compute(test, (key, holds) -> !Boolean.TRUE.equals(holds));
                BranchDraft sibling = open.get(outcomes);
                boolean merges = sibling != null && assumeTheSame(step, sibling) && open.remove(outcomes, sibling);
                outcomes.compute(test, (key, holds) -> !Boolean.TRUE.equals(holds));
                if (sibling != null && merges) {
                    Map<Test, Test.Outcome> rest = new LinkedHashMap<>(step.tests());
                    rest.remove(test);
                    pending = step.with(rest, step.choices(), common(step, sibling));
                    break;
                }
            }
            open.merge(outcomes(pending), pending, (a, b) -> a.with(a.tests(), a.choices(), common(a, b)));
        }
        return List.copyOf(open.values());
    }

    private static List<BranchDraft> dropCovered(List<BranchDraft> steps) {
        if (steps.size() > MAX_COMPARED) {
            return steps;
        }
        return steps.stream()
                .filter(step -> steps.stream().noneMatch(other -> covers(other, step)))
                .toList();
    }

    private static boolean covers(BranchDraft general, BranchDraft special) {
        return general.tests().size() < special.tests().size()
                && general.tests().keySet().stream()
                        .allMatch(test -> general.outcome(test).equals(special.outcome(test)))
                && special.premises().containsAll(general.premises());
    }

    /** Whether each premise that only one of the steps has is about inputs that don't reach the state. */
    private static boolean assumeTheSame(BranchDraft a, BranchDraft b) {
        Set<Premise> different = Sets.symmetricDifference(Set.copyOf(a.premises()), Set.copyOf(b.premises()));
        Set<Term> computed =
                different.isEmpty() ? Set.of() : Term.closure(a.updates().values());
        return different.stream()
                .flatMap(premise -> premise.terms().stream())
                .noneMatch(term -> term instanceof Term.Input && computed.contains(term));
    }

    private static List<Premise> common(BranchDraft a, BranchDraft b) {
        return a.premises().equals(b.premises())
                ? a.premises()
                : a.premises().stream().filter(b.premises()::contains).toList();
    }

    private static Map<Test, Boolean> outcomes(BranchDraft step) {
        Map<Test, Boolean> outcomes = new HashMap<>();
        step.tests().forEach((test, outcome) -> outcomes.put(test, outcome.holds()));
        return outcomes;
    }
}
