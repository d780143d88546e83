package dev.polyinv.engine.affine;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.premise.Region;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Cutting planes for a clause that is not linear. It looks for the points of the known polytope where the clause fails
 * worst, and proposes the gradients there. If the least excess is convex, each cuts its point off.
 */
final class Cuts {
    private static final int RESTARTS = 12;
    private static final int MOVES_PER_VARIABLE = 150;

    /** A move that fails shortens the next by this factor, and one that succeeds lengthens it by its fourth power. */
    private static final double SHRINK = 0.95;

    private static final int MAX_CUTS = 6;

    /** Directions are rounded to this many parts of their largest entry, so that near twins become equal. */
    private static final double RESOLUTION = 4096;

    private final List<Polynomial> excesses;
    private final List<ApproximatePolynomial> values;
    private final List<ApproximatePolynomial> faces = new ArrayList<>();
    private final Region region;
    private final int[] variables;
    private final List<double[]> samples;
    private final double[] inside;

    /** The clause's variables must be bounded in the region. */
    Cuts(Clause clause, Region region, List<ImmutableDoubleArray> samples) {
        this.excesses = clause.alternatives().stream().map(Inequality::excess).toList();
        this.values = excesses.stream().map(Polynomial::approximate).toList();
        this.region = region;
        this.variables = clause.variables().stream().mapToInt(k -> k).toArray();
        this.samples = samples.stream()
                .map(ImmutableDoubleArray::toArray)
                .filter(region.box()::contains)
                .toList();
        this.inside = new double[region.box().dimension()];
        for (int k : variables) {
            inside[k] = this.samples.stream()
                    .mapToDouble(sample -> sample[k])
                    .average()
                    .orElse(region.box().side(k).midpoint());
            faces.add(Polynomial.variable(k).plus(-region.box().side(k).lo()).approximate());
            faces.add(Polynomial.variable(k)
                    .negate()
                    .plus(region.box().side(k).hi())
                    .approximate());
        }
        region.hypotheses().stream()
                .filter(h -> h.degree() == 1 && clause.variables().containsAll(h.variables()))
                .forEach(h -> faces.add(h.approximate()));
    }

    List<Polynomial> directions(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<double[]> points = new ArrayList<>();
        for (int restart = 0; restart < RESTARTS; restart++) {
            points.add(climb(random));
        }
        points.sort(Comparator.comparingDouble(point -> -leastExcess(point)));
        // Where the excess is concave, the plane that helps is the one at the worst state that is really reached.
        samples.stream().max(Comparator.comparingDouble(this::leastExcess)).ifPresent(worst -> points.add(0, worst));
        return points.stream().map(this::gradient).distinct().limit(MAX_CUTS).toList();
    }

    private double[] climb(SplittableRandom random) {
        double[] best = boundary(moved(inside, 1, random));
        double stride = 0.5;
        for (int move = 0; move < MOVES_PER_VARIABLE * variables.length; move++) {
            double[] next = boundary(moved(best, stride, random));
            boolean better = leastExcess(next) > leastExcess(best);
            best = better ? next : best;
            stride = better ? Math.min(1, stride / Math.pow(SHRINK, 4)) : stride * SHRINK;
        }
        return best;
    }

    private double[] moved(double[] point, double stride, SplittableRandom random) {
        double[] moved = point.clone();
        for (int k : variables) {
            moved[k] += stride * region.box().side(k).width() * (random.nextDouble() - 0.5);
        }
        return moved;
    }

    /** Where the ray from the inner point through this one leaves the polytope. */
    private double[] boundary(double[] through) {
        double length = Double.POSITIVE_INFINITY;
        for (ApproximatePolynomial face : faces) {
            double room = Math.max(0, face.valueAt(inside));
            double fall = room - face.valueAt(through);
            length = fall > 0 ? Math.min(length, room / fall) : length;
        }
        double[] point = inside.clone();
        for (int k : variables) {
            point[k] += Double.isFinite(length) ? length * (through[k] - inside[k]) : 0;
        }
        return point;
    }

    private double leastExcess(double[] point) {
        double least = Double.POSITIVE_INFINITY;
        for (ApproximatePolynomial value : values) {
            least = Math.min(least, value.valueAt(point));
        }
        return least;
    }

    /** The mean of the gradients of the alternatives that are nearest to holding, each scaled to the box. */
    private Polynomial gradient(double[] point) {
        double[] scaled = new double[variables.length];
        double least = leastExcess(point);
        for (Polynomial excess : excesses) {
            double[] slopes = Arrays.stream(variables)
                    .mapToDouble(k -> excess.derivative(k).approximate().valueAt(point)
                            * region.box().side(k).width())
                    .toArray();
            double size = Arrays.stream(slopes).map(Math::abs).sum();
            if (excess.approximate().valueAt(point) - least <= size / RESOLUTION) {
                Arrays.setAll(scaled, i -> scaled[i] + slopes[i] / size);
            }
        }
        double largest = Arrays.stream(scaled).map(Math::abs).max().orElse(1);
        return IntStream.range(0, variables.length)
                .mapToObj(i -> term(variables[i], Math.rint(RESOLUTION * scaled[i] / largest) / RESOLUTION))
                .reduce(Polynomial.ZERO, Polynomial::plus);
    }

    private Polynomial term(int variable, double scaledSlope) {
        double slope = scaledSlope / region.box().side(variable).width();
        return Double.isFinite(slope) ? Polynomial.variable(variable).times(slope) : Polynomial.ZERO;
    }
}
