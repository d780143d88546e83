package dev.polyinv.engine.sublevel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Groups variables for correlative sparsity: the maximal cliques of a chordal graph that joins those that interact. */
final class Cliques {
    private Cliques() {}

    /** Sets of variables, one of which holds each part. The variable with the fewest neighbours is eliminated first. */
    static List<Set<Integer>> covering(Collection<Set<Integer>> parts) {
        Map<Integer, Set<Integer>> around = new TreeMap<>();
        parts.forEach(part -> join(around, part));
        List<Set<Integer>> cliques = new ArrayList<>();
        while (!around.isEmpty()) {
            Map.Entry<Integer, Set<Integer>> fewest = Collections.min(
                    around.entrySet(),
                    Comparator.comparingInt(entry -> entry.getValue().size()));
            int variable = fewest.getKey();
            Set<Integer> clique = new TreeSet<>(fewest.getValue());
            if (cliques.stream().noneMatch(earlier -> earlier.containsAll(clique))) {
                cliques.add(clique);
            }
            join(around, clique);
            around.remove(variable);
            around.values().forEach(neighbours -> neighbours.remove(variable));
        }
        return cliques;
    }

    private static void join(Map<Integer, Set<Integer>> around, Set<Integer> variables) {
        variables.forEach(
                k -> around.computeIfAbsent(k, unused -> new TreeSet<>()).addAll(variables));
    }
}
