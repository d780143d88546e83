package dev.polyinv.engine.sublevel;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.MutableGraph;
import com.google.common.graph.Traverser;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variables that an invariant speaks of. One that is only written is left out: it is bounded afterwards, from the
 * step that writes it.
 *
 * @param variables for each location, those that a later step reads on the way to the wanted ones
 */
record InvariantVariables(List<Set<Integer>> variables) {
    static InvariantVariables of(Pps system, Set<Integer> wanted) {
        Set<Integer> cone = new TreeSet<>(wanted);
        List<Set<Integer>> read = new ArrayList<>();
        system.locations().forEach(location -> read.add(new TreeSet<>()));
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Branch branch : system.branches()) {
                if (!branch.isEntry()) {
                    Set<Integer> needed = needed(branch, cone, read.get(branch.to()));
                    grown |= read.get(branch.from()).addAll(needed);
                    cone.addAll(needed);
                }
            }
        }
        return new InvariantVariables(read);
    }

    private static Set<Integer> needed(Branch branch, Set<Integer> cone, Set<Integer> later) {
        Stream<Integer> results =
                cone.stream().filter(k -> !branch.keeps(k) || later.contains(k)).map(branch.results()::get);
        Stream<Integer> conditions = IntStream.range(0, branch.body().size())
                .filter(position -> !(branch.body().get(position) instanceof Instruction.Value))
                .boxed();
        return loads(branch, Stream.concat(results, conditions).toList());
    }

    /** The state variables that the instructions at these positions depend on. */
    private static Set<Integer> loads(Branch branch, List<Integer> positions) {
        Set<Integer> used = new HashSet<>(positions);
        Set<Integer> loads = new TreeSet<>();
        for (int position = branch.body().size() - 1; position >= 0; position--) {
            if (used.contains(position)) {
                used.addAll(branch.body().get(position).operands());
                if (branch.body().get(position) instanceof Instruction.Load load) {
                    loads.add(load.variable());
                }
            }
        }
        return loads;
    }

    /**
     * The feedback loops of a cascade, each after those that feed it, and each with the delays that lead into it. What a
     * variable's new value reads counts here; what only decides between branches doesn't.
     */
    List<InvariantVariables> stages(Pps system) {
        MutableGraph<Integer> reads =
                GraphBuilder.directed().allowsSelfLoops(true).build();
        for (int k : all()) {
            reads.addNode(k);
            system.branches().stream()
                    .filter(branch -> !branch.keeps(k))
                    .flatMap(branch -> loads(branch, List.of(branch.results().get(k))).stream())
                    .forEach(source -> reads.putEdge(k, source));
        }
        Map<Integer, Set<Integer>> upstream = new TreeMap<>();
        all().forEach(k -> upstream.put(
                k, ImmutableSortedSet.copyOf(Traverser.forGraph(reads).breadthFirst(reads.successors(k)))));
        Set<Integer> looping = Maps.filterEntries(
                        upstream, entry -> entry.getValue().contains(entry.getKey()))
                .keySet();
        // The variables of one loop have the same variables upstream, and those of a later loop have more.
        return looping.stream()
                .collect(Collectors.groupingBy(upstream::get, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .sorted(Comparator.comparingInt(loop -> loop.getKey().size()))
                .map(loop -> within(ImmutableSortedSet.copyOf(
                        Traverser.<Integer>forGraph(k -> Sets.difference(reads.successors(k), looping))
                                .breadthFirst(loop.getValue()))))
                .toList();
    }

    private InvariantVariables within(Set<Integer> part) {
        return new InvariantVariables(variables.stream()
                .<Set<Integer>>map(here -> new TreeSet<>(Sets.intersection(here, part)))
                .toList());
    }

    Set<Integer> at(int location) {
        return variables.get(location);
    }

    Set<Integer> all() {
        Set<Integer> all = new TreeSet<>();
        variables.forEach(all::addAll);
        return all;
    }
}
