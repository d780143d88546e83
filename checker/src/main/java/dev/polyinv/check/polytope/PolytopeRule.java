package dev.polyinv.check.polytope;

import com.google.common.collect.Maps;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.certificate.PolytopeFact.Face;
import dev.polyinv.certificate.PolytopeFact.Place;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Induction on the length of a run. Its state is in one of the polytopes, so the next is in the post-image of those, which
 * lies in the next stage's domain, behind each of its faces, and satisfies the claims.
 */
public final class PolytopeRule {
    public static final int MAX_VARIABLES = 16;

    private final Premises known;
    private final PostImage image;

    private PolytopeRule(Premises known, PostImage image) {
        this.known = known;
        this.image = image;
    }

    /** For each location, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(PolytopeFact fact, Premises known) throws UnmetObligation {
        requireWellFormed(fact, known);
        Map<Integer, Place> places = known.byLocation(fact.places(), Place::location);
        List<Integer> variables = fact.variables();
        PostImage image = PostImage.of(known, variables, fact.settings(), Maps.transformValues(places, Place::stages));
        PolytopeRule rule = new PolytopeRule(known, image);
        for (Polytope target : image.polytopes()) {
            rule.requireInside(target, Objects.requireNonNull(places.get(target.location())), variables);
        }
        int dimension = known.system().dimension();
        return known.onlyAt(
                places, place -> new Region(Dynamics.embed(place.box(), variables, dimension), place.clauses()));
    }

    private static void requireWellFormed(PolytopeFact fact, Premises known) throws UnmetObligation {
        List<Integer> variables = fact.variables();
        int count = variables.size();
        List<Integer> named = Stream.concat(
                        variables.stream(), fact.settings().stream().flatMap(List::stream))
                .toList();
        UnmetObligation.unless(
                count > 0 && count <= MAX_VARIABLES,
                "the polytopes must follow from 1 to " + MAX_VARIABLES + " variables");
        UnmetObligation.unless(
                Set.copyOf(named).size() == named.size()
                        && named.stream()
                                .allMatch(k -> k >= 0 && k < known.system().dimension()),
                "the followed variables and the settings must be different state variables");
        for (Place place : fact.places()) {
            UnmetObligation.unless(!place.stages().isEmpty(), "a place has no stage");
            UnmetObligation.unless(
                    Stream.concat(
                                    Stream.of(place.box()),
                                    place.stages().stream().map(Stage::domain))
                            .allMatch(box -> box.dimension() == count && box.isBounded()),
                    "a box or a domain is not a bounded box of the followed variables");
            UnmetObligation.unless(
                    place.stages().stream()
                            .flatMap(stage -> stage.faces().stream())
                            .allMatch(face -> isFinite(face, count)),
                    "a face is not a finite inequality in the followed variables");
            UnmetObligation.unless(
                    place.clauses().stream()
                            .allMatch(clause ->
                                    !clause.alternatives().isEmpty() && variables.containsAll(clause.variables())),
                    "a clause is empty, or reads a variable that is not followed");
        }
    }

    private static boolean isFinite(Face face, int dimension) {
        return face.normal().size() == dimension
                && face.normal().stream().allMatch(Double::isFinite)
                && Double.isFinite(face.limit());
    }

    /** Shows that each step that belongs in the polytope ends in it, with finite values that satisfy the place's claims. */
    private void requireInside(Polytope target, Place place, List<Integer> variables) throws UnmetObligation {
        for (Box box : List.of(target.domain(), place.box())) {
            for (Halfspace side : Halfspace.sides(box)) {
                require(target, side, side.limit(), "a step may leave a box");
            }
        }
        for (Halfspace face : target.faces()) {
            require(target, face, face.limit(), "a step may cross a face");
        }
        for (Clause clause : place.clauses()) {
            require(
                    target,
                    StateFunction.excess(clause, variables),
                    StateFunction.allowedExcess(clause),
                    "a step may break a clause");
        }
    }

    private void require(Polytope target, StateFunction function, double limit, String otherwise)
            throws UnmetObligation {
        known.spend(0);
        PostImage.Precision enough =
                (bound, looseness) -> bound <= limit || known.work().isExhausted();
        double highest = image.maximum(target, function, enough).bound();
        UnmetObligation.unless(highest <= limit, otherwise);
    }
}
