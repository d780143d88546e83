package dev.polyinv.check.relations;

import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Induction on the length of a run: every entry satisfies the relations, and every step from them does. */
public final class RelationRule {
    private static final Interval FINITE = Interval.symmetric(Double.MAX_VALUE);

    private RelationRule() {}

    public static Map<Integer, Region> establish(RelationFact fact, Knowledge known) throws Rejection {
        Pps system = known.system();
        Map<Integer, Place> places = known.byLocation(fact.places(), Place::location);
        Map<Integer, Hypotheses> sources = new HashMap<>();
        sources.put(Branch.ENTRY, at(known, Branch.ENTRY));
        for (Place place : fact.places()) {
            for (Polynomial relation : relations(place).toList()) {
                known.requireState(Clause.of(Inequality.atMostZero(relation)));
                Rejection.unless(Estimate.canMultiply(relation, Polynomial.ONE), "a relation is too large");
            }
            known.requireTime();
            sources.put(place.location(), at(known, place));
        }
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            Hypotheses source = sources.get(branch.from());
            if (source != null && !known.at(branch.from()).isEmpty() && !known.at(branch.to()).isEmpty()) {
                for (Step step : Execution.of(known, index, source)) {
                    Place target = places.get(branch.to());
                    if (target == null) {
                        throw new Rejection("a location with no relations may be reached");
                    }
                    requireLanding(step, target, known);
                }
            }
        }
        Map<Integer, Region> regions = known.onlyAt(Map.<Integer, Region>of(), region -> region);
        for (Place place : fact.places()) {
            regions.put(place.location(), conclude(place, known));
        }
        return regions;
    }

    private static void requireLanding(Step step, Place target, Knowledge known) throws Rejection {
        for (Polynomial zero : target.equalities()) {
            known.requireTime();
            if (step.remainderAfter(zero).filter(Polynomial.ZERO::equals).isEmpty()) {
                throw new Rejection("a step may break " + zero.format(known.system()::name) + " == 0");
            }
        }
        for (Polynomial excess : target.inequalities()) {
            known.requireTime();
            Polynomial varying = excess.minus(Polynomial.constant(excess.constantTerm()));
            Ceiling limit = Ceiling.of(excess.constantTerm().negate());
            if (!step.ceilingAfter(varying, limit).isAtMost(limit)) {
                throw new Rejection("a step may break " + excess.format(known.system()::name) + " <= 0");
            }
        }
    }

    private static Region conclude(Place place, Knowledge known) throws Rejection {
        Hypotheses holding = at(known, place);
        Box box = holding.box();
        for (Clause clause : place.consequences()) {
            known.requireState(clause);
            known.requireTime();
            Rejection.unless(
                    box.bounds(clause.variables()) && holding.shows(clause), "the relations don't imply a consequence");
        }
        return new Region(box, place.consequences());
    }

    /** The states in a location's known box. */
    public static Hypotheses at(Knowledge known, int location) {
        Hypotheses hypotheses = new Hypotheses();
        for (int k = 0; k < known.system().dimension(); k++) {
            hypotheses.symbol(known.system().variables().get(k).type(), known.at(location).box().side(k));
        }
        return hypotheses;
    }

    /** Those of them that satisfy the relations. */
    public static Hypotheses at(Knowledge known, Place place) {
        Hypotheses hypotheses = at(known, place.location());
        relations(place).flatMap(relation -> relation.variables().stream()).distinct().forEach(k -> hypotheses.limit(k, FINITE));
        place.equalities().forEach(hypotheses::assumeZero);
        place.inequalities().forEach(excess -> hypotheses.assumeNonNegative(excess.negate(), false));
        return hypotheses;
    }

    private static Stream<Polynomial> relations(Place place) {
        return Stream.of(place.equalities(), place.inequalities()).flatMap(List::stream);
    }
}
