package dev.polyinv.polynomial;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An interval for each variable. As a set of program states, a side that is {@link Interval#ENTIRE} says nothing about
 * its variable, which may even be NaN; every other side excludes NaN.
 */
public record Box(List<Interval> sides) {
    public Box {
        sides = List.copyOf(sides);
    }

    public static Box of(Interval... sides) {
        return new Box(List.of(sides));
    }

    public static Box of(int dimension, IntFunction<Interval> side) {
        return new Box(IntStream.range(0, dimension).mapToObj(side).toList());
    }

    public static Box entire(int dimension) {
        return new Box(Collections.nCopies(dimension, Interval.ENTIRE));
    }

    public int dimension() {
        return sides.size();
    }

    public Interval side(int variable) {
        return sides.get(variable);
    }

    public Box with(int variable, Interval side) {
        List<Interval> changed = new ArrayList<>(sides);
        changed.set(variable, side);
        return new Box(changed);
    }

    /** The two closed halves on either side of the midpoint of a bounded side. */
    public List<Box> bisect(int variable) {
        Interval side = side(variable);
        double middle = side.midpoint();
        return List.of(
                with(variable, new Interval(side.lo(), middle)), with(variable, new Interval(middle, side.hi())));
    }

    public Box hull(Box other) {
        requireSameDimension(other);
        return of(dimension(), k -> side(k).hull(other.side(k)));
    }

    public Optional<Box> intersect(Box other) {
        requireSameDimension(other);
        List<Interval> common = new ArrayList<>();
        for (int k = 0; k < dimension(); k++) {
            side(k).intersect(other.side(k)).ifPresent(common::add);
        }
        return common.size() == dimension() ? Optional.of(new Box(common)) : Optional.empty();
    }

    public boolean contains(Box other) {
        requireSameDimension(other);
        return IntStream.range(0, dimension()).allMatch(k -> side(k).contains(other.side(k)));
    }

    public boolean contains(double[] state) {
        return IntStream.range(0, dimension())
                .allMatch(k -> side(k).equals(Interval.ENTIRE) || side(k).contains(state[k]));
    }

    public boolean isBounded() {
        return sides.stream().allMatch(Interval::isBounded);
    }

    /** Whether each of these variables has a side, and that side is bounded. */
    public boolean bounds(Collection<Integer> variables) {
        return variables.stream().allMatch(k -> k < dimension() && side(k).isBounded());
    }

    private void requireSameDimension(Box other) {
        checkArgument(dimension() == other.dimension(), "boxes differ in dimension");
    }

    @Override
    public String toString() {
        return sides.toString();
    }
}
