package dev.polyinv.engine.sublevel;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.work.Work;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Quick questions about what is known at a location. */
final class Regions {
    /** Each hypothesis adds a block to an identity, and old ones seldom add anything else. */
    private static final int MAX_HYPOTHESES = 4;

    /** Covers the rounding of a range that is found term by term. */
    private static final double ROUNDING = 1e-12;

    /** Past this size or its inverse, scaling to the unit box would leave the doubles. */
    private static final double EXTREME = 1e100;

    private static final int GUARD_CELLS = 200;

    /** The share of a side that is left beyond the guards, so that the checker needs few cells to agree. */
    private static final double GUARD_ROOM = 0.01;

    private static final double WORTH_NARROWING = 0.8;

    private Regions() {}

    /** Whether a range is neither too narrow nor too wide to be scaled to [−1, 1]. */
    static boolean isScalable(Interval range) {
        return range.radius() >= 1 / EXTREME && range.magnitude() <= EXTREME;
    }

    /** About half the polynomial's range on a box, or 1 if that can't be scaled. */
    static double unit(Polynomial value, Box box) {
        Polynomial centred = value.substitute(k -> Polynomial.variable(k)
                .times(box.side(k).radius())
                .plus(box.side(k).midpoint()));
        Interval range = centred.range(Box.of(box.dimension(), k -> Interval.symmetric(1)));
        return isScalable(range) ? range.radius() : 1;
    }

    /**
     * A box around the points of a step's domain at which its guards hold. Where they hold only in a corner, squares
     * that are fitted there would be huge on the rest of the domain, and drown the margin.
     */
    static Box guarded(NoisyTransition step, Work work) {
        Box domain = step.domain();
        List<Polynomial> guards = Lifting.outline(step).hypotheses();
        Bisection points = new Bisection(domain, guards, GUARD_CELLS, work);
        return Box.of(domain.dimension(), k -> {
            Interval side = domain.side(k);
            if (!isScalable(side)
                    || guards.stream().noneMatch(guard -> guard.variables().contains(k))) {
                return side;
            }
            double room = GUARD_ROOM * side.width();
            double lo = -points.upperBound(Polynomial.variable(k).negate(), room) - room;
            double hi = points.upperBound(Polynomial.variable(k), room) + room;
            Optional<Interval> part = lo < hi ? side.intersect(new Interval(lo, hi)) : Optional.empty();
            return part.filter(each -> each.width() < WORTH_NARROWING * side.width())
                    .orElse(side);
        });
    }

    /** A w for which the box, or one hypothesis, plainly says value − w ≤ 0. */
    static double bound(Region region, Polynomial value) {
        Interval range = value.range(region.box());
        double least = range.hi();
        if (Double.isFinite(least) && value.plus(-least).range(region.box()).hi() > 0) {
            least += ROUNDING * range.magnitude();
        }
        for (Polynomial hypothesis : region.hypotheses()) {
            if (hypothesis.degree() == value.degree() && value.plus(hypothesis).isConstant()) {
                least = Math.min(least, value.plus(hypothesis).constantTerm().ceilingDouble());
            }
        }
        return least;
    }

    /**
     * Gives a requirement the best of the region's hypotheses that pass a test: those of the highest degree, and then
     * the latest.
     *
     * @param offset the number of hypotheses that the obligation has before the region's
     */
    static void assume(Nonnegativity requirement, Region region, int offset, Predicate<Polynomial> useful) {
        List<Polynomial> hypotheses = region.hypotheses();
        List<Integer> chosen = IntStream.range(0, hypotheses.size())
                .boxed()
                .filter(i -> useful.test(hypotheses.get(i))
                        && hypotheses.get(i).range(region.box()).lo() < 0)
                .sorted(Comparator.<Integer>comparingInt(i -> hypotheses.get(i).degree())
                        .thenComparingInt(i -> i)
                        .reversed())
                .limit(MAX_HYPOTHESES)
                .toList();
        chosen.forEach(i -> requirement.given(offset + i, hypotheses.get(i)));
    }
}
