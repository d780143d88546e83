package dev.polyinv.check.lure;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.LureFact.Schedule;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Induction on the length of a run: if the box and the operands' ranges hold at all earlier steps, then unrolling the last
 * steps shows that the run's last state is in the box, and then that each operand of its next step is in its range.
 */
public final class LureRule {
    /** More than underflow can lose in one step. */
    private static final double FLOOR = 0x1p-500;

    private final LureFact fact;
    private final Premises known;
    private final LureSystem system;

    private LureRule(LureFact fact, Premises known) throws UnmetObligation {
        this.fact = fact;
        this.known = known;
        this.system = new LureSystem(fact, known);
    }

    /** For each of the fact's locations, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(LureFact fact, Premises known) throws UnmetObligation {
        LureRule rule = new LureRule(fact, known);
        List<Integer> tracked = rule.system.tracked();
        UnmetObligation.unless(
                fact.schedules().size() == 2 * rule.system.claims().size(), "a claim doesn't have two schedules");
        Box box = fact.box();
        int claim = 0;
        for (int variable : tracked) {
            Interval range = rule.range(claim++);
            for (int location : fact.locations()) {
                Region proved = known.at(location);
                UnmetObligation.unless(
                        proved.isEmpty()
                                || fact.box()
                                        .side(variable)
                                        .beyond(proved.box().side(variable))
                                        .contains(range),
                        "the steps don't show that " + known.system().name(variable) + " stays in the box");
            }
            box = box.with(variable, range);
        }
        List<Interval> ranges = new ArrayList<>();
        while (ranges.size() < fact.forms().size()) {
            ranges.add(rule.range(claim++));
        }
        for (LureFact.Nonlinearity each : fact.nonlinearities()) {
            Interval plain = rule.system.claims().get(claim).range();
            UnmetObligation.unless(
                    each.range().beyond(plain).contains(rule.range(claim++)),
                    "the steps don't show that an operand stays in its range");
        }
        Map<Integer, Region> regions = new HashMap<>();
        for (int location : fact.locations()) {
            regions.put(location, Region.of(box, fact.forms(), ranges));
        }
        return regions;
    }

    /** A bounded range that holds the claim's number. */
    private Interval range(int claim) throws UnmetObligation {
        double hi = highest(claim, 1, fact.schedules().get(2 * claim));
        double lo = -highest(claim, -1, fact.schedules().get(2 * claim + 1));
        UnmetObligation.unless(lo <= hi && Double.isFinite(hi - lo), "unrolling the steps gives no range");
        return new Interval(lo, hi);
    }

    /**
     * At least the claim's number times the sign. After n steps back that is at most sum + weights · ε, for the
     * coordinates ε of the state there. A run either starts within the schedule's steps, or is in the box at their end.
     */
    private double highest(int claim, int sign, Schedule schedule) throws UnmetObligation {
        List<ConvexEnvelope> envelopes = system.envelopes();
        List<AffineRow> updates = system.updates();
        List<Interval> sides = system.sides();
        int width = envelopes.size();
        int rows = schedule.slopes().length() / Math.max(1, width);
        UnmetObligation.unless(schedule.steps() >= 1 && schedule.hold() >= 1 && rows >= 1, "a schedule has no step");
        double work = 100
                + (double) (updates.size() + width) * (40 + system.symbols())
                + 3.0 * envelopes.stream().mapToInt(ConvexEnvelope::size).sum()
                + 20.0 * system.starts().size() * sides.size();
        double[] weights = new double[system.symbols()];
        double sum = system.claims().get(claim).addTo(weights, sign);
        double highest = Double.NEGATIVE_INFINITY;
        for (int back = 0; ; back++) {
            known.spend(work);
            int row = Math.min(back / schedule.hold(), rows - 1);
            for (int j = (back == 0 ? system.envelopesBefore(claim) : width) - 1; j >= 0; j--) {
                sum = addUp(
                        sum,
                        envelopes.get(j).eliminate(weights, schedule.slopes().get(row * width + j)));
            }
            sum = addUp(addUp(sum, FLOOR), norm(weights, sides.size(), weights.length));
            if (back == schedule.steps()) {
                return Math.max(highest, addUp(sum, norm(weights, 0, sides.size())));
            }
            for (Box start : system.starts()) {
                highest = Math.max(highest, addUp(sum, highest(weights, start)));
            }
            double[] later = Arrays.copyOf(weights, sides.size());
            Arrays.fill(weights, 0);
            for (int k = 0; k < later.length; k++) {
                sum = addUp(
                        sum,
                        updates.get(k).addTo(weights, later[k] / sides.get(k).radius()));
            }
        }
    }

    /** At least the sum of some weights' sizes. It is infinite if one is NaN. */
    private static double norm(double[] weights, int from, int to) {
        double norm = 0;
        for (int k = from; k < to; k++) {
            norm = addUp(norm, Math.abs(weights[k]));
        }
        return norm;
    }

    private static double highest(double[] weights, Box start) {
        double sum = 0;
        for (int k = 0; k < start.dimension(); k++) {
            Interval side = start.side(k);
            sum = addUp(sum, Directed.multiplyUp(weights[k], weights[k] > 0 ? side.hi() : side.lo()));
        }
        return sum;
    }
}
