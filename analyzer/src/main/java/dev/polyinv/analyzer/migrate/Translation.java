package dev.polyinv.analyzer.migrate;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rewrites facts for the current system, in order. */
final class Translation {
    /** What is known after some facts. They are checked only on demand, since most kinds are rewritten without. */
    private static final class Pending {
        private final List<Fact> unchecked = new ArrayList<>();
        private Knowledge known;

        Pending(Knowledge known) {
            this.known = known;
        }

        Knowledge known() throws UnmetObligation {
            known = known.withAll(unchecked);
            unchecked.clear();
            return known;
        }
    }

    private final Matching matching;
    private final Pending old;
    private final Pending current;

    Translation(Matching matching, Knowledge old, Knowledge current) {
        this.matching = matching;
        this.old = new Pending(old);
        this.current = new Pending(current);
    }

    /** What the checker makes of the facts so far. */
    Knowledge current() throws UnmetObligation {
        return current.known();
    }

    @CanIgnoreReturnValue
    List<Fact> translate(List<Fact> facts) throws UnmetObligation {
        List<Fact> all = new ArrayList<>();
        for (Fact fact : facts) {
            List<? extends Fact> translated = translate(fact);
            old.unchecked.add(fact);
            current.unchecked.addAll(translated);
            all.addAll(translated);
        }
        return all;
    }

    private List<? extends Fact> translate(Fact fact) throws UnmetObligation {
        if (fact instanceof BoxFact box) {
            return List.of(new BoxFact(box.detail(), places(box.places())));
        } else if (fact instanceof InductionFact induction) {
            return List.of(new InductionFact(induction.detail(), claims(induction.claims())));
        } else if (fact instanceof AffineFact affine) {
            return List.of(affine(affine));
        } else if (fact instanceof CellFact cells) {
            return CellTranslation.of(cells, matching, old.known(), current.known()).stream()
                    .toList();
        } else if (fact instanceof SublevelFact sublevel) {
            return List.of(new SosTranslation(matching).sublevel(sublevel, old.known(), current.known()));
        } else if (fact instanceof ConsequenceFact consequence) {
            return new SosTranslation(matching).consequences(consequence, current.known());
        } else if (fact instanceof RelationFact relations) {
            return List.of(relations(relations));
        } else if (fact instanceof HorizonFact horizon) {
            List<Integer> loop =
                    horizon.locations().stream().flatMap(matching::locationsFor).toList();
            return List.of(new HorizonFact(horizon.detail(), loop, horizon.steps()));
        } else if (fact instanceof ResidueFact residues) {
            return List.of(new ResidueFact(matching.variablesFor(residues.variables()), residues.steps()));
        } else if (fact instanceof SplitFact split) {
            return List.of(split(split));
        }
        // The other kinds go by position, so they carry over only where locations, variables and branches have stayed.
        return List.of(fact);
    }

    private List<BoxFact.Place> places(List<BoxFact.Place> places) {
        return places.stream()
                .flatMap(place -> matching.locationsFor(place.location())
                        .map(location -> new BoxFact.Place(location, matching.box(place.box()))))
                .toList();
    }

    private RelationFact relations(RelationFact fact) throws UnmetObligation {
        List<RelationFact.Place> places = new ArrayList<>();
        for (RelationFact.Place place : fact.places()) {
            Box box = old.known().at(place.location()).box();
            matching.locationsFor(place.location())
                    .forEach(location -> places.add(new RelationFact.Place(
                            location,
                            polynomials(place.equalities(), box),
                            polynomials(place.inequalities(), box),
                            multiples(place),
                            leads(place),
                            matching.clauses(place.consequences(), box))));
        }
        return new RelationFact(places);
    }

    private List<RelationFact.Multiple> multiples(RelationFact.Place place) {
        return place.multiples().stream()
                .flatMap(old -> matching.variablesFor(List.of(old.variable())).stream()
                        .map(variable -> new RelationFact.Multiple(variable, old.unit())))
                .toList();
    }

    private List<RelationFact.Lead> leads(RelationFact.Place place) {
        List<RelationFact.Lead> leads = new ArrayList<>();
        for (RelationFact.Lead lead : place.leads()) {
            List<Integer> pair = matching.variablesFor(List.of(lead.ahead(), lead.behind()));
            if (pair.size() == 2) {
                leads.add(new RelationFact.Lead(pair.get(0), pair.get(1), lead.range()));
            }
        }
        return leads;
    }

    private List<Polynomial> polynomials(List<Polynomial> relations, Box box) {
        return relations.stream()
                .filter(relation -> matching.keeps(relation.variables(), box))
                .map(relation -> matching.polynomial(relation, box))
                .toList();
    }

    private AffineFact affine(AffineFact fact) {
        Map<Integer, Box> boxes = new HashMap<>();
        fact.places().forEach(place -> boxes.put(place.location(), place.box()));
        List<AffineFact.Bound> bounds = new ArrayList<>();
        for (AffineFact.Bound bound : fact.bounds()) {
            Box box = boxes.get(bound.location());
            if (box != null && matching.keeps(bound.form().variables(), box)) {
                Polynomial form = matching.polynomial(bound.form(), box);
                matching.locationsFor(bound.location())
                        .forEach(location -> bounds.add(new AffineFact.Bound(location, form, bound.range())));
            }
        }
        return new AffineFact(fact.detail(), fact.averaged(), fact.steps(), places(fact.places()), bounds);
    }

    private SplitFact split(SplitFact fact) throws UnmetObligation {
        UnmetObligation.unless(Double.isFinite(fact.at()), "a split is not at a finite number");
        String input = entryInput(fact.input());
        return new SplitFact(
                input, fact.at(), side(fact, input, true), side(fact, input, false), claims(fact.claims()));
    }

    private List<SplitFact.Claim> claims(List<SplitFact.Claim> stored) {
        Box anywhere = Box.entire(matching.old().dimension());
        List<SplitFact.Claim> claims = new ArrayList<>();
        for (SplitFact.Claim claim : stored) {
            for (Clause clause : matching.clauses(List.of(claim.clause()), anywhere)) {
                matching.locationsFor(claim.location())
                        .forEach(location -> claims.add(new SplitFact.Claim(location, clause)));
            }
        }
        return claims;
    }

    private List<Fact> side(SplitFact fact, String input, boolean below) throws UnmetObligation {
        return new Translation(
                        matching,
                        old.known().restrictedTo(fact.input(), fact.at(), below),
                        current.known().restrictedTo(input, fact.at(), below))
                .translate(below ? fact.below() : fact.above());
    }

    private String entryInput(String name) {
        List<String> before = entryInputs(matching.old());
        List<String> now = entryInputs(matching.current());
        int position = Matchings.byNameOrOrder(before, now).indexOf(before.indexOf(name));
        return position == Matching.NONE ? name : now.get(position);
    }

    private static List<String> entryInputs(Pps system) {
        return system.from(Branch.ENTRY).stream()
                .flatMap(entry -> entry.inputs().stream())
                .map(Input::name)
                .distinct()
                .toList();
    }
}
