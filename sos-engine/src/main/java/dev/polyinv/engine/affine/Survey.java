package dev.polyinv.engine.affine;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.affine.AffineEdge;
import dev.polyinv.check.affine.AffineRecurrence;
import dev.polyinv.check.affine.AffineRule;
import dev.polyinv.check.affine.Coordinates;
import dev.polyinv.check.affine.FormUnrolling;
import dev.polyinv.check.affine.InitialValue;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.spectrum.SpectralRadius;
import dev.polyinv.polynomial.Interval;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** Finds the least ranges that the rule would accept for linear forms, on one recurrence. */
final class Survey {
    /** Unrolling stops when the rest of the past matters by this share of the range. */
    static final double TOLERANCE = 1e-6;

    /** A linear part with a greater spectral radius needs more steps than the rule allows. */
    static final double SLOWEST = 1 - 1e-7;

    /** More open terms than this mean that several linear parts make them multiply. */
    private static final int CROWD = 32;

    /** After this many terms in crowds, the rest are closed whatever their ranges. */
    private static final int MAX_CROWDED = 8192;

    /** Terms for a linear part that doesn't seem to contract, in case the estimate is wrong. */
    private static final int LEAST_PATIENCE = 20_000;

    /** Further steps, in time constants: enough to outlast the transient of a long cascade. */
    private static final int TIME_CONSTANTS = 400;

    /** Starts to bisect for each end of a range, where they aren't boxes. */
    private static final int MAX_BISECTIONS = 128;

    private final AffineRecurrence recurrence;

    private final double radius;
    private final int patience;
    private final List<double[]> fadingRadii;

    private int deepest;

    Survey(AffineRecurrence recurrence, Knowledge known) {
        this.recurrence = recurrence;

        Coordinates coordinates = recurrence.coordinates();
        int locations = known.system().locations().size();
        this.radius = IntStream.range(0, locations)
                .mapToObj(recurrence::into)
                .flatMap(List::stream)
                .mapToDouble(edge -> radius(edge, coordinates))
                .max()
                .orElse(0);
        double settling = radius < SLOWEST ? TIME_CONSTANTS / (1 - radius) : 0;
        this.patience = (int) Math.min(AffineRule.MAX_STEPS, LEAST_PATIENCE + settling);
        this.fadingRadii = IntStream.range(0, locations)
                .mapToObj(coordinates::ranges)
                .map(ranges -> IntStream.range(0, ranges.size())
                        .mapToDouble(k -> known.system().isParameter(coordinates.variable(k))
                                ? 0
                                : ranges.get(k).radius())
                        .toArray())
                .toList();
    }

    /** It leaves out the variables that the edge keeps. */
    private static double radius(AffineEdge edge, Coordinates coordinates) {
        int[] moving = IntStream.range(0, coordinates.size())
                .filter(k ->
                        !edge.transitions().stream().allMatch(t -> t.branch().keeps(coordinates.variable(k))))
                .toArray();
        return SpectralRadius.of(Arrays.stream(moving)
                .mapToObj(row -> Arrays.stream(moving)
                        .mapToDouble(column -> edge.slope(row, column))
                        .toArray())
                .toArray(double[][]::new));
    }

    AffineRecurrence recurrence() {
        return recurrence;
    }

    /** The greatest spectral radius among the linear parts. */
    double radius() {
        return radius;
    }

    /** Enough steps for the rule to confirm each range found so far, with room for a checker that rounds otherwise. */
    int steps() {
        return (int) Math.min(AffineRule.MAX_STEPS, 2L * deepest + 16);
    }

    /** Holds the form's values after steps along this edge. Empty only if no run comes that way. */
    Optional<Interval> range(FormClaim claim, AffineEdge edge) throws UnmetObligation {
        Extremes extremes = new Extremes();
        FormUnrolling.run(recurrence, claim.location(), edge, claim.form(), extremes);
        double hi = extremes.upper.result();
        double lo = -extremes.lower.result();
        return lo <= hi ? Optional.of(new Interval(lo, hi)) : Optional.empty();
    }

    private final class Extremes implements FormUnrolling.Judge {
        private final End upper = new End(1);
        private final End lower = new End(-1);
        private int crowded;
        private int terms;

        @Override
        public boolean closes(FormUnrolling.Term term, Interval range, int steps, int width) throws UnmetObligation {

            if (!range.isBounded() || (radius < SLOWEST ? steps : ++terms) >= patience) {
                throw new UnmetObligation(Failure.notFading(radius));
            }
            deepest = Math.max(deepest, steps);
            crowded += width > CROWD ? 1 : 0;
            double tolerance = TOLERANCE * Math.max(0, upper.started + lower.started);
            boolean closed = (range.hi() <= upper.sure + tolerance && -range.lo() <= lower.sure + tolerance)
                    || fading(term) <= tolerance / 2
                    || crowded > MAX_CROWDED
                    || width > MAX_CROWDED;
            if (closed) {
                upper.closed = Math.max(upper.closed, range.hi());
                lower.closed = Math.max(lower.closed, -range.lo());
            }
            return closed;
        }

        /** How much further unrolling could still gain. The weight of a parameter never fades. */
        private double fading(FormUnrolling.Term term) {
            double[] radii = fadingRadii.get(term.location());
            double sum = 0;
            for (int k = 0; k < radii.length; k++) {
                sum += Math.abs(term.weight(k)) * radii[k];
            }
            return sum;
        }

        @Override
        public void meets(InitialValue start) throws UnmetObligation {
            Interval range = start.range();
            if (!range.isBounded()) {
                throw new UnmetObligation(Failure.notFading(radius));
            }
            upper.add(start, range.hi(), range.width());
            lower.add(start, -range.lo(), range.width());
        }
    }

    private record Rough(InitialValue start, double value, double width) {}

    /** The greatest value of the form, or of its negation. */
    private static final class End {
        private final int sign;

        /** The highest starts whose ranges bisection may improve. */
        private final PriorityQueue<Rough> rough = new PriorityQueue<>(Comparator.comparingDouble(Rough::value));

        private double started = Double.NEGATIVE_INFINITY;
        private double sure = Double.NEGATIVE_INFINITY;
        private double closed = Double.NEGATIVE_INFINITY;

        End(int sign) {
            this.sign = sign;
        }

        void add(InitialValue start, double value, double width) {
            started = Math.max(started, value);
            if (value <= sure) {
                return;
            }
            if (!start.isRough()) {
                sure = value;
                return;
            }
            rough.add(new Rough(start, value, width));
            if (rough.size() > MAX_BISECTIONS) {
                sure = Math.max(sure, rough.remove().value);
            }
        }

        double result() {
            double highest = Math.max(sure, closed);
            for (Rough each : rough.stream()
                    .sorted(Comparator.comparingDouble(Rough::value).reversed())
                    .toList()) {
                if (each.value > highest) {
                    highest = Math.max(highest, Math.min(each.value, each.start.highest(sign, TOLERANCE * each.width)));
                }
            }
            return highest;
        }
    }
}
