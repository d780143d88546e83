package dev.polyinv.frontend.system;

import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.value.Term.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Divides many sites into parts that are proved one by one. A site joins another that depends on all that it does, so
 * that no invariant is searched for twice, and no system is larger than some one site needs.
 */
public final class Parts {
    private record Part(Set<State> state, Map<Node, List<State>> demands) {
        /** Whole numbers alone are for other provers than a filter is, and a site that reads no state needs none. */
        boolean takes(Set<State> other) {
            return state.containsAll(other) && isWhole(state) == isWhole(other) && state.isEmpty() == other.isEmpty();
        }
    }

    private Parts() {}

    /** The parts with the fewest variables come first. */
    public static List<Map<Node, List<State>>> of(
            Graph graph, Map<Node, List<State>> demands, ExtractionBudget budget) {
        List<Part> singles = new ArrayList<>();
        demands.forEach((site, own) -> {
            Set<State> state = new HashSet<>(new Slicer(graph, Map.of(site, own), Set.of(), budget).variables());
            own.forEach(state::remove);
            singles.add(new Part(state, new LinkedHashMap<>(Map.of(site, own))));
        });
        singles.sort(Comparator.comparingInt(part -> -part.state.size()));
        List<Part> parts = new ArrayList<>();
        for (Part single : singles) {
            parts.stream()
                    .filter(part -> part.takes(single.state))
                    .findFirst()
                    .ifPresentOrElse(part -> part.demands.putAll(single.demands), () -> parts.add(single));
        }
        return parts.stream()
                .sorted(Comparator.comparingInt(part -> part.state.size()))
                .map(Part::demands)
                .toList();
    }

    private static boolean isWhole(Set<State> state) {
        return state.stream().allMatch(variable -> variable.type().isWhole());
    }
}
