package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Offers the checker polynomials that were found elsewhere, with no witnesses: it must show them by bisection. */
public final class GivenInvariant {
    /** How much wider than what simulation reached the box may have to be, to hold the sublevel set. */
    private static final List<Double> INFLATIONS = List.of(1.25, 2.0, 4.0);

    private GivenInvariant() {}

    /**
     * What is known, with the fact that each location's polynomial is at most zero and the bounds that follow from it.
     * Empty if the checker accepts that in none of the boxes.
     */
    public static Optional<Knowledge> establish(Task task, Knowledge known, List<Polynomial> polynomials) {
        Scope scope = new Scope(known.system().locations().stream()
                .<Set<Integer>>map(location -> Set.copyOf(location.live()))
                .toList());
        return INFLATIONS.stream()
                .flatMap(inflation ->
                        Geometry.of(task.seen(), known, scope, inflation, Double.POSITIVE_INFINITY).stream())
                .map(geometry -> Completion.tried(known, fact(geometry, polynomials)))
                .filter(checked -> checked.facts().size() > known.facts().size())
                .findFirst()
                .map(checked -> new Tightening(task, new Budget(task.work()))
                        .complete(checked, End.all(known.system().dimension())));
    }

    private static SublevelFact fact(Geometry geometry, List<Polynomial> polynomials) {
        List<Place> places = new ArrayList<>();
        geometry.boxes()
                .forEach((location, box) -> places.add(
                        new Place(location, box, geometry.landing(location), List.of(polynomials.get(location)))));
        return new SublevelFact(Geometry.DETAIL, places, List.of(), List.of());
    }
}
