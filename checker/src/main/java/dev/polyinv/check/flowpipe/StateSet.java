package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Box;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds a state of a run if, at that run's θ and at some ε, each value holds its variable.
 *
 * @param symbols the ε from this number on are unused
 */
public record StateSet(Moment moment, Monomials monomials, List<Value> values, int symbols) {
    /** Where and when runs are in the set: at that very step or, if {@code lasting}, at any step from that one on. */
    public record Moment(int location, long step, boolean lasting) {}

    public StateSet {
        values = List.copyOf(values);
    }

    Box box() {
        return Box.of(values.size(), k -> values.get(k).range());
    }

    /** Holds the states of both sets, which have the same moment. */
    StateSet join(StateSet other) {
        int side = Math.max(symbols, other.symbols);
        List<Value> joined = IntStream.range(0, values.size())
                .mapToObj(k -> new Value(
                        Enclosure.of(
                                values.get(k).range().hull(other.values.get(k).range())),
                        values.get(k).model().join(other.values.get(k).model(), side)))
                .toList();
        return new StateSet(moment, monomials, joined, side + 1);
    }
}
