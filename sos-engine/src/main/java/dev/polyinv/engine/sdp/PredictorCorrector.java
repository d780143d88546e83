package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.ParallelParts;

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

    /** A step whose two lengths multiply to less is corrected again, which saves one iteration in five. */
    private static final double LONG_ENOUGH = 0.9;

    private static final int CORRECTORS = 3;

    /** A direction, and the lengths for which its two parts stay inside the cones. */
    private record Step(Direction direction, double primal, double dual) {
        double reach() {
            return primal * dual;
        }

        /** The primal and the dual part each meet their own equations, so each may come from either step. */
        Step orLonger(Step other) {
            Step x = other.primal > primal ? other : this;
            Step s = other.dual > dual ? other : this;
            return new Step(
                    new Direction(x.direction.unknowns, s.direction.multipliers, x.direction.primal, s.direction.dual),
                    x.primal,
                    s.dual);
        }
    }

    private final StoppingRule goal;
    private final double finalSlack;
    private final NewtonSystem system;
    private final ParallelParts workers;

    PredictorCorrector(NewtonSystem system, StoppingRule goal, double finalSlack, ParallelParts workers) {
        this.system = system;
        this.goal = goal;
        this.finalSlack = finalSlack;
        this.workers = workers;
    }

    Iterate next(Iterate at) {
        system.factor();
        double slackChange = finalSlack - at.slack;
        NewtonDirections directions = new NewtonDirections(at, system, slackChange, workers);
        Step rough = corrected(at, directions);
        Direction refined =
                directions.refined(rough.direction, DIRECTION_ERROR * Math.max(goal.residual(), at.residual));
        Step step = refined.equals(rough.direction) ? rough : measured(at, refined, 1 / LONG_FRACTION);
        if (step.reach() == 0) {
            throw new Breakdown();
        }
        return at.advance(refined, length(step.primal), length(step.dual), slackChange, workers);
    }

    private Step corrected(Iterate at, NewtonDirections directions) {
        Step predictor = measured(at, directions.towards(k -> at.cones.get(k).predictorTarget()), 1);
        double mu = centring(at, predictor) * at.gap / at.order;
        double trust = Math.min(1, Math.sqrt(predictor.reach()) / TRUSTED_LENGTH);
        Step best = corrected(at, directions, predictor.direction, mu, trust);
        double before = 0;
        for (int i = 1; i < CORRECTORS && before < best.reach() && best.reach() < LONG_ENOUGH; i++) {
            before = best.reach();
            best = best.orLonger(corrected(at, directions, best.direction, mu, trust));
        }
        return best;
    }

    private Step corrected(Iterate at, NewtonDirections directions, Direction rough, double mu, double trust) {
        Direction corrector = directions.towards(
                k -> at.cones.get(k).correctorTarget(mu, trust, rough.primal.get(k), rough.dual.get(k)));
        return measured(at, corrector, 1 / LONG_FRACTION);
    }

    private Step measured(Iterate at, Direction direction, double limit) {
        return new Step(
                direction,
                StepLength.longest(at.cones, direction.primal, limit, workers),
                StepLength.longest(at.cones, direction.dual, limit, workers));
    }

    /** The share of the gap to aim for. */
    private static double centring(Iterate at, Step predictor) {
        Direction direction = predictor.direction;
        double gap = 0;
        for (int k = 0; k < at.cones.size(); k++) {
            gap += at.cones
                    .get(k)
                    .gapAfter(predictor.primal, direction.primal.get(k), predictor.dual, direction.dual.get(k));
        }
        double share = Math.min(1, gap / at.gap);
        return Math.max(LEAST_CENTRING, share * share * share);
    }

    private static double length(double longest) {
        double fraction = SHORT_FRACTION + (LONG_FRACTION - SHORT_FRACTION) * Math.min(1, longest);
        return Math.min(1, fraction * longest);
    }
}
