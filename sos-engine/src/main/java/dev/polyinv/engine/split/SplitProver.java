package dev.polyinv.engine.split;

import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.affine.NarrowCaseProver;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Proves a filter for a whole range of settings: it halves the range of the case that is furthest from settled, until
 * the coefficients vary so little in each case that the affine prover succeeds.
 */
public final class SplitProver implements Prover {
    /** A biquad whose cutoff spans six octaves needs several hundred. */
    private static final int MAX_CASES = 3000;

    /** Once every case has a proof, this many more may go to a tighter one. */
    private static final int TIGHTENING_CASES = 400;

    /** A case this deep that still has no proof holds a setting that has none. */
    private static final int MAX_DEPTH = 30;

    /** The checker goes over every case again, and must have time for it. */
    private static final double SEARCH_SHARE = 0.6;

    /** A claimed bound is this much above the cases' own, so that a second computation of it agrees. */
    private static final double SLACK = 1e-9;

    /** The spread of a case's coefficients inflates its ranges by 1 / (1 - gain). Beyond this, halving is cheaper. */
    private static final double MAX_LOOP_GAIN = 0.6;

    @Override
    public Attempt attempt(Task whole, Knowledge known) {
        Task task = whole.within(whole.deadline().share(SEARCH_SHARE));
        Parameters parameters = new Parameters(known);
        if (parameters.bestCut(known).isEmpty()
                || !new Case(task, parameters.narrowedToOneSetting(known), 0).isProved()) {
            return Attempt.of(known, "");
        }
        Case root = new Case(known);
        Case worst = refine(root, task, parameters);
        if (!worst.isProved()) {
            return Attempt.of(known, "cases: no proof for " + parameters.describe(worst.start));
        }
        try {
            return Attempt.of(known.withAll(root.facts(claims(task.property(), root.highestBound()))), "");
        } catch (Rejection rejection) {
            return Attempt.of(known, "cases: " + rejection.getMessage());
        }
    }

    /** Splits the worst case again and again, and returns the worst that is left. */
    private static Case refine(Case root, Task task, Parameters parameters) {
        // Deepest first among cases with no proof, so that a hopeless setting is found soon.
        Queue<Case> open = new PriorityQueue<>(Comparator.<Case>comparingDouble(each -> each.gap)
                .thenComparingInt(each -> each.depth)
                .reversed());
        open.add(root);
        int tightening = 0;
        while (true) {
            Case worst = open.element();
            Optional<Parameters.Cut> cut = parameters.bestCut(worst.start);
            boolean spent = open.size() >= MAX_CASES
                    || worst.depth >= MAX_DEPTH
                    || (worst.isProved() && ++tightening > TIGHTENING_CASES);
            if (worst.gap <= Task.GOOD_ENOUGH
                    || cut.isEmpty()
                    || spent
                    || task.deadline().expired()) {
                return worst;
            }
            task.progress().report("cases: " + open.size());
            Halves halves = worst.halve(task, cut.get());
            if (worst.isProved() && !(halves.below.isProved() && halves.above.isProved())) {
                return worst;
            }
            open.remove().halves = halves;
            open.addAll(List.of(halves.below, halves.above));
        }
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

    private record Halves(Parameters.Cut cut, Case below, Case above) {}

    /** The runs with some of the settings. */
    private static final class Case {
        private final Knowledge start;
        private final int depth;
        private final Optional<Proof> proof;
        private final double gap;
        private @Nullable Halves halves;

        /** The case of all settings, which is split whatever is known of it. */
        Case(Knowledge start) {
            this.start = start;
            this.depth = 0;
            this.proof = Optional.empty();
            this.gap = Double.POSITIVE_INFINITY;
        }

        Case(Task task, Knowledge start, int depth) {
            this.start = start;
            this.depth = depth;
            Knowledge boxed = BoxProver.coarse().attempt(task, start).known();
            this.proof = LoopGain.of(boxed) <= MAX_LOOP_GAIN
                    ? task.prove(new NarrowCaseProver().attempt(task, boxed).known())
                    : Optional.empty();
            this.gap = proof.map(task::gap).orElse(Double.POSITIVE_INFINITY);
        }

        boolean isProved() {
            return proof.isPresent();
        }

        Halves halve(Task task, Parameters.Cut cut) {
            return new Halves(
                    cut,
                    new Case(task, cut.apply(start, true), depth + 1),
                    new Case(task, cut.apply(start, false), depth + 1));
        }

        double highestBound() {
            return halves == null
                    ? proof.orElseThrow().bound().orElse(0)
                    : Math.max(halves.below.highestBound(), halves.above.highestBound());
        }

        List<Fact> facts(List<SplitFact.Claim> claims) {
            if (halves == null) {
                return proof.orElseThrow().known().facts();
            }
            return List.of(new SplitFact(
                    halves.cut.input(),
                    halves.cut.at(),
                    halves.below.facts(claims),
                    halves.above.facts(claims),
                    claims));
        }
    }
}
