package dev.polyinv.engine.time;

import dev.polyinv.certificate.DriftFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.time.DriftRule;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Bounds what moves by little at each step: first counters and sums, and then what an undamped loop nearly keeps. */
public final class DriftProver implements Prover {
    /** Each round carries the ranges one variable further, and lets the rounding errors catch up with them. */
    private static final int EXTRA_ROUNDS = 8;

    /** Added to a rate that had to grow, since the rounding errors will grow with the range. */
    private static final double MARGIN = 1e-6;

    /** A quadratic of more variables is of little use to bisection. */
    private static final int MAX_ENERGY_VARIABLES = 8;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Horizon horizon = task.property().horizon();
        if (!horizon.ends()) {
            return Attempt.of(known, "");
        }
        Knowledge best = add(
                task,
                known,
                IntStream.range(0, known.system().dimension())
                        .mapToObj(Polynomial::variable)
                        .toList());
        List<Polynomial> curved = Observables.asked(task).stream()
                .filter(value -> value.variables().size() > 1)
                .toList();
        for (List<Polynomial> values : List.of(curved, energies(task, best))) {
            if (!values.isEmpty() && !task.isSettled(best)) {
                Knowledge more = add(task, best, values);
                best = task.gap(more) < task.gap(best) ? more : best;
            }
        }
        return Attempt.of(best, "");
    }

    private static List<Polynomial> energies(Task task, Knowledge known) {
        return task.property().timing().heads().stream()
                .filter(head -> known.system().dimension() <= MAX_ENERGY_VARIABLES)
                .flatMap(head ->
                        LinearPart.all(
                                        known,
                                        head,
                                        known.throughout(head, task.property().horizon())
                                                .box())
                                .stream()
                                .limit(1))
                .flatMap(part -> part.energy().stream())
                .toList();
    }

    /** Starts with claims that say nothing, and raises each until every branch keeps it. One that runs away is dropped. */
    private static Knowledge add(Task task, Knowledge known, List<Polynomial> values) {
        long last = task.property().horizon().within();
        try {
            List<DriftFact.Drift> drifts = new ArrayList<>();
            for (Polynomial value : values) {
                seed(task, known, value).ifPresent(drifts::add);
            }
            for (int round = 0; !drifts.isEmpty(); round++) {
                DriftFact fact = new DriftFact(Detail.STANDARD, last, drifts);
                DriftRule rule = new DriftRule(fact, known);
                drifts = new ArrayList<>();
                for (DriftFact.Drift drift : fact.drifts()) {
                    DriftFact.Drift raised = raise(drift, rule.effects(drift), last);
                    boolean isLate = round >= Math.min(values.size(), EXTRA_ROUNDS) + EXTRA_ROUNDS;
                    if (raised.equals(drift) || (!isLate && raised.upTo(last).isBounded())) {
                        drifts.add(raised);
                    }
                }
                if (drifts.equals(fact.drifts())) {
                    return known.with(fact);
                }
            }
            return known;
        } catch (UnmetObligation rejection) {
            return known;
        }
    }

    /** The value is claimed where its variables exist, and starts as the branches that come there from elsewhere leave it. */
    private static Optional<DriftFact.Drift> seed(Task task, Knowledge known, Polynomial value) {
        Pps system = known.system();
        Horizon steps = new Horizon(0, task.property().horizon().within());
        List<Integer> locations = IntStream.range(0, system.locations().size())
                .filter(location -> system.locations().get(location).live().containsAll(value.variables()))
                .filter(location -> value.variables().size() == 1
                        || known.throughout(location, steps).box().bounds(value.variables()))
                .boxed()
                .toList();
        return system.branches().stream()
                .filter(branch -> locations.contains(branch.to()) && !locations.contains(branch.from()))
                .flatMap(branch -> {
                    Box near =
                            task.seen().modelled().boxes().getOrDefault(branch.from(), Box.entire(system.dimension()));
                    return known.transitions(branch, near, Detail.RANGES_ONLY).stream();
                })
                .map(transition -> value.range(transition.image()))
                .filter(Interval::isBounded)
                .findFirst()
                // A curved quantity's range on a box is too wide, so the first round finds it.
                .map(range -> new DriftFact.Drift(value, locations, Interval.point(range.midpoint()), Interval.ZERO));
    }

    /** Each end is kept either by the rate or by the start, whichever costs less. */
    private static DriftFact.Drift raise(DriftFact.Drift drift, List<DriftRule.Effect> effects, long last) {
        End upper = new End(drift.start().hi(), drift.rate().hi());
        End lower = new End(-drift.start().lo(), -drift.rate().lo());
        for (DriftRule.Effect effect : effects) {
            upper = upper.keeping(effect.landing().hi(), effect.change().hi(), effect.ticks(), last);
            lower = lower.keeping(-effect.landing().lo(), -effect.change().lo(), effect.ticks(), last);
        }
        return new DriftFact.Drift(
                drift.value(),
                drift.locations(),
                new Interval(-lower.start, upper.start),
                new Interval(-lower.rate, upper.rate));
    }

    /** The value is at most start + n rate. */
    private record End(double start, double rate) {
        End keeping(double landing, double change, boolean ticks, long last) {
            if (landing <= start || change <= (ticks ? rate : 0)) {
                return this;
            }
            // A sum lands one change past its range however wide that is, so only the rate can keep it.
            boolean accumulates = landing - start >= change * (1 - MARGIN) + rate * last * (1 - MARGIN) / 2
                    || change * last < landing - start;
            return ticks && accumulates
                    ? new End(start, change == Math.rint(change) ? change : change * (1 + MARGIN))
                    : new End(landing == Math.rint(landing) ? landing : landing + MARGIN * (landing - start), rate);
        }
    }
}
