package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.affine.AffineEdge;
import dev.polyinv.check.affine.AffineRecurrence;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds ranges that imply themselves. Rounding errors and nonlinear terms are bounded on the claimed boxes, so each round
 * assumes the last round's ranges. A linear system needs two rounds.
 */
final class RangeFixpoint {
    /** Added to each range, as a share of its width, so that the next round's small changes fit in. */
    private static final double MARGIN = 3 * Survey.TOLERANCE;

    /** Ranges that hold are lowered for as long as they shrink by more than this share. */
    private static final double WORTH_A_ROUND = 5e-5;

    private static final int MAX_ROUNDS = 40;

    /** Growth that doesn't slow down for this many rounds won't stop. */
    private static final int MAX_STRIKES = 4;

    /** Slowing growth is extrapolated to its limit and this much beyond, by at most so many rounds' worth. */
    private static final double OVERSHOOT = 1.25;

    private static final double MAX_LEAP = 50;

    private final Knowledge known;
    private final Observation seen;
    private final Tracking plan;
    private final Claims claims;
    private Map<FormClaim, Double> lastGrowth = Map.of();
    private final Set<FormClaim> unforgetting = new HashSet<>();
    private int strikes;
    private boolean switching;

    RangeFixpoint(Knowledge known, Observation seen, Tracking plan) {
        this.known = known;
        this.seen = seen;
        this.plan = plan;
        this.claims = Seed.from(seen, known, plan);
    }

    /** Whether some location was found to be entered with several linear parts. */
    boolean isSwitching() {
        return switching;
    }

    /** A fact that the rule should accept. It has no bounds but those that decide guards. */
    AffineFact solve() throws UnmetObligation {
        Optional<AffineFact> best = Optional.empty();
        String failure = "";
        for (int round = 0; round < MAX_ROUNDS && strikes < MAX_STRIKES; round++) {
            Survey survey = new Survey(recurrence(), known);
            failure = Failure.growing(survey.radius());
            Map<FormClaim, Demand> demands = new LinkedHashMap<>();
            Set<FormClaim> begun = new HashSet<>();
            for (FormClaim claim : claims.ranges().keySet()) {
                addDemand(survey, claim, demands, begun);
            }
            if (demands.values().stream().allMatch(Demand::isMet)) {
                best = Optional.of(claims.fact(plan, known.system().dimension(), survey.steps()));
                if (demands.values().stream().allMatch(Demand::isTight)) {
                    break;
                }
                demands.forEach((claim, demand) -> claims.ranges().put(claim, demand.offer));
                lastGrowth = Map.of();
            } else {
                // A fitted function can get worse on a smaller box, and then the rounds go in circles.
                strikes += best.isPresent() ? 1 : 0;
                grow(demands);
            }
        }
        String reason = failure;
        return best.orElseThrow(() -> new UnmetObligation(reason));
    }

    /** The steps from the present claims, once these cover each location and guard and only finite variables. */
    private AffineRecurrence recurrence() throws UnmetObligation {
        while (true) {

            AffineRecurrence recurrence =
                    new AffineRecurrence(claims.fact(plan, known.system().dimension(), 0), known);
            for (Transition stray : recurrence.strays()) {
                claims.reach(stray.branch().to(), stray.image(), plan.variables());
            }
            List<Transition> transitions = claims.locations().stream()
                    .flatMap(location -> recurrence.into(location).stream())
                    .flatMap(edge -> edge.transitions().stream())
                    .toList();
            if (recurrence.strays().isEmpty() && !dropInfinite(transitions) && !addGuards(transitions)) {
                switching |= claims.locations().stream().anyMatch(location -> linearParts(recurrence, location) > 1);
                return recurrence;
            }
        }
    }

    private static long linearParts(AffineRecurrence recurrence, int location) {
        return recurrence.into(location).stream()
                .filter(edge -> !edge.isStart())
                .count();
    }

    private boolean dropInfinite(List<Transition> transitions) {
        int before = claims.ranges().size();
        for (Transition transition : transitions) {
            plan.variables().stream()
                    .filter(k -> !transition.updates().get(k).isFinite())
                    .forEach(k -> claims.drop(transition.branch().to(), k));
        }
        return claims.ranges().size() < before;
    }

    /** A linear guard may be false in every state that is reached, though it is true in a corner of the box. */
    private boolean addGuards(List<Transition> transitions) {
        int before = claims.ranges().size();
        for (Transition transition : transitions) {
            int from = transition.branch().from();
            for (Polynomial guard : transition.hypotheses()) {
                FormClaim.direction(from, guard, claims.tracked(from))
                        .filter(claim -> !claims.ranges().containsKey(claim))
                        .ifPresent(claim -> Seed.range(seen, claim, known.work())
                                .ifPresent(range -> claims.ranges().put(claim, range)));
            }
        }
        return claims.ranges().size() > before;
    }

    /**
     * What a claim must hold, given the present ones.
     *
     * @param offer the need, with a margin on each end that is not exact
     */
    private record Demand(Interval present, Interval need, Interval offer) {
        boolean isMet() {
            return present.contains(need);
        }

        boolean isTight() {
            return present.width() <= offer.width() * (1 + WORTH_A_ROUND);
        }

        double growth() {
            return present.hull(need).width() - present.width();
        }
    }

    /** It adds none if no run seems to reach the location. */
    private void addDemand(Survey survey, FormClaim claim, Map<FormClaim, Demand> demands, Set<FormClaim> begun)
            throws UnmetObligation {
        if (!begun.add(claim)) {
            return;
        }
        Interval present = claims.ranges().getOrDefault(claim, Interval.ENTIRE);
        Interval proved = claim.form().range(known.at(claim.location()).box());
        List<Interval> needs = new ArrayList<>();
        List<Interval> offers = new ArrayList<>();
        for (AffineEdge edge : survey.recurrence().into(claim.location())) {
            if (edge.from() == claim.location() && keeps(edge, claim)) {
                continue;
            }
            // The taps of a delay line share one unrolling, and grow in the same round.
            FormClaim original = claim.before(edge, survey.recurrence().coordinates());
            addDemand(survey, original, demands, begun);
            Demand copied = demands.get(original);
            if (copied != null) {
                copied.present.hull(copied.need).intersect(proved).ifPresent(needs::add);
                copied.offer.intersect(proved).ifPresent(offers::add);
                continue;
            }
            Interval image = edge.image(claim.form());
            Interval exact = edge.from() == Branch.ENTRY ? image : endsWithin(image, present);
            range(survey, claim, edge).ifPresent(range -> {
                range.intersect(image).flatMap(proved::intersect).ifPresent(needs::add);
                padded(range).intersect(exact).flatMap(proved::intersect).ifPresent(offers::add);
            });
        }
        needs.stream()
                .reduce(Interval::hull)
                .ifPresent(need -> demands.put(
                        claim,
                        new Demand(
                                present,
                                need,
                                offers.stream().reduce(Interval::hull).orElse(need))));
    }

    /** Where clamps are ranges, a variable that doesn't forget its past may still be bounded by one step's guards. */
    private Optional<Interval> range(Survey survey, FormClaim claim, AffineEdge edge) throws UnmetObligation {
        Optional<Interval> image = Optional.of(edge.image(claim.form())).filter(Interval::isBounded);
        if (unforgetting.contains(claim) && image.isPresent()) {
            return image;
        }
        try {
            return survey.range(claim, edge);
        } catch (UnmetObligation failure) {
            if (plan.detail().cases() > 1 || image.isEmpty()) {
                throw failure;
            }
            unforgetting.add(claim);
            return image;
        }
    }

    static Interval padded(Interval range) {
        return range.widen(MARGIN * range.width() + 4 * Math.ulp(range.magnitude()));
    }

    private static boolean keeps(AffineEdge edge, FormClaim claim) {
        return claim.isSide()
                && edge.transitions().stream().allMatch(t -> t.branch().keeps(claim.variable()));
    }

    /** An end of a one-step image that leaves the box says little: it would only creep outward, round after round. */
    private static Interval endsWithin(Interval image, Interval present) {
        return new Interval(
                image.lo() >= present.lo() ? image.lo() : Double.NEGATIVE_INFINITY,
                image.hi() <= present.hi() ? image.hi() : Double.POSITIVE_INFINITY);
    }

    /** Takes the offers, and where growth shrinks geometrically, leaps to its limit. */
    private void grow(Map<FormClaim, Demand> demands) {
        Map<FormClaim, Double> growth = new LinkedHashMap<>();
        double now = 0;
        double before = 0;
        for (Map.Entry<FormClaim, Demand> each : demands.entrySet()) {
            double width = Math.max(each.getValue().offer.width(), Double.MIN_NORMAL);
            growth.put(each.getKey(), each.getValue().growth());
            now += each.getValue().growth() / width;
            before += lastGrowth.getOrDefault(each.getKey(), 0.0) / width;
        }
        double ratio = before > 0 ? now / before : 0;
        double leap = ratio < 1 ? Math.min(MAX_LEAP, OVERSHOOT * ratio / (1 - ratio)) : 0;
        strikes += ratio < 1 ? 0 : 1;
        lastGrowth = leap > 0 ? Map.of() : growth;
        demands.forEach((claim, demand) -> claims.ranges().put(claim, leapt(demand, leap)));
    }

    private static Interval leapt(Demand demand, double leap) {
        Interval wider = new Interval(
                demand.offer.lo() - leap * Math.max(0, demand.present.lo() - demand.need.lo()),
                demand.offer.hi() + leap * Math.max(0, demand.need.hi() - demand.present.hi()));
        return Stream.of(wider, demand.offer)
                .filter(Interval::isBounded)
                .findFirst()
                .orElse(demand.present);
    }
}
