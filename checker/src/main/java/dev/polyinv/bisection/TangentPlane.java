package dev.polyinv.bisection;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** On a cell, a polynomial's value at centre + s lies in {@code rest + slopes · s}. */
final class TangentPlane {
    /** Rounds of the search for multipliers, which changes one at a time. */
    private static final int ROUNDS = 2;

    private final Interval rest;
    private final double[] slopes;
    /** For each variable, roughly how much of the rest is due to it. It only guides bisection. */
    private final double[] curvature;

    private final CentredBox cell;

    TangentPlane(Interval rest, double[] slopes, double[] curvature, CentredBox cell) {
        this.rest = rest;
        this.slopes = slopes;
        this.curvature = curvature;
        this.cell = cell;
    }

    Interval range() {
        Interval sum = rest;
        for (int k = 0; k < slopes.length; k++) {
            sum = sum.plus(cell.steps().side(k).times(slopes[k]));
        }
        return sum;
    }

    /** At least this polynomial g wherever each hypothesis h >= 0, since there g <= g + Σ λ h for any λ >= 0. */
    double upperBoundGiven(List<TangentPlane> hypotheses) {
        double[] multipliers = guessMultipliers(hypotheses);
        Interval sum = rest;
        for (int j = 0; j < multipliers.length; j++) {
            sum = sum.plus(hypotheses.get(j).rest.times(multipliers[j]));
        }
        for (int k = 0; k < slopes.length; k++) {
            Interval slope = Interval.point(slopes[k]);
            for (int j = 0; j < multipliers.length; j++) {
                if (multipliers[j] > 0) {
                    slope = slope.plus(
                            Interval.point(hypotheses.get(j).slopes[k]).times(multipliers[j]));
                }
            }
            sum = sum.plus(slope.times(cell.steps().side(k)));
        }
        return sum.hi();
    }

    /** The bound is convex and piecewise linear in each multiplier, so it is least at 0 or where a slope cancels. */
    private double[] guessMultipliers(List<TangentPlane> hypotheses) {
        double[] multipliers = new double[hypotheses.size()];
        double[] combined = slopes.clone();
        for (int round = 0; round < ROUNDS * multipliers.length; round++) {
            int chosen = -1;
            double bestChange = 0;
            double bestGain = 0;
            for (int j = 0; j < multipliers.length; j++) {
                TangentPlane h = hypotheses.get(j);
                for (int k = -1; k < combined.length; k++) {
                    double change = k < 0 ? -multipliers[j] : -combined[k] / h.slopes[k];
                    if (Double.isFinite(change) && change != 0 && multipliers[j] + change >= 0) {
                        double gain = gain(combined, h, change);
                        if (gain > bestGain) {
                            chosen = j;
                            bestChange = change;
                            bestGain = gain;
                        }
                    }
                }
            }
            if (chosen < 0) {
                break;
            }
            multipliers[chosen] += bestChange;
            for (int k = 0; k < combined.length; k++) {
                combined[k] += bestChange * hypotheses.get(chosen).slopes[k];
            }
        }
        return multipliers;
    }

    private double gain(double[] combined, TangentPlane h, double change) {
        double gain = -change * h.rest.hi();
        for (int k = 0; k < combined.length; k++) {
            gain += (Math.abs(combined[k]) - Math.abs(combined[k] + change * h.slopes[k])) * cell.radius(k);
        }
        return gain;
    }

    /** The part of a box in the cell where this polynomial can be at least zero. */
    Optional<Box> whereNonNegative(Box box) {
        double greatest = range().hi();
        if (!Double.isFinite(greatest)) {
            return Optional.of(box);
        }
        List<Interval> sides = new ArrayList<>();
        for (int k = 0; k < slopes.length; k++) {
            // A step of d from the favourable end lowers the greatest value by |slope| d.
            Interval reach = Interval.point(greatest).dividedBy(Interval.point(Math.abs(slopes[k])));
            Interval allowed = new Interval(Double.NEGATIVE_INFINITY, reach.hi()).minus(Interval.point(cell.radius(k)));
            Optional<Interval> side = (slopes[k] > 0 ? allowed.negate() : allowed)
                    .plus(cell.centre().side(k))
                    .intersect(box.side(k));
            if (side.isEmpty()) {
                return Optional.empty();
            }
            sides.add(side.get());
        }
        return Optional.of(new Box(sides));
    }

    /** The corner of the cell where the linear part is greatest. */
    Box bestCorner() {
        return Box.of(
                slopes.length,
                k -> Interval.point(
                        slopes[k] > 0
                                ? cell.box().side(k).hi()
                                : cell.box().side(k).lo()));
    }

    /** Adds each variable's share of this polynomial's variation. The linear part is weighted, as it is bounded exactly. */
    void addInfluence(double[] influence, double linearWeight) {
        double total = range().width();
        for (int k = 0; k < influence.length; k++) {
            double share = (linearWeight * Math.abs(slopes[k]) * cell.radius(k) + curvature[k]) / total;
            influence[k] += Double.isFinite(share) ? share : 0;
        }
    }
}
