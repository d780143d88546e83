package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Lanczos;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** Mehrotra's step: aim at the optimum, see how far that leads, then aim at a point of the central path to suit. */
final class PredictorCorrector {
    /** The share of the way to the cones' boundary that a short step covers. Going closer hampers the next one. */
    private static final double SHORT_FRACTION = 0.85;

    /** The same share for a long step, which shows that the iterate is well centred. */
    private static final double LONG_FRACTION = 0.98;

    /** A step aims to leave at least this share of the gap, which keeps the iterates centred. */
    private static final double LEAST_CENTRING = 0.02;

    /** A direction may miss the constraints by this share of the residual that is present, or that is allowed. */
    private static final double DIRECTION_ERROR = 0.02;

    /**
     * The predictor's second-order term is trusted in full once its steps are this long, and in proportion below. In
     * full from the start, it jams a solve whose first iterate is too small.
     */
    private static final double TRUSTED_LENGTH = 1.0 / 3;

    /** A corrector whose two lengths multiply to less is corrected once more, which saves one iteration in eight. */
    private static final double LONG_ENOUGH = 0.8;

    private record Lengths(double primal, double dual) {
        double product() {
            return primal * dual;
        }
    }

    /** A direction, and about how far it stays inside the cones. */
    private record Step(Direction direction, Lengths reach) {}

    private final Goal goal;
    private final double finalSlack;
    private final Workers workers;
    private final double[] shifts;

    PredictorCorrector(int groups, Goal goal, double finalSlack, Workers workers) {
        this.goal = goal;
        this.finalSlack = finalSlack;
        this.workers = workers;
        this.shifts = new double[groups];
    }

    Iterate next(Iterate at) {
        Directions directions =
                new Directions(at, new NewtonSystem(at, shifts, workers), finalSlack - at.slack, workers);
        Step rough = corrected(at, directions);
        Direction step = directions.refined(rough.direction, DIRECTION_ERROR * Math.max(goal.residual(), at.residual));
        Lengths reach = step.equals(rough.direction) ? rough.reach : measured(at, step).reach;
        return advance(at, step, length(at, step.primal, reach.primal), length(at, step.dual, reach.dual));
    }

    private Step corrected(Iterate at, Directions directions) {
        Direction predictor = directions.towards((cone, i, k) -> cone.predictorTarget());
        Lengths reach = predictorLengths(at, predictor);
        double mu = centring(at, predictor, reach) * at.gap / at.order;
        double trust = Math.min(1, Math.sqrt(reach.product()) / TRUSTED_LENGTH);
        UnaryOperator<Direction> corrector = rough ->
                directions.towards((cone, i, k) -> cone.correctorTarget(mu, trust, rough.dx(i, k), rough.ds(i, k)));
        Step first = measured(at, corrector.apply(predictor));
        if (first.reach.product() > LONG_ENOUGH) {
            return first;
        }
        Step second = measured(at, corrector.apply(first.direction));
        return second.reach.product() > first.reach.product() ? second : first;
    }

    private Step measured(Iterate at, Direction direction) {
        return new Step(direction, new Lengths(reach(at, direction.primal), reach(at, direction.dual)));
    }

    private double reach(Iterate at, List<List<Matrix>> direction) {
        List<List<Lanczos>> spectra = at.eachCone(
                workers, (cone, i, k) -> cone.spectrum(direction.get(i).get(k)));
        return 1 / fold(spectra, spectrum -> -spectrum.smallest(), LONG_FRACTION, Math::max);
    }

    /** The longest steps along the predictor. There dX + dS = −Λ, so one spectrum gives both. */
    private Lengths predictorLengths(Iterate at, Direction predictor) {
        List<List<Lanczos>> spectra = at.eachCone(workers, (cone, i, k) -> cone.spectrum(predictor.dx(i, k)));
        return new Lengths(
                1 / fold(spectra, spectrum -> -spectrum.smallest(), 1, Math::max),
                1 / fold(spectra, spectrum -> 1 + spectrum.largest(), 1, Math::max));
    }

    /** The share of the gap to aim for. */
    private double centring(Iterate at, Direction predictor, Lengths reach) {
        List<List<Double>> gaps = at.eachCone(
                workers,
                (cone, i, k) -> cone.gapAfter(reach.primal, predictor.dx(i, k), reach.dual, predictor.ds(i, k)));
        double share = Math.min(1, fold(gaps, gap -> gap, 0, Double::sum) / at.gap);
        return Math.max(LEAST_CENTRING, share * share * share);
    }

    private double length(Iterate at, List<List<Matrix>> direction, double longest) {
        double fraction = SHORT_FRACTION + (LONG_FRACTION - SHORT_FRACTION) * Math.min(1, longest);
        double estimate = Math.min(1, fraction * longest);
        List<List<Double>> safe = at.eachCone(
                workers,
                (cone, i, k) -> cone.safeLength(estimate, direction.get(i).get(k)));
        return fold(safe, length -> length, 1, Math::min);
    }

    private Iterate advance(Iterate at, Direction step, double primal, double dual) {
        if (!(primal > 0 && dual > 0)) {
            throw new Breakdown();
        }
        double[] y = Vectors.add(at.unknowns.clone(), primal, step.unknowns);
        List<List<ScaledCone>> cones =
                at.eachCone(workers, (cone, i, k) -> cone.advance(primal, step.dx(i, k), dual, step.ds(i, k)));
        List<GroupIterate> parts = workers.map(cones.size(), i -> {
            GroupIterate part = at.groups.get(i);
            double[] multipliers = Vectors.add(part.multipliers.clone(), dual, step.multipliers.get(i));
            return new GroupIterate(part.group, cones.get(i), multipliers, y);
        });
        return new Iterate(at.costs, y, parts, at.slack + dual * (finalSlack - at.slack));
    }

    private static <T> double fold(
            List<List<T>> cones, ToDoubleFunction<T> value, double start, DoubleBinaryOperator combine) {
        double result = start;
        for (List<T> group : cones) {
            for (T cone : group) {
                result = combine.applyAsDouble(result, value.applyAsDouble(cone));
            }
        }
        return result;
    }
}
