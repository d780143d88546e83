package dev.polyinv.check.flowpipe;

import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The states near a polynomial of the run's θ, so that a variable can stay tied to a parameter. Its shape is a guess, and only {@link #holds} matters for soundness.
 */
final class Trap {
    /** The sets that it is made from must shrink back into it, with the errors of the way. */
    private static final double MARGIN = 1.5;

    /** Each model is a polynomial and an error. One that isn't finite leaves its variable to the enclosure. */
    private final StateSet set;

    /**
     * @param recent sets at one location, the oldest first
     * @param known holds all states there
     */
    Trap(List<StateSet> recent, List<Variable> variables, Box known) {
        List<TaylorValue> values = IntStream.range(0, recent.get(0).values().size())
                .mapToObj(k -> around(
                        recent.stream().map(each -> each.values().get(k)).toList(),
                        k < variables.size() && variables.get(k).type().isWhole(),
                        k < variables.size() ? known.side(k) : Interval.ENTIRE))
                .toList();
        set = new StateSet(recent.get(0).moment(), recent.get(0).monomials(), values, List.of(), 0);
    }

    private static TaylorValue around(List<TaylorValue> recent, boolean isWhole, Interval known) {
        TaylorValue first = recent.get(0);
        Interval hull =
                recent.stream().map(TaylorValue::range).reduce(Interval::hull).orElseThrow();
        TaylorModel unknown = first.model().constant(Interval.ENTIRE);
        if (isWhole && recent.stream().allMatch(value -> value.range().isPoint())) {
            // A counter goes on as it has.
            Interval most = known.hull(hull);
            return new TaylorValue(
                    Enclosure.of(new Interval(
                            hull.lo() < first.range().lo() ? most.lo() : hull.lo(),
                            hull.hi() > first.range().hi() ? most.hi() : hull.hi())),
                    unknown);
        } else if (!recent.stream().allMatch(TaylorValue::isFinite)) {
            return new TaylorValue(Enclosure.of(hull), unknown);
        }
        TaylorModel centre = recent.get(recent.size() - 1).model().polynomial();
        TaylorModel model = centre.widen(MARGIN
                * recent.stream()
                        .mapToDouble(value -> value.model().distanceFrom(centre))
                        .max()
                        .orElseThrow());
        return new TaylorValue(Enclosure.of(model.range()), model);
    }

    /** Its states, for runs that have come to this step or a later one. */
    StateSet from(long step) {
        return new StateSet(
                new Moment(set.moment().location(), step, true), set.monomials(), set.values(), List.of(), 0);
    }

    /** True only if the trap holds, at the same θ, each state of a set at its location. */
    boolean holds(StateSet other) {
        return IntStream.range(0, set.values().size()).allMatch(k -> {
            TaylorValue mine = set.values().get(k);
            TaylorValue theirs = other.values().get(k);
            return mine.model().isFinite()
                    ? theirs.isFinite()
                            && theirs.model().distanceFrom(mine.model())
                                    <= mine.model().error()
                    : mine.range().contains(theirs.range());
        });
    }
}
