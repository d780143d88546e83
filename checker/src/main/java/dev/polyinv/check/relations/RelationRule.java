package dev.polyinv.check.relations;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.RelationFact.Lead;
import dev.polyinv.certificate.RelationFact.Multiple;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Induction on the length of a run: every entry lands in a place, and so does every step from one. */
public final class RelationRule {
    /** The work of testing one relation after one step. */
    private static final long RELATION = 50 * Work.MICROSECOND;

    private static final Interval FINITE = Interval.symmetric(Double.MAX_VALUE);

    private final Premises known;
    private final Pps system;
    private final ListMultimap<Integer, Place> places;

    private RelationRule(RelationFact fact, Premises known) {
        this.known = known;
        system = known.system();
        places = Multimaps.index(fact.places(), Place::location);
    }

    /** For each location, a region that holds all of its places. */
    public static Map<Integer, Region> establish(RelationFact fact, Premises known) throws UnmetObligation {
        RelationRule rule = new RelationRule(fact, known);
        for (Place place : fact.places()) {
            rule.requireWellFormed(place);
        }
        rule.requireLandings(Branch.ENTRY, at(known, Branch.ENTRY));
        Map<Integer, Region> regions = new HashMap<>();
        for (Place place : fact.places()) {
            Hypotheses holding = at(known, place);
            rule.requireLandings(place.location(), holding);
            regions.merge(place.location(), rule.conclude(place, holding), RelationRule::hull);
        }
        return known.onlyAt(regions, region -> region);
    }

    private void requireWellFormed(Place place) throws UnmetObligation {
        known.requireLocation(place.location());
        for (Polynomial relation : relations(place).toList()) {
            known.requireState(Clause.of(Inequality.atMostZero(relation)));
            UnmetObligation.unless(Estimate.canMultiply(relation, Polynomial.ONE), "a relation is too large");
        }
        for (Multiple multiple : place.multiples()) {
            UnmetObligation.unless(
                    (!type(multiple.variable()).isWhole() || multiple.unit().isWhole())
                            && multiple.unit().signum() > 0,
                    "a unit isn't a positive value of its variable's kind");
        }
        for (Lead lead : place.leads()) {
            UnmetObligation.unless(
                    type(lead.ahead()) == type(lead.behind())
                            && type(lead.ahead()).isWhole()
                            && lead.range().isBounded(),
                    "a lead isn't a bounded difference of two ints or two longs");
        }
    }

    private NumberType type(int variable) throws UnmetObligation {
        UnmetObligation.unless(
                variable >= 0 && variable < system.dimension(), "a fact names a variable that doesn't exist");
        return system.variables().get(variable).type();
    }

    private void requireLandings(int location, Hypotheses source) throws UnmetObligation {
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            if (branch.from() == location
                    && !known.at(location).isEmpty()
                    && !known.at(branch.to()).isEmpty()) {
                for (SymbolicStep step : SymbolicExecution.of(known, index, source)) {
                    requireLanding(step, places.get(branch.to()));
                }
            }
        }
    }

    private void requireLanding(SymbolicStep step, List<Place> targets) throws UnmetObligation {
        Optional<String> fault = Optional.of("reach a location that has no relations");
        for (int k = 0; k < targets.size() && fault.isPresent(); k++) {
            fault = fault(step, targets.get(k));
        }
        if (fault.isPresent()) {
            throw new UnmetObligation("a step may " + fault.get());
        }
    }

    /** Empty only if the state after the step satisfies all the relations of the place. */
    private Optional<String> fault(SymbolicStep step, Place target) throws UnmetObligation {
        for (Polynomial zero : target.equalities()) {
            known.spend(RELATION);
            if (step.remainderAfter(zero).filter(Polynomial.ZERO::equals).isEmpty()) {
                return Optional.of("break " + zero.format(system::name) + " == 0");
            }
        }
        for (Multiple multiple : target.multiples()) {
            if (!step.givesMultiple(multiple.variable(), multiple.unit())) {
                return Optional.of("leave " + system.name(multiple.variable()) + " no multiple of " + multiple.unit());
            }
        }
        for (Lead lead : target.leads()) {
            Polynomial difference = step.leadAfter(lead.ahead(), lead.behind());
            if (!step.known().showsAtMost(difference, Ceiling.of(lead.range().hi()))
                    || !step.known()
                            .showsAtMost(
                                    difference.negate(),
                                    Ceiling.of(-lead.range().lo()))) {
                return Optional.of("take the lead of " + system.name(lead.ahead()) + " out of " + lead.range());
            }
        }
        for (Polynomial excess : target.inequalities()) {
            known.spend(RELATION);
            Ceiling limit = Ceiling.of(excess.constantTerm().negate());
            if (!step.ceilingAfter(Hypotheses.varying(excess), limit).isAtMost(limit)) {
                return Optional.of("break " + excess.format(system::name) + " <= 0");
            }
        }
        return Optional.empty();
    }

    private Region conclude(Place place, Hypotheses holding) throws UnmetObligation {
        Box box = Box.of(system.dimension(), holding.box()::side);
        for (Clause clause : place.consequences()) {
            known.requireState(clause);
            known.spend(RELATION);
            UnmetObligation.unless(
                    box.bounds(clause.variables()) && holding.shows(clause), "the relations don't imply a consequence");
        }
        return new Region(box, place.consequences());
    }

    private static Region hull(Region one, Region other) {
        return new Region(
                one.box().hull(other.box()),
                one.clauses().stream().filter(other.clauses()::contains).toList());
    }

    /** The states in a location's known box. */
    public static Hypotheses at(Premises known, int location) {
        Hypotheses hypotheses = new Hypotheses();
        for (int k = 0; k < known.system().dimension(); k++) {
            hypotheses.symbol(
                    known.system().variables().get(k).type(),
                    known.at(location).box().side(k));
        }
        return hypotheses;
    }

    /** Those of them that satisfy the relations. */
    public static Hypotheses at(Premises known, Place place) {
        Hypotheses hypotheses = at(known, place.location());
        relations(place).flatMap(relation -> relation.variables().stream()).forEach(k -> hypotheses.limit(k, FINITE));
        for (Multiple multiple : place.multiples()) {
            hypotheses.limit(multiple.variable(), FINITE);
            hypotheses.assumeMultiple(multiple.variable(), multiple.unit());
        }
        for (Lead lead : place.leads()) {
            hypotheses.assumeCongruent(
                    lead.ahead(), Polynomial.variable(lead.behind()).plus(hypotheses.symbol(true, lead.range())));
        }
        place.equalities().forEach(hypotheses::assumeZero);
        place.inequalities().forEach(excess -> hypotheses.assumeNonNegative(excess.negate(), false));
        return hypotheses;
    }

    private static Stream<Polynomial> relations(Place place) {
        return Stream.of(place.equalities(), place.inequalities()).flatMap(List::stream);
    }
}
