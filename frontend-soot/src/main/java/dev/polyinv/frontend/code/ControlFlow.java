package dev.polyinv.frontend.code;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The jumps between the statements of a method, which starts at statement 0. */
final class ControlFlow {
    private final SetMultimap<Integer, Integer> successors = LinkedHashMultimap.create();
    private final SetMultimap<Integer, Integer> predecessors = LinkedHashMultimap.create();

    void add(int from, int to) {
        successors.put(from, to);
        predecessors.put(to, from);
    }

    Set<Integer> successors(int statement) {
        return successors.get(statement);
    }

    /** These statements, and those from which control can come to one without passing a barrier. */
    BitSet leadingTo(Collection<Integer> goals, Set<Integer> barriers) {
        BitSet seen = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>(goals);
        while (!pending.isEmpty()) {
            int statement = pending.pop();
            if (!seen.get(statement)) {
                seen.set(statement);
                pending.addAll(barriers.contains(statement) ? Set.of() : predecessors.get(statement));
            }
        }
        return seen;
    }

    /** The body of each loop, by its head. Every cycle passes through a head. */
    Map<Integer, ImmutableSet<Integer>> loops() {
        Map<Integer, ImmutableSet<Integer>> loops = new TreeMap<>();
        backEdges().asMap().forEach((head, latches) -> {
            BitSet body = leadingTo(latches, Set.of(head));
            body.set(head);
            loops.put(head, body.stream().boxed().collect(ImmutableSet.toImmutableSet()));
        });
        return loops;
    }

    /** From each head to the statements that jump back to it, by a depth-first search. */
    private SetMultimap<Integer, Integer> backEdges() {
        record Open(int statement, Iterator<Integer> rest) {}
        SetMultimap<Integer, Integer> latches = LinkedHashMultimap.create();
        BitSet seen = new BitSet();
        BitSet open = new BitSet();
        Deque<Open> stack = new ArrayDeque<>();
        stack.push(new Open(0, successors(0).iterator()));
        while (!stack.isEmpty()) {
            Open top = stack.getFirst();
            seen.set(top.statement);
            open.set(top.statement);
            if (!top.rest.hasNext()) {
                open.clear(stack.pop().statement);
                continue;
            }
            int next = top.rest.next();
            if (open.get(next)) {
                latches.put(next, top.statement);
            } else if (!seen.get(next)) {
                stack.push(new Open(next, successors(next).iterator()));
            }
        }
        return latches;
    }
}
