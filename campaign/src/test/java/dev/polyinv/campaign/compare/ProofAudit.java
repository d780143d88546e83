package dev.polyinv.campaign.compare;

import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.run.Observation;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.Verdict;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Holds all that a proof says against what real runs reached. */
public final class ProofAudit {
    private final List<Observation> seen;
    private final Optional<BigDecimal> highest;

    /** @param observations of any number of runs */
    public ProofAudit(Program program, List<Observation> observations) {
        seen = observations.stream()
                .filter(each -> each.values().length() == program.watched().size())
                .toList();
        highest = seen.stream()
                .filter(Objective::isFinite)
                .map(each -> Objective.value(program, each))
                .max(Comparator.naturalOrder());
    }

    /** The greatest double below a value that the objective really had. It is no upper bound. */
    public Optional<Double> falseBound() {
        return highest.filter(value -> Double.isFinite(value.doubleValue())).map(value -> {
            double nearest = value.doubleValue();
            return new BigDecimal(nearest).compareTo(value) < 0 ? nearest : Math.nextDown(nearest);
        });
    }

    public void check(Verdict.Proved proved, Replay replay) throws Disagreement {
        double bound = proved.proof().bound().orElseThrow();
        require(
                highest.stream().allMatch(value -> value.compareTo(new BigDecimal(bound)) <= 0),
                "the bound " + bound + " is below " + highest);
        for (Observation each : seen) {
            boolean inRanges = IntStream.range(0, proved.templates().size())
                    .allMatch(k -> Coverage.holds(
                            proved.templates().get(k), each.values().get(k)));
            if (!inRanges || !Objective.isFinite(each)) {
                require(false, "the ranges " + proved.templates() + " and the bound " + bound + " exclude " + each);
            }
        }
        for (Step.Point point : replay.reached()) {
            checkInvariant(proved.proof(), point);
        }
        if (falseBound().isPresent()) {
            require(
                    !follows(proved.proof(), falseBound().get()),
                    "the checker concludes the bound " + falseBound().get());
        }
    }

    private static void checkInvariant(Proof proof, Step.Point point) throws Disagreement {
        Region region = proof.known().at(point.location());
        double[] state = Step.numbers(point.state());
        if (!IntStream.range(0, state.length)
                        .allMatch(k -> Coverage.holds(region.box().side(k), state[k]))
                || !region.clauses().stream().allMatch(clause -> clause.holdsAt(state))) {
            require(false, "the invariant " + region + " excludes " + point);
        }
    }

    private static boolean follows(Proof proof, double bound) {
        try {
            Checker.conclude(proof.known(), proof.property(), OptionalDouble.of(bound));
            return true;
        } catch (UnmetObligation e) {
            return false;
        }
    }

    private static void require(boolean fine, String otherwise) throws Disagreement {
        if (!fine) {
            throw new Disagreement(Kind.WRONG_PROOF, otherwise);
        }
    }
}
