package dev.polyinv.engine.split;

import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.split.SettingCase.Halves;
import dev.polyinv.engine.split.SettingCase.Stage;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Proves a filter for a whole range of settings: it halves the range of the case that is furthest from settled, until
 * the coefficients vary so little in each case that the affine prover succeeds.
 */
public final class SplitProver implements Prover {
    /** A biquad whose cutoff spans six octaves needs several hundred. */
    private static final int MAX_CASES = 3000;

    /** Once every case has a proof, this many more may go to a tighter one. */
    private static final int TIGHTENING_CASES = 250;

    /** A case this deep that still has no proof holds a setting that has none. */
    private static final int MAX_DEPTH = 30;

    /** The checker goes over every case again, and must have time for it. */
    private static final double SEARCH_SHARE = 0.6;

    /** A claimed bound is this much above the cases' own, so that a second computation of it agrees. */
    private static final double SLACK = 1e-9;

    @Override
    public Attempt attempt(Task whole, Knowledge known) {
        Task task = whole.within(whole.work().share(SEARCH_SHARE));
        Parameters parameters = new Parameters(known);
        if (parameters.bestCut(known).isEmpty()
                || !new SettingCase(task, parameters.narrowedToOneSetting(known), 0).prove()) {
            return Attempt.of(known, "");
        }
        SettingCase root = new SettingCase(task, known, 0);
        SettingCase worst = refine(root, task, parameters);
        if (worst.stage() != Stage.PROVED) {
            return Attempt.of(known, "cases: no proof for " + parameters.describe(worst.start()));
        }
        try {
            return Attempt.of(known.withAll(root.facts(claims(task.property(), root.highestBound()))), "");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "cases: " + rejection.getMessage());
        }
    }

    /** Works on the most urgent case again and again, and returns the worst that is left. */
    private static SettingCase refine(SettingCase root, Task task, Parameters parameters) {
        Queue<SettingCase> open = new PriorityQueue<>(Comparator.comparing(SettingCase::stage)
                .thenComparingDouble(SettingCase::gap)
                .thenComparingInt(SettingCase::depth)
                .reversed());
        open.add(root);
        int tightenings = 0;
        while (open.element().gap() > Task.GOOD_ENOUGH && !task.work().isExhausted()) {
            SettingCase worst = open.remove();
            if (worst.stage() == Stage.UNTRIED) {
                worst.prove();
                open.add(worst);
                continue;
            }
            boolean spent = open.size() >= MAX_CASES
                    || worst.depth() >= MAX_DEPTH
                    || (worst.stage() == Stage.PROVED && ++tightenings > TIGHTENING_CASES);
            Optional<Halves> halves = spent ? Optional.empty() : halve(worst, parameters);
            if (halves.isEmpty()) {
                return worst;
            }
            worst.replaceWith(halves.get());
            open.addAll(List.of(halves.get().below(), halves.get().above()));
            task.progress().report("cases: " + open.size());
        }
        return open.element();
    }

    /** A proved case is given up only for halves that are proved too. */
    private static Optional<Halves> halve(SettingCase whole, Parameters parameters) {
        return parameters
                .bestCut(whole.start())
                .map(whole::halve)
                .filter(both -> whole.stage() != Stage.PROVED
                        || (both.below().prove() && both.above().prove()));
    }

    /** The property itself, since the hull of the cases' regions need not imply it. */
    private static List<SplitFact.Claim> claims(Property property, double bound) {
        Condition bounded = property.objective()
                .map(objective -> objective.atMost(bound + SLACK * Math.abs(bound)))
                .orElse(Condition.TRUE);
        List<SplitFact.Claim> claims = new ArrayList<>();
        for (Property.Site site : property.sites()) {
            site.condition().and(bounded).clauses().forEach(c -> claims.add(new SplitFact.Claim(site.location(), c)));
        }
        return claims;
    }
}
