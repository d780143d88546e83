package dev.polyinv.check.sublevel;

import com.google.common.collect.Maps;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.positivity.Positivity;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Induction on the length of a run. An entry, or a step from {x ∈ B : p(x) ≤ 0}, lands in B′ and has p ≤ 0. No such
 * state lies on the slabs that cover B′ ∖ B, so it is in B.
 */
public final class SublevelRule {
    private final Premises known;
    private final Map<Integer, Place> places;
    private final Obligations obligations;

    private SublevelRule(Premises known, Map<Integer, Place> places, Obligations obligations) {
        this.known = known;
        this.places = places;
        this.obligations = obligations;
    }

    /** For each location, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(SublevelFact fact, Premises known) throws UnmetObligation {
        int dimension = known.system().dimension();
        UnmetObligation.unless(
                Set.copyOf(fact.noisy()).size() == fact.noisy().size()
                        && fact.noisy().stream().allMatch(k -> k >= 0 && k < dimension),
                "the noisy variables are not distinct state variables");
        Map<Integer, Place> places = known.byLocation(fact.places(), Place::location);
        for (Place place : fact.places()) {
            requireWellFormed(place, known);
        }
        SublevelRule rule = new SublevelRule(known, places, new Obligations(known, fact.witnesses()));
        List<NoisyTransition> steps =
                NoisyTransition.from(Maps.transformValues(places, Place::box), known, fact.detail(), fact.noisy());
        Map<Integer, Region> regions = new HashMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            regions.put(location, rule.regionAt(location, steps));
        }
        return regions;
    }

    private static void requireWellFormed(Place place, Premises known) throws UnmetObligation {
        known.requireStateBox(place.box());
        known.requireStateBox(place.landing());
        Box box = place.box();
        UnmetObligation.unless(place.landing().contains(box), "a landing box doesn't hold its box");
        for (int k = 0; k < box.dimension(); k++) {
            UnmetObligation.unless(
                    box.side(k).equals(Interval.ENTIRE)
                            || place.landing().side(k).isBounded(),
                    "a side is neither bounded nor entire");
        }
        for (Polynomial polynomial : place.polynomials()) {
            UnmetObligation.unless(polynomial.degree() <= Positivity.MAX_DEGREE, "a polynomial's degree is too high");
            UnmetObligation.unless(
                    box.bounds(polynomial.variables()), "a polynomial reads a variable that its box doesn't bound");
        }
    }

    /** A step that no state of its source's region can take needs nothing more. */
    private Region regionAt(int location, List<NoisyTransition> steps) throws UnmetObligation {
        Place place = places.get(location);
        List<NoisyTransition> arrivals = new ArrayList<>();
        for (NoisyTransition step :
                steps.stream().filter(each -> each.target() == location).toList()) {
            if (place == null || obligations.hasWitness(step.name())) {
                obligations.require(step.name(), before(step), Obligations.ABSURD);
            } else {
                arrivals.add(step);
            }
        }
        if (place == null) {
            return Region.nowhere(known.system().dimension());
        }
        for (NoisyTransition step : arrivals) {
            requireLanding(step, place);
        }
        for (int i = 0; i < place.polynomials().size(); i++) {
            requireKept(arrivals, place, i);
        }
        requireEmptySlabs(place);
        return new Region(
                place.box(),
                place.polynomials().stream()
                        .map(p -> Clause.of(Inequality.atMostZero(p)))
                        .toList());
    }

    /** T ± δ is in B′. A limit that is finite, and holds, also rules out NaN. */
    private void requireLanding(NoisyTransition step, Place place) throws UnmetObligation {
        for (End end : End.all(place.box().dimension())) {
            double limit = end.limit(place.landing());
            if (end.limit(known.at(place.location()).box()) <= limit
                    || end.limit(step.transition().image()) <= limit) {
                continue;
            }
            double error = requireFinite(step.error(end.variable()));
            obligations.require(
                    Obligations.lands(step, end),
                    before(step),
                    Inequality.atMost(end.outward().plus(error), limit),
                    step::value);
        }
    }

    /** p(T) + Σ δₖ·max|∂ₖp| ≤ 0. The rate λ is the witness's multiplier of the source's hypothesis −p ≥ 0. */
    private void requireKept(List<NoisyTransition> arrivals, Place place, int position) throws UnmetObligation {
        Polynomial polynomial = place.polynomials().get(position);
        if (isKnown(polynomial, known.at(place.location()))) {
            return;
        }
        MeanValueBound slopes = new MeanValueBound(polynomial, place.landing(), arrivals);
        for (NoisyTransition step : arrivals) {
            Polynomial excess = polynomial.plus(requireFinite(slopes.rise(step)));
            String cleared = Obligations.keepsCleared(step, position);
            if (obligations.hasWitness(cleared)) {
                obligations.require(
                        cleared,
                        before(step),
                        Inequality.atMostZero(CommonDenominator.homogenised(
                                excess, known.system().dimension())),
                        CommonDenominator.of(step, excess.variables())::argument);
            } else {
                obligations.require(
                        Obligations.keeps(step, position), before(step), Inequality.atMostZero(excess), step::value);
            }
        }
    }

    private static boolean isKnown(Polynomial polynomial, Region region) {
        Clause claim = Clause.of(Inequality.atMostZero(polynomial));
        return polynomial.range(region.box()).hi() <= 0
                || region.clauses().stream().anyMatch(clause -> clause.implies(claim));
    }

    private void requireEmptySlabs(Place place) throws UnmetObligation {
        for (End end : End.all(place.box().dimension())) {
            if (end.limit(place.landing()) > end.limit(place.box())) {
                obligations.require(
                        Obligations.slab(place.location(), end),
                        obligations.on(end.slab(place.box(), place.landing()), List.of(), hypotheses(place.location())),
                        Obligations.ABSURD);
            }
        }
    }

    private Positivity before(NoisyTransition step) {
        return obligations.on(step.domain(), step.transition().hypotheses(), hypotheses(step.source()));
    }

    /** The fact's own polynomials at a location, negated, and then what was known there before. */
    private List<Polynomial> hypotheses(int location) {
        List<Polynomial> hypotheses = new ArrayList<>();
        Place place = places.get(location);
        if (place != null) {
            place.polynomials().forEach(p -> hypotheses.add(p.negate()));
        }
        hypotheses.addAll(known.at(location).hypotheses());
        return hypotheses;
    }

    private static double requireFinite(double error) throws UnmetObligation {
        UnmetObligation.unless(Double.isFinite(error), "a step may give a value that is not finite");
        return error;
    }
}
