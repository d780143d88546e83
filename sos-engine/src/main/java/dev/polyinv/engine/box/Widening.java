package dev.polyinv.engine.box;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.polyinv.engine.box.Modes.Part;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** Moves each end of a box outward by more each time that it proves too tight, so that the moves come to an end. */
final class Widening {
    /** {@code sign} is 1 for an upper end, and -1 for a lower one. */
    private record End(Part part, int variable, int sign) {}

    private final Property property;
    private final List<Double> margins;
    private final Set<Integer> clocks;
    private final Multiset<End> moves = HashMultiset.create();

    /** For each move of an end, the margin to add, as a share of the side's width. After the last, the end is infinite. */
    Widening(Property property, List<Double> margins, Set<Integer> clocks) {
        this.clocks = clocks;
        this.margins = margins;
        this.property = property;
    }

    /** A box that holds both. */
    Box cover(Part part, Box box, Box image) {
        return Box.of(box.dimension(), k -> {
            Interval side = box.side(k);
            Interval needed = side.hull(image.side(k));
            return new Interval(
                    -move(new End(part, k, -1), side.negate(), needed.negate()),
                    move(new End(part, k, 1), side, needed));
        });
    }

    /** The new upper end. Lower ends come here mirrored. */
    private double move(End end, Interval side, Interval needed) {
        if (needed.hi() <= side.hi()) {
            return side.hi();
        }
        int earlier = moves.count(end);
        double margin = earlier < margins.size() && needed.isBounded()
                ? Directed.multiplyUp(margins.get(earlier), needed.width())
                : Double.POSITIVE_INFINITY;
        Double landmark = landmarks(end).ceiling(needed.hi());
        if (landmark != null && landmark <= needed.hi() + margin) {
            return landmark;
        }
        moves.add(end);
        return Double.isFinite(margin) ? needed.hi() + margin : margin;
    }

    /** Ends worth stopping at, because a box may hold its image there and nowhere near: zero and the property's limits. */
    private NavigableSet<Double> landmarks(End end) {
        NavigableSet<Double> landmarks =
                new TreeSet<>(clocks.contains(end.variable) ? List.of(0.0, Clocks.STUCK) : List.of(0.0));
        for (Property.Site site : property.sites()) {
            for (Inequality limit : site.condition().conjuncts()) {
                Polynomial excess = limit.excess();
                if (excess.degree() == 1
                        && excess.variables().size() == 1
                        && excess.linearCoefficient(end.variable).signum() == end.sign) {
                    landmarks.add(excess.constantTerm()
                            .negate()
                            .dividedBy(excess.linearCoefficient(end.variable).abs())
                            .floorDouble());
                }
            }
        }
        return landmarks;
    }
}
