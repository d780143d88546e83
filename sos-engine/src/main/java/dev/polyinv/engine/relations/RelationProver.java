package dev.polyinv.engine.relations;

import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Hypotheses;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Guesses equalities and inequalities between variables, and keeps those that are inductive together. */
public final class RelationProver implements Prover {
    private static final int MAX_VARIABLES = 48;
    private static final int MAX_BRANCHES = 400;

    /** Each round carries a bound through one more computation. */
    private static final int TIGHTENING_ROUNDS = 4;

    /** Whether the system has a whole number that changes, and isn't too large. */
    public static boolean suits(Pps system) {
        return system.dimension() <= MAX_VARIABLES
                && system.branches().size() <= MAX_BRANCHES
                && IntStream.range(0, system.dimension())
                        .anyMatch(k -> system.variables().get(k).type().isWhole() && !system.isParameter(k));
    }

    /** Whether the property itself relates whole numbers. */
    public static boolean isCalledFor(Pps system, Property property) {
        return property.sites().stream()
                .flatMap(site -> site.condition().clauses().stream())
                .map(Clause::variables)
                .anyMatch(read -> read.size() > 1
                        && read.stream().allMatch(k -> system.variables().get(k).type().isWhole()));
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Knowledge best = known;
        try {
            if (suits(known.system())) {
                Fixpoint fixpoint = new Fixpoint(task, known);
                int round = 0;
                do {
                    // The bounds on a step aren't monotone, so tighter relations may not be inductive.
                    fixpoint.weaken();
                    best = known.with(new RelationFact(fixpoint.places().stream()
                            .map(place -> withConsequences(place, task.property(), known))
                            .toList()));
                } while (!task.isSettled(best) && round++ < TIGHTENING_ROUNDS && fixpoint.tighten());
            }
        } catch (Rejection rejection) {
            return Attempt.of(best, "");
        }
        return Attempt.of(best, "");
    }

    /** Adds the clauses of the property that follow, and bounds on its objective. */
    private static Place withConsequences(Place place, Property property, Knowledge known) {
        Hypotheses holding = RelationRule.at(known, place);
        List<Clause> consequences = new ArrayList<>();
        for (Property.Site site : property.sites()) {
            if (site.location() == place.location() && holding.box().bounds(site.finite())) {
                site.condition().clauses().stream().filter(holding::shows).forEach(consequences::add);
                for (Quantity.Piece piece : property.objective().map(Quantity::pieces).orElse(List.of())) {
                    Ceiling bound = holding.ceiling(piece.value(), Ceiling.NO_POINT);
                    if (bound.isFinite()) {
                        consequences.add(Clause.of(Inequality.atMostZero(piece.value().minus(Polynomial.constant(bound.value())))));
                    }
                }
            }
        }
        return new Place(place.location(), place.equalities(), place.inequalities(), consequences);
    }
}
