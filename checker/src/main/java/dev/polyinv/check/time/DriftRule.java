package dev.polyinv.check.time;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.DriftFact;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Transition;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Induction on the length of a run: if the claims hold of its earlier states, then each branch either moves a value by at
 * most its rate, and by nothing unless it begins a step, or leaves it in its range at the start.
 */
public final class DriftRule {
    /** The work of one branch. */
    private static final long BRANCH = 20 * Work.MICROSECOND;

    /**
     * What one transition does to a value. Both are the entire line where it may not be finite.
     *
     * @param landing holds the new value
     * @param change holds the new value less the old one, if the claim is about that too
     */
    public record Effect(Interval landing, Interval change, boolean ticks) {}

    /** The claim is linear in the step, so more spans would only refine a picture. */
    private static final int SPANS = 16;

    /** For the effect of a transition with hypotheses, or on a value that isn't linear. */
    private static final int CELLS = 64;

    private final DriftFact fact;
    private final List<Transition> transitions = new ArrayList<>();
    private final Premises known;

    /** By location, what earlier facts say of all the steps. */
    private final List<Region> given = new ArrayList<>();

    /** Derives the steps from the states that the fact and earlier ones allow. */
    public DriftRule(DriftFact fact, Premises known) throws UnmetObligation {
        this.fact = fact;
        this.known = known;
        UnmetObligation.unless(0 <= fact.last() && fact.last() < Long.MAX_VALUE, "a drift needs a last step");
        for (DriftFact.Drift drift : fact.drifts()) {
            known.requireState(Clause.of(Inequality.atMostZero(drift.value())));
            UnmetObligation.unless(
                    drift.rate().contains(0) && drift.upTo(fact.last()).isBounded(),
                    "a drift must be bounded, and its rate must hold zero");
            for (int location : drift.locations()) {
                known.requireLocation(location);
            }
        }
        for (int location = 0; location < known.system().locations().size(); location++) {
            given.add(known.throughout(location, new Horizon(0, fact.last())));
        }
        for (Branch branch : known.system().branches()) {
            known.spend(BRANCH);
            // A step that begins at the last one ends past it.
            long latest = fact.last() - (known.timeline().ticks(branch) ? 1 : 0);
            Region source = branch.isEntry() ? known.at(Branch.ENTRY) : claimed(branch.from(), latest);
            if (latest >= 0 && !source.isEmpty()) {
                transitions.addAll(known.transitions(branch, source.box(), fact.detail()));
            }
        }
    }

    public static List<Span> establish(DriftFact fact, Premises known) throws UnmetObligation {
        DriftRule rule = new DriftRule(fact, known);
        for (DriftFact.Drift drift : fact.drifts()) {
            for (Effect effect : rule.effects(drift)) {
                Interval allowed = effect.ticks ? drift.rate() : Interval.ZERO;
                UnmetObligation.unless(
                        (effect.landing.hi() <= drift.start().hi() || effect.change.hi() <= allowed.hi())
                                && (effect.landing.lo() >= drift.start().lo() || effect.change.lo() >= allowed.lo()),
                        drift.value().format(known.system()::name) + " may move faster than its rate");
            }
        }
        List<Span> spans = new ArrayList<>();
        long length = fact.last() / SPANS;
        for (long first = 0; first <= fact.last(); ) {
            long last = first + Math.min(length, fact.last() - first);
            Map<Integer, Region> regions = new HashMap<>();
            for (int location = 0; location < known.system().locations().size(); location++) {
                regions.put(location, rule.claimed(location, last));
            }
            spans.add(new Span(first, last, regions));
            first = last + 1;
        }
        return spans;
    }

    /** Holds the states at a location up to a step. */
    private Region claimed(int location, long step) {
        Box box = Box.entire(known.system().dimension());
        List<Polynomial> values = new ArrayList<>();
        List<Interval> ranges = new ArrayList<>();
        for (DriftFact.Drift drift : fact.drifts()) {
            if (!drift.locations().contains(location)) {
                continue;
            }
            List<Integer> read = drift.value().variables().asList();
            if (read.size() == 1 && drift.value().equals(Polynomial.variable(read.get(0)))) {
                box = box.with(read.get(0), drift.upTo(step));
            } else {
                values.add(drift.value());
                ranges.add(drift.upTo(step));
            }
        }
        Region earlier = given.get(location);
        return box.intersect(earlier.box())
                .filter(both -> !earlier.isEmpty())
                .map(both -> Region.of(both, values, ranges))
                .orElseGet(() -> Region.nowhere(known.system().dimension()));
    }

    /** One for each transition into the drift's locations. Together they cover every branch that a run takes there. */
    public List<Effect> effects(DriftFact.Drift drift) throws UnmetObligation {
        List<Effect> effects = new ArrayList<>();
        for (Transition transition : transitions) {
            known.spend(BRANCH);
            if (drift.locations().contains(transition.branch().to())) {
                effects.add(effect(drift, transition));
            }
        }
        return effects;
    }

    private Effect effect(DriftFact.Drift drift, Transition transition) {
        Branch branch = transition.branch();
        boolean ticks = known.timeline().ticks(branch);
        Set<Integer> read = drift.value().variables();
        if (!read.stream().allMatch(k -> transition.updates().get(k).isFinite())) {
            return new Effect(Interval.ENTIRE, Interval.ENTIRE, ticks);
        }
        // Each update's rounding error is one more variable.
        int errors = transition.domain().dimension();
        Box domain = Box.of(
                errors + transition.dimension(),
                k -> k < errors
                        ? transition.domain().side(k)
                        : Interval.symmetric(
                                transition.updates().get(k - errors).error()));
        Polynomial next = drift.value()
                .substitute(k -> transition.updates().get(k).value().plus(Polynomial.variable(errors + k)));
        Interval direct = drift.value().range(transition.image());
        Interval landing = range(next, domain, transition).intersect(direct).orElse(direct);
        if (!drift.locations().contains(branch.from()) || !domain.bounds(read)) {
            return new Effect(landing, Interval.ENTIRE, ticks);
        }
        return new Effect(
                landing,
                read.stream().allMatch(branch::keeps)
                        ? Interval.ZERO
                        : range(next.minus(drift.value()), domain, transition),
                ticks);
    }

    /** Where the hypotheses leave no point, any range will do. */
    private Interval range(Polynomial value, Box domain, Transition transition) {
        Interval plain = value.range(domain);
        if (!plain.isBounded()
                || (value.degree() <= 1 && transition.hypotheses().isEmpty())) {
            return plain;
        }
        Bisection cells = new Bisection(domain, transition.hypotheses(), CELLS, known.work());
        double lo = Math.max(plain.lo(), -cells.upperBound(value.negate(), Double.MIN_NORMAL));
        double hi = Math.min(plain.hi(), cells.upperBound(value, Double.MIN_NORMAL));
        return lo <= hi ? new Interval(lo, hi) : Interval.point(plain.midpoint());
    }
}
