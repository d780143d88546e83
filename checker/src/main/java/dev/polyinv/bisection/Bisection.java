package dev.polyinv.bisection;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Answers questions about the points of a box where every hypothesis is at least zero. A yes, and an upper bound, are
 * always true; a no only means that the cells ran out. Polynomials that read an unbounded side are ignored, and so are
 * those that are too large to expand.
 */
public final class Bisection {
    /** The {@link Work} of a cell, and more for each side in each polynomial, and each unit of the polynomials' size. */
    private static final double CELL = 3_000;

    private static final double SIDE = 100;
    private static final double SIZE = 40;

    /** Expanding the polynomials costs as much as this many cells. */
    private static final int SET_UP = 4;

    /** Enough for a smooth maximum in four variables, in well under a second. */
    public static final int STANDARD_CELLS = 20_000;

    /** The {@linkplain CentredExpansion#size sizes} of the goals, or of the hypotheses, that fit in a small heap. */
    private static final double MAX_SIZE = 0x1p25;

    /** Cells times the sizes of all polynomials: about a minute's worth. */
    private static final double MAX_WORK = 4e9;

    /** The work that is done even when the time is up, so that the facts in hand can still be concluded from. */
    private static final double LATE_WORK = 1e6;

    /** Where hypotheses cut a cell, every direction matters. Where none does, curvature matters most. */
    private static final double UNCONSTRAINED_LINEAR_WEIGHT = 0.01;

    private record Goal(CentredExpansion polynomial, boolean strict) {}

    /**
     * A part of the box, with the hypotheses that it doesn't yet imply.
     *
     * @param upper at least the least goal, at each point where the hypotheses hold
     * @param lower at most the same. It only tells when more work can't help
     * @param cut the variable to bisect next, or -1
     */
    private record Part(Box box, List<CentredExpansion> undecided, double upper, double lower, int cut) {}

    private final Box box;
    private final List<Polynomial> hypotheses;
    private final int maxCells;
    private final Work work;

    public Bisection(Box box, List<Polynomial> hypotheses, int maxCells) {
        this(box, hypotheses, maxCells, Work.unlimited());
    }

    /** The cells run out soon after the work is exhausted. */
    public Bisection(Box box, List<Polynomial> hypotheses, int maxCells, Work work) {
        this.work = work;
        this.box = box;
        this.hypotheses = usable(hypotheses, h -> h, box);
        this.maxCells = maxCells;
    }

    /** Whether the clause holds at every point. The empty clause asks whether there is no point. */
    public boolean shows(Clause clause) {
        return search(clause.alternatives(), 0, 0) <= 0;
    }

    /** Whether the polynomial is at most the limit at every point. It accepts any result of {@link #upperBound}. */
    public boolean showsAtMost(Polynomial polynomial, double limit) {
        return search(List.of(Inequality.atMostZero(polynomial)), limit, 0) <= limit;
    }

    /**
     * At least the polynomial's value at every point, and minus infinity only if there is no point. The work stops when
     * the bound is within the tolerance of the best that more work could give.
     */
    public double upperBound(Polynomial polynomial, double tolerance) {
        return search(List.of(Inequality.atMostZero(polynomial)), Double.NEGATIVE_INFINITY, tolerance);
    }

    /** An upper bound of the least excess, found by always bisecting the part with the highest bound. */
    private double search(List<Inequality> alternatives, double enough, double tolerance) {
        List<Inequality> usable = usable(alternatives, Inequality::excess, box);
        List<Polynomial> all = Stream.concat(usable.stream().map(Inequality::excess), hypotheses.stream())
                .toList();
        Set<Integer> read = all.stream().flatMap(p -> p.variables().stream()).collect(toSet());
        double size = all.stream().mapToDouble(CentredExpansion::size).sum();
        double cellLimit = Math.min(maxCells, MAX_WORK / size);
        double cell = CELL + SIDE * box.dimension() * all.size() + SIZE * size;
        work.spend(SET_UP * cell);
        Search search = new Search(usable.stream()
                .map(each -> new Goal(new CentredExpansion(each.excess()), each.strict()))
                .toList());
        search.add(
                Box.of(box.dimension(), k -> read.contains(k) ? box.side(k) : Interval.ZERO),
                hypotheses.stream().map(CentredExpansion::new).toList(),
                Double.POSITIVE_INFINITY);
        for (int cells = 1; !search.parts.isEmpty(); cells += 2) {
            work.spend(2 * cell);
            Part top = search.parts.remove();
            boolean hopeless = Double.isFinite(enough) && search.attained > enough;
            boolean tight = tolerance > 0 && top.upper - Math.max(search.attained, top.lower) <= tolerance;
            boolean spent = cells >= cellLimit || (cells * size >= LATE_WORK && work.isExhausted());
            if (top.upper <= enough || hopeless || tight || top.cut < 0 || spent) {
                return top.upper;
            }
            search.divide(top).forEach(piece -> search.add(piece, top.undecided, top.upper));
        }
        return Double.NEGATIVE_INFINITY;
    }

    /** Leaving out a hypothesis, or an alternative of a goal, can only turn a yes into a no. */
    private static <T> List<T> usable(List<T> candidates, Function<T, Polynomial> polynomial, Box box) {
        List<T> usable = new ArrayList<>();
        double room = MAX_SIZE;
        for (T candidate : candidates) {
            Polynomial p = polynomial.apply(candidate);
            double size = CentredExpansion.size(p);
            if (size <= room && box.bounds(p.variables())) {
                usable.add(candidate);
                room -= size;
            }
        }
        return usable;
    }

    private static final class Search {
        private final List<Goal> goals;
        /** Among equal bounds the smallest part comes first, so that a search that must fail does so soon. */
        private final PriorityQueue<Part> parts = new PriorityQueue<>(Comparator.comparingDouble(Part::upper)
                .thenComparingDouble(Part::lower)
                .reversed());
        /** The least goal is at least this at some point where the hypotheses hold. */
        private double attained = Double.NEGATIVE_INFINITY;

        Search(List<Goal> goals) {
            this.goals = goals;
        }

        /** Two halves, or only the two faces if the goal is linear in the variable and no hypothesis limits it. */
        List<Box> divide(Part part) {
            Interval side = part.box.side(part.cut);
            boolean greatestOnAFace = goals.size() == 1
                    && goals.get(0).polynomial.degreeIn(part.cut) == 1
                    && part.undecided.stream().allMatch(h -> h.degreeIn(part.cut) == 0);
            return greatestOnAFace
                    ? List.of(
                            part.box.with(part.cut, Interval.point(side.lo())),
                            part.box.with(part.cut, Interval.point(side.hi())))
                    : part.box.bisect(part.cut);
        }

        /** Adds a part, unless some hypothesis is negative throughout it. */
        void add(Box box, List<CentredExpansion> hypotheses, double inherited) {
            CentredBox cell = CentredBox.of(box);
            List<CentredExpansion> undecided = new ArrayList<>();
            List<TangentPlane> tangents = new ArrayList<>();
            Optional<Box> feasible = Optional.of(box);
            for (CentredExpansion hypothesis : hypotheses) {
                TangentPlane tangent = hypothesis.on(cell);
                Interval range = tangent.range();
                if (range.hi() < 0) {
                    return;
                }
                if (range.lo() < 0) {
                    undecided.add(hypothesis);
                    tangents.add(tangent);
                    feasible = feasible.flatMap(tangent::whereNonNegative);
                }
            }
            feasible.ifPresent(narrowed -> parts.add(bound(cell, narrowed, undecided, tangents, inherited)));
        }

        private Part bound(
                CentredBox cell,
                Box narrowed,
                List<CentredExpansion> undecided,
                List<TangentPlane> given,
                double inherited) {
            double upper = inherited;
            double lower = Double.POSITIVE_INFINITY;
            double[] influence = new double[cell.dimension()];
            boolean free = given.isEmpty() && goals.size() == 1;
            for (Goal goal : goals) {
                TangentPlane tangent = goal.polynomial.on(cell);
                Interval direct = goal.polynomial.range(narrowed);
                double bound = Math.min(direct.hi(), tangent.upperBoundGiven(given));
                // Zero settles a weak inequality, but not a strict one.
                upper = Math.min(upper, goal.strict && bound == 0 ? Double.MIN_VALUE : bound);
                lower = Math.min(lower, Math.max(direct.lo(), tangent.range().lo()));
                tangent.addInfluence(influence, free ? UNCONSTRAINED_LINEAR_WEIGHT : 1);
                probe(tangent.bestCorner(), undecided);
            }
            probe(cell.centre(), undecided);
            given.forEach(tangent -> tangent.addInfluence(influence, 1));
            return new Part(narrowed, undecided, upper, lower, mostInfluential(influence, narrowed));
        }

        private void probe(Box point, List<CentredExpansion> undecided) {
            double least = goals.stream()
                    .mapToDouble(goal -> goal.polynomial.range(point).lo())
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            if (least > attained
                    && undecided.stream().allMatch(h -> h.range(point).lo() >= 0)) {
                attained = least;
            }
        }

        private static int mostInfluential(double[] influence, Box box) {
            int best = -1;
            for (int k = 0; k < influence.length; k++) {
                Interval side = box.side(k);
                boolean divisible = side.lo() < side.midpoint() && side.midpoint() < side.hi();
                if (divisible && influence[k] > (best < 0 ? 0 : influence[best])) {
                    best = k;
                }
            }
            return best;
        }
    }
}
