package dev.polyinv.check.cells;

import com.google.common.collect.Maps;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Induction on the length of a run. It begins in a cell of the starts. While it is in a piece that is pushed on, its next
 * state is in one of that piece's images; when that image lands, it is in a cell again. Every image satisfies the claims.
 */
public final class CellRule {
    public static final int MAX_VARIABLES = 64;

    private record Target(Box box, List<PreparedClause> requirements, Partition partition) {}

    private final Premises known;
    private final Dynamics dynamics;
    private final Map<Integer, Target> targets = new HashMap<>();

    private CellRule(CellFact fact, Map<Integer, Place> places, Premises known) throws UnmetObligation {
        this.known = known;
        this.dynamics = new Dynamics(known, fact.variables(), Maps.transformValues(places, Place::domain));
        for (Place place : fact.places()) {
            List<PreparedClause> requirements = place.clauses().stream()
                    .map(clause -> new PreparedClause(clause, fact.variables()))
                    .toList();
            Partition partition = new Partition(dynamics.root(place.location()), place.cells());
            targets.put(place.location(), new Target(place.box(), requirements, partition));
        }
    }

    /** For each location, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(CellFact fact, Premises known) throws UnmetObligation {
        requireWellFormed(fact, known);
        Map<Integer, Place> places = known.byLocation(fact.places(), Place::location);
        CellRule rule = new CellRule(fact, places, known);
        Partition starts = new Partition(rule.dynamics.root(Branch.ENTRY), fact.starts());
        UnmetObligation.unless(!starts.hasGap(), "the cells leave out some of the starts");
        rule.pushAll(Branch.ENTRY, starts);
        for (Map.Entry<Integer, Target> target : rule.targets.entrySet()) {
            rule.pushAll(target.getKey(), target.getValue().partition);
        }
        int dimension = known.system().dimension();
        return known.onlyAt(
                places, place -> new Region(Dynamics.embed(place.box(), fact.variables(), dimension), place.clauses()));
    }

    private static void requireWellFormed(CellFact fact, Premises known) throws UnmetObligation {
        List<Integer> variables = fact.variables();
        UnmetObligation.unless(
                !variables.isEmpty()
                        && variables.size() <= MAX_VARIABLES
                        && Set.copyOf(variables).size() == variables.size()
                        && variables.stream()
                                .allMatch(k -> k >= 0 && k < known.system().dimension()),
                "the cells must follow from 1 to " + MAX_VARIABLES + " different state variables");
        for (Place place : fact.places()) {
            UnmetObligation.unless(
                    place.domain().dimension() == variables.size()
                            && place.box().dimension() == variables.size()
                            && place.domain().isBounded()
                            && place.domain().contains(place.box()),
                    "a domain is not a bounded box of the followed variables that holds the claimed box");
            UnmetObligation.unless(
                    place.clauses().stream().allMatch(clause -> variables.containsAll(clause.variables())),
                    "a clause reads a variable that is not followed");
        }
    }

    private void pushAll(int location, Partition partition) throws UnmetObligation {
        for (Partition.Cell cell : partition.cells()) {
            known.spend(2 * dynamics.cost(location, cell.box().dimension()));
            List<Image> images = dynamics.first(location, cell.box());
            for (Leg leg : cell.route()) {
                for (int step = 0; step < leg.steps() && !images.isEmpty(); step++) {
                    images = pushOn(settle(images, leg.branches()));
                }
            }
            settle(images, List.of());
        }
    }

    /** Shows the claims on every image, lands those of other branches, and gives the rest. */
    private List<Piece> settle(List<Image> images, List<Integer> branches) throws UnmetObligation {
        List<Piece> flying = new ArrayList<>();
        for (Image image : images) {
            Piece piece = image.piece();
            Target target = targets.get(piece.location());
            if (target == null) {
                throw new UnmetObligation("a location with no box may be reached");
            }
            UnmetObligation.unless(target.box.contains(piece.hull()), "a cell may leave the box");
            for (PreparedClause requirement : target.requirements) {
                UnmetObligation.unless(requirement.holdsOn(piece), "a cell may break a clause");
            }
            if (branches.contains(image.branch())) {
                flying.add(piece);
            } else {
                UnmetObligation.unless(target.partition.covers(piece, known), "a cell may land outside the cells");
            }
        }
        return flying;
    }

    private List<Image> pushOn(List<Piece> pieces) throws UnmetObligation {
        if (pieces.isEmpty()) {
            return List.of();
        }
        int location = pieces.get(0).location();
        for (Piece piece : pieces) {
            UnmetObligation.unless(piece.location() == location, "a route joins branches to different locations");
        }
        Piece joined = Piece.join(pieces);
        known.spend(dynamics.cost(location, joined.symbols().count()));
        return dynamics.next(joined);
    }
}
