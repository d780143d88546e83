package dev.polyinv.analyzer.migrate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses how two systems correspond: variables by their names, and locations and branches by what they compute. */
final class Matchings {
    private final Pps old;
    private final Pps current;
    private final List<Integer> variables;
    private final Traits oldTraits;
    private final Traits currentTraits;

    private Matchings(Pps old, Pps current, List<Integer> variables) {
        this.old = old;
        this.current = current;
        this.variables = variables;
        this.oldTraits = Traits.of(old, k -> k);
        this.currentTraits = Traits.of(current, variables::get);
    }

    static List<Matching> likeliest(Pps old, Pps current, int most) {
        if (old.locations().isEmpty()) {
            return List.of();
        }
        List<Integer> byName = byName(old, current);
        List<List<Integer>> ways =
                Stream.of(byName, withRenamed(byName, old, current)).distinct().toList();
        return ways.stream()
                .map(variables -> new Matchings(old, current, variables))
                .flatMap(guesses ->
                        guesses.locations().distinct().limit(most / ways.size()).map(guesses::matching))
                .toList();
    }

    private static List<Integer> byName(Pps old, Pps current) {
        return pairUp(
                Collections.nCopies(current.dimension(), Matching.NONE),
                old.dimension(),
                (k, candidate) -> old.name(candidate).equals(current.name(k)));
    }

    /** Takes the variables that are left on each side for the same ones, under other names. */
    private static List<Integer> withRenamed(List<Integer> byName, Pps old, Pps current) {
        return pairUp(
                byName,
                old.dimension(),
                (k, candidate) -> old.variables().get(candidate).type()
                        == current.variables().get(k).type());
    }

    /** For each current name, the position of the same old one, or else of one that is left over. */
    static List<Integer> byNameOrOrder(List<?> old, List<?> current) {
        List<Integer> same = pairUp(
                Collections.nCopies(current.size(), Matching.NONE),
                old.size(),
                (k, candidate) -> old.get(candidate).equals(current.get(k)));
        return pairUp(same, old.size(), (k, candidate) -> true);
    }

    /** Gives each position that has no counterpart the first of {@code count} that is free and fits. */
    private static List<Integer> pairUp(List<Integer> partial, int count, BiPredicate<Integer, Integer> fits) {
        List<Integer> sources = new ArrayList<>(partial);
        for (int k = 0; k < sources.size(); k++) {
            for (int candidate = 0; candidate < count && sources.get(k) == Matching.NONE; candidate++) {
                if (fits.test(k, candidate) && !sources.contains(candidate)) {
                    sources.set(k, candidate);
                }
            }
        }
        return sources;
    }

    /** The likeliest first, and then those that differ from it at one location. */
    private Stream<List<Integer>> locations() {
        List<Integer> alike = IntStream.range(0, current.locations().size())
                .mapToObj(location -> ranked(location).get(0))
                .toList();
        List<Integer> walked = walk(alike);
        List<List<Integer>> guesses = new ArrayList<>(List.of(walked, alike));
        for (int rank = 0; rank < Math.min(2, old.locations().size()); rank++) {
            for (int location = 0; location < walked.size(); location++) {
                List<Integer> changed = new ArrayList<>(walked);
                changed.set(location, ranked(location).get(rank));
                guesses.add(changed);
            }
        }
        return guesses.stream();
    }

    /** The old locations, the most like this one first. */
    private List<Integer> ranked(int location) {
        Set<Object> wanted = currentTraits.locations().get(location);
        return IntStream.range(0, old.locations().size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> -Traits.likeness(wanted, oldTraits.locations().get(k))))
                .toList();
    }

    /** Follows like branches of both systems from the entry, which tells apart locations that do the same. */
    private List<Integer> walk(List<Integer> fallback) {
        List<Integer> locations = new ArrayList<>(fallback);
        Set<Integer> seen = new HashSet<>();
        Deque<Integer> open = new ArrayDeque<>(List.of(Branch.ENTRY));
        while (!open.isEmpty()) {
            int from = open.remove();
            for (int index = 0; index < current.branches().size(); index++) {
                int to = current.branches().get(index).to();
                if (current.branches().get(index).from() == from && seen.add(to)) {
                    int like = closest(index, branch -> branch.from() == source(locations, from));
                    if (like != Matching.NONE) {
                        locations.set(to, old.branches().get(like).to());
                    }
                    open.add(to);
                }
            }
        }
        return locations;
    }

    private Matching matching(List<Integer> locations) {
        List<Integer> branches = new ArrayList<>();
        for (Branch branch : current.branches()) {
            Predicate<Branch> leaves = each -> each.from() == source(locations, branch.from());
            int parallel = closest(branches.size(), leaves.and(each -> each.to() == locations.get(branch.to())));
            // Where old locations have been merged, the counterpart may lead to another of them.
            branches.add(parallel == Matching.NONE ? closest(branches.size(), leaves) : parallel);
        }
        return new Matching(old, current, variables, locations, branches);
    }

    private static int source(List<Integer> locations, int from) {
        return from == Branch.ENTRY ? Branch.ENTRY : locations.get(from);
    }

    /** Of the eligible old branches the one most like a current one. Their targets, and then their numbers, break ties. */
    private int closest(int branch, Predicate<Branch> eligible) {
        Set<Object> target =
                currentTraits.locations().get(current.branches().get(branch).to());
        return IntStream.range(0, old.branches().size())
                .filter(k -> eligible.test(old.branches().get(k)))
                .boxed()
                .max(Comparator.<Integer>comparingDouble(k -> Traits.likeness(
                                currentTraits.branches().get(branch),
                                oldTraits.branches().get(k)))
                        .thenComparingDouble(k -> Traits.likeness(
                                target,
                                oldTraits.locations().get(old.branches().get(k).to())))
                        .thenComparingInt(k -> -Math.abs(k - branch)))
                .orElse(Matching.NONE);
    }
}
