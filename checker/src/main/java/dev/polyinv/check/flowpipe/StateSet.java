package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Box;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Holds a state of a run if, at that run's θ and at some ε, each value holds its variable.
 *
 * @param values those of the state variables, and then the {@linkplain Hoisting hoisted} ones
 * @param confined numbers that the last branch has tested, which their values hold in the same way
 * @param symbols the ε from this number on are unused
 */
public record StateSet(
        Moment moment, Monomials monomials, List<TaylorValue> values, List<TaylorValue> confined, int symbols) {
    /** Where and when runs are in the set: at that very step or, if {@code lasting}, at any step from that one on. */
    public record Moment(int location, long step, boolean lasting) {}

    public StateSet {
        values = List.copyOf(values);
        confined = List.copyOf(confined);
    }

    /** Of the first so many values. */
    Box box(int dimension) {
        return Box.of(dimension, k -> values.get(k).range());
    }

    /** Holds the states of both sets, which have the same moment. */
    StateSet join(StateSet other) {
        int fresh = Math.max(symbols, other.symbols);
        Optional<Seam> seam = Seam.between(confined, other.confined, fresh);
        List<TaylorValue> joined = IntStream.range(0, values.size())
                .mapToObj(k -> {
                    TaylorModel mine = values.get(k).model();
                    TaylorModel theirs = other.values.get(k).model();
                    return new TaylorValue(
                            Enclosure.of(values.get(k)
                                    .range()
                                    .hull(other.values.get(k).range())),
                            seam.map(each -> each.join(mine, theirs, fresh + 1))
                                    .orElseGet(() -> mine.join(theirs, fresh + 1)));
                })
                .toList();
        return new StateSet(moment, monomials, joined, List.of(), fresh + 2);
    }
}
