package dev.polyinv.engine.lure;

import dev.polyinv.check.lure.AffineRow;
import dev.polyinv.check.lure.ConvexEnvelope;
import dev.polyinv.check.lure.LureSystem;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rule's unrolling in plain doubles, with the derivative of its bound by each slope. */
final class LureAdjoint {
    /** Smaller weights become zero, since arithmetic on subnormal numbers is slow. */
    private static final double FLUSHED = 1e-100;

    /**
     * @param value the bound that the rule will find
     * @param fading the part of it that further steps may still remove
     */
    record Outcome(double value, double fading) {}

    /** A row's terms, and the midpoint and the radius of its rest. */
    private static final class Line {
        final double[] terms;
        final double centre;
        final double radius;

        Line(AffineRow row, int symbols, double scale) {
            terms = IntStream.range(0, symbols)
                    .mapToDouble(k -> row.term(k) / scale)
                    .toArray();
            centre = row.rest().midpoint() / scale;
            radius = row.rest().radius() / scale;
        }

        double addTo(double[] weights, double factor) {
            for (int k = 0; factor != 0 && k < terms.length; k++) {
                weights[k] += factor * terms[k];
            }
            return factor * centre + Math.abs(factor) * radius;
        }

        double at(double[] symbols) {
            double sum = centre;
            for (int k = 0; k < terms.length; k++) {
                sum += terms[k] * symbols[k];
            }
            return sum;
        }
    }

    private final LureSystem system;
    private final Work work;
    private final int order;
    private final int symbols;
    private final int width;
    private final Line[] updates;
    private final Line[] claims;
    private final Line[] operands;
    private final UpperHull[] hulls;
    private final int[] values;
    private final int[] inputs;
    private final double[] scales;
    private final List<Box> starts;
    private final boolean[] fades;
    private final double stepWork;

    /** For each step back: the weight of each symbol, and of each envelope its weight and its highest vertex. */
    private double[] weightLog = {};

    private double[] lambdaLog = {};
    private int[] vertexLog = {};

    /** The step back at which the last bound was highest, and the coordinates that made it so. */
    private int depth;

    private final double[] origin;

    /** @param parameters the tracked variables that no step changes, so that their weights never fade */
    LureAdjoint(LureSystem system, List<Integer> parameters, Work work) {
        this.system = system;
        this.work = work;
        List<Interval> sides = system.sides();
        List<ConvexEnvelope> envelopes = system.envelopes();
        order = sides.size();
        symbols = system.symbols();
        width = envelopes.size();
        updates = IntStream.range(0, order)
                .mapToObj(k ->
                        new Line(system.updates().get(k), symbols, sides.get(k).radius()))
                .toArray(Line[]::new);
        claims = system.claims().stream().map(row -> new Line(row, symbols, 1)).toArray(Line[]::new);
        operands = Arrays.copyOfRange(claims, claims.length - width, claims.length);
        hulls = envelopes.stream().map(UpperHull::new).toArray(UpperHull[]::new);
        values = envelopes.stream().mapToInt(ConvexEnvelope::symbol).toArray();
        inputs = envelopes.stream().mapToInt(ConvexEnvelope::input).toArray();
        scales = envelopes.stream().mapToDouble(each -> each.values().radius()).toArray();
        starts = system.starts();
        origin = new double[order];
        fades = new boolean[order];
        for (int k = 0; k < order; k++) {
            fades[k] = k >= system.tracked().size()
                    || !parameters.contains(system.tracked().get(k));
        }
        stepWork = 40
                + (order + width) * (10.0 + symbols)
                + 3.0 * starts.size() * order
                + Arrays.stream(hulls).mapToInt(hull -> hull.above.length).sum();
    }

    int width() {
        return width;
    }

    UpperHull hull(int nonlinearity) {
        return hulls[nonlinearity];
    }

    /** What one step back costs. */
    double stepWork() {
        return stepWork;
    }

    Outcome backward(int claim, int sign, int steps, int hold, double[] slopes) {
        work.spend(stepWork * steps);
        if (lambdaLog.length < (steps + 1) * width) {
            weightLog = new double[(steps + 1) * symbols];
            lambdaLog = new double[(steps + 1) * width];
            vertexLog = new int[(steps + 1) * width];
        }
        double[] weights = new double[symbols];
        double sum = claims[claim].addTo(weights, sign);
        double highest = Double.NEGATIVE_INFINITY;
        for (int back = 0; ; back++) {
            int row = Math.min(back / hold * width, slopes.length - width);
            for (int j = first(claim, back); j >= 0; j--) {
                sum += eliminate(j, weights, slopes[row + j], back * width + j);
            }
            System.arraycopy(weights, 0, weightLog, back * symbols, symbols);
            for (int k = order; k < symbols; k++) {
                sum += Math.abs(weights[k]);
            }
            if (back == steps) {
                return close(weights, sum, highest, back);
            }
            for (Box start : starts) {
                highest = meet(start, weights, sum, highest, back);
            }
            Arrays.fill(weights, 0);
            for (int k = 0; k < order; k++) {
                double weight = weightLog[back * symbols + k];
                sum += Math.abs(weight) < FLUSHED ? 0 : updates[k].addTo(weights, weight);
            }
        }
    }

    private int first(int claim, int back) {
        return (back == 0 ? system.envelopesBefore(claim) : width) - 1;
    }

    private double eliminate(int j, double[] weights, double slope, int entry) {
        double lambda = weights[values[j]];
        double mu = inputs[j] < 0 ? 0 : weights[inputs[j]];
        double alpha = lambda * slope / scales[j];
        double[] vertices = lambda > 0 ? hulls[j].above : hulls[j].below;
        double beta = Double.NEGATIVE_INFINITY;
        int best = 0;
        for (int k = 0; k < vertices.length; k += 3) {
            double height = lambda * vertices[k + 2] + mu * vertices[k + 1] - alpha * vertices[k];
            if (height > beta) {
                beta = height;
                best = k;
            }
        }
        lambdaLog[entry] = lambda;
        vertexLog[entry] = best;
        weights[values[j]] = 0;
        if (inputs[j] >= 0) {
            weights[inputs[j]] = 0;
        }
        return beta + operands[j].addTo(weights, alpha);
    }

    private double meet(Box start, double[] weights, double sum, double highest, int back) {
        double value = sum;
        for (int k = 0; k < order; k++) {
            value += weights[k] * corner(start.side(k), weights[k]);
        }
        if (value > highest) {
            depth = back;
            for (int k = 0; k < order; k++) {
                origin[k] = corner(start.side(k), weights[k]);
            }
        }
        return Math.max(highest, value);
    }

    private Outcome close(double[] weights, double sum, double highest, int back) {
        double fading = 0;
        for (int k = 0; k < order; k++) {
            fading += fades[k] ? Math.abs(weights[k]) : 0;
        }
        double value = meet(Box.of(order, k -> Interval.symmetric(1)), weights, sum, highest, back);
        return new Outcome(Double.isFinite(value) ? value : Double.POSITIVE_INFINITY, fading);
    }

    private static double corner(Interval side, double weight) {
        return weight > 0 ? side.hi() : side.lo();
    }

    /**
     * The derivative of the last bound by each slope. It replays the run that reaches the bound if each nonlinearity is
     * its line, and a slope should turn by how far the operand then is from where that line touches.
     */
    double[] gradient(int claim, int hold, double[] slopes) {
        work.spend(stepWork * depth);
        double[] gradient = new double[slopes.length];
        double[] state = origin.clone();
        double[] now = new double[symbols];
        for (int back = depth; back >= 0; back--) {
            int row = Math.min(back / hold * width, slopes.length - width);
            System.arraycopy(state, 0, now, 0, order);
            for (int k = order; k < symbols; k++) {
                now[k] = Math.signum(weightLog[back * symbols + k]);
            }
            for (int j = 0; j <= first(claim, back); j++) {
                double lambda = lambdaLog[back * width + j];
                double[] vertices = lambda > 0 ? hulls[j].above : hulls[j].below;
                int touched = vertexLog[back * width + j];
                double distance = (operands[j].at(now) - vertices[touched]) / scales[j];
                gradient[row + j] += lambda * distance;
                now[values[j]] = vertices[touched + 2] + slopes[row + j] * distance;
                if (inputs[j] >= 0) {
                    now[inputs[j]] = vertices[touched + 1];
                }
            }
            for (int k = 0; k < order; k++) {
                state[k] = updates[k].at(now);
            }
        }
        return gradient;
    }
}
