package dev.polyinv.check.sublevel;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One end of one side of a box. It says that sign·x is at most a limit. */
public record End(int variable, boolean upper) {
    public static List<End> all(int dimension) {
        return IntStream.range(0, dimension)
                .boxed()
                .flatMap(k -> Stream.of(new End(k, false), new End(k, true)))
                .toList();
    }

    /** x or −x. */
    public Polynomial outward() {
        return Polynomial.variable(variable).times(upper ? 1 : -1);
    }

    /** The greatest value of {@link #outward} on the box. */
    public double limit(Box box) {
        return upper ? box.side(variable).hi() : -box.side(variable).lo();
    }

    /** The box that has this end at the limit, and no other. */
    public Box box(int dimension, double limit) {
        Interval below = new Interval(Double.NEGATIVE_INFINITY, limit);
        return Box.entire(dimension).with(variable, upper ? below : below.negate());
    }

    /** The part of the outer box that is at or beyond this end of the inner box, which it contains. */
    public Box slab(Box inner, Box outer) {
        Interval in = inner.side(variable);
        Interval out = outer.side(variable);
        return outer.with(variable, upper ? new Interval(in.hi(), out.hi()) : new Interval(out.lo(), in.lo()));
    }

    /** The end's name in the name of an obligation. */
    public String name() {
        return (upper ? "upper " : "lower ") + variable;
    }
}
