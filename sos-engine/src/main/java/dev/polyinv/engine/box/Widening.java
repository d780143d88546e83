package dev.polyinv.engine.box;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import dev.polyinv.engine.box.Modes.Part;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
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

    /** An end stops at this many powers of two, since each costs a round. */
    private static final int MAX_POWERS = 5;

    private final Property property;
    private final boolean blends;

    /** For each whole variable, the constants that it is tested for, as in {@code if (++i == n) i = 0}. */
    private final SetMultimap<Integer, Double> stops = HashMultimap.create();

    private final Multiset<End> powers = HashMultiset.create();
    private final List<Double> margins;
    private final Set<Integer> clocks;
    private final Multiset<End> moves = HashMultiset.create();

    /** For each move of an end, the margin to add, as a share of the side's width. After the last, the end is infinite. */
    Widening(Pps system, Property property, List<Double> margins, Set<Integer> clocks) {
        this.blends = system.branches().stream().anyMatch(Widening::mayBlend);
        system.branches().forEach(this::addStops);
        this.clocks = clocks;
        this.margins = margins;
        this.property = property;
    }

    private void addStops(Branch branch) {
        for (Instruction instruction : branch.body()) {
            if (instruction instanceof Guard guard && guard.comparison() == Comparison.EQUAL) {
                for (int position : guard.operands()) {
                    if (branch.body().get(position) instanceof Constant stop
                            && stop.type().isWhole()) {
                        Holders.of(branch, guard.left() + guard.right() - position)
                                .forEach(k -> stops.put(k, stop.value()));
                    }
                }
            }
        }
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
        double power = Math.scalb(1.0, Math.getExponent(Math.nextDown(Math.max(1, needed.hi()))) + 1);
        if (blends
                && Double.isFinite(margin)
                && power <= needed.hi() + margin
                && (landmark == null || power < landmark)
                && powers.count(end) < MAX_POWERS) {
            powers.add(end);
            return power;
        } else if (landmark != null && landmark <= needed.hi() + margin) {
            return landmark;
        }
        moves.add(end);
        return Double.isFinite(margin) ? needed.hi() + margin : margin;
    }

    /** Ends worth stopping at, because a box may hold its image there and nowhere near: zero, stops and the property's limits. */
    private NavigableSet<Double> landmarks(End end) {
        NavigableSet<Double> landmarks = new TreeSet<>(
                clocks.contains(end.variable) ? List.of(0.0, Clocks.STUCK, Clocks.STUCK_DOUBLE) : List.of(0.0));
        stops.get(end.variable).forEach(stop -> landmarks.addAll(List.of(end.sign * stop - 1, end.sign * stop)));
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

    /** Whether it has a 1 - k or a quotient. Rounding may carry a weighted mean outward, up to the next power of two. */
    private static boolean mayBlend(Branch branch) {
        return branch.body().stream().anyMatch(each -> {
            if (!(each instanceof Compute compute)
                    || compute.type().isWhole()
                    || compute.operands().size() != 2) {
                return false;
            }
            return compute.operation() == Operation.SUBTRACT
                    ? branch.body().get(compute.operands().get(0)) instanceof Constant one && one.value() == 1
                    : compute.operation() == Operation.DIVIDE
                            && !(branch.body().get(compute.operands().get(1)) instanceof Constant);
        });
    }
}
