package dev.polyinv.transition;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import com.google.common.collect.ImmutableSortedMap;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * A number c M + e, for some c in an interval and some |e| up to a slack. M is a product of powers of a branch's values. A
 * value with a negative exponent is not zero, and one with a fractional exponent is not negative.
 *
 * @param halves for each position, twice its exponent
 * @param slack what underflow may have added
 * @param magnitude at least the number's size
 */
record Power(Interval coefficient, Map<Integer, Integer> halves, double slack, double magnitude) {
    static Power constant(Interval value) {
        return new Power(value, Map.of(), 0, value.magnitude());
    }

    static Power atom(int position, Interval range) {
        return range.isPoint() ? constant(range) : new Power(Interval.ONE, Map.of(position, 2), 0, range.magnitude());
    }

    Power negate() {
        return new Power(coefficient.negate(), halves, slack, magnitude);
    }

    Power times(Power other) {
        return new Power(
                coefficient.times(other.coefficient),
                product(halves, other.halves),
                addUp(multiplyUp(magnitude, other.slack), multiplyUp(addUp(other.magnitude, other.slack), slack)),
                multiplyUp(magnitude, other.magnitude));
    }

    /** This number after one rounding to the nearest. */
    Power rounded(NumberType type) {
        Interval factor = Interval.ONE.widen(type.spacing(1));
        return new Power(
                coefficient.times(factor),
                halves,
                addUp(multiplyUp(slack, factor.hi()), type.above(0)),
                addUp(multiplyUp(magnitude, factor.hi()), type.above(0)));
    }

    /** The same number with no slack, given that it is in the range: v = c M / (1 - e / v). It may have no bounded c. */
    Power relative(Interval range) {
        Interval share = slack == 0 ? Interval.ZERO : Interval.symmetric(slack).dividedBy(range);
        return new Power(coefficient.dividedBy(Interval.ONE.plus(share)), halves, 0, range.magnitude());
    }

    static Map<Integer, Integer> product(Map<Integer, Integer> first, Map<Integer, Integer> second) {
        Map<Integer, Integer> product = new TreeMap<>(first);
        second.forEach((position, half) -> product.merge(position, half, Integer::sum));
        product.values().removeIf(half -> half == 0);
        return ImmutableSortedMap.copyOf(product);
    }

    static Map<Integer, Integer> quotient(Map<Integer, Integer> first, Map<Integer, Integer> second) {
        return product(first, raised(second, half -> -half));
    }

    static Map<Integer, Integer> raised(Map<Integer, Integer> halves, IntUnaryOperator change) {
        ImmutableSortedMap.Builder<Integer, Integer> raised = ImmutableSortedMap.naturalOrder();
        halves.forEach((position, half) -> raised.put(position, change.applyAsInt(half)));
        return raised.buildOrThrow();
    }
}
