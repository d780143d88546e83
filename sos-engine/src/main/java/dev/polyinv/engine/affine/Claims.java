package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A fact in the making: the locations that seem to be reached, and a bounded range for each claim. */
final class Claims {
    private static final double OPENING = 1e-4;

    private final Set<Integer> locations = new TreeSet<>();
    private final Map<FormClaim, Interval> ranges = new LinkedHashMap<>();

    Set<Integer> locations() {
        return locations;
    }

    Map<FormClaim, Interval> ranges() {
        return ranges;
    }

    /** Lists a location, and makes its box hold these variables' bounded sides. */
    void reach(int location, Box box, Set<Integer> variables) {
        locations.add(location);
        for (int k : variables) {
            if (box.side(k).isBounded()) {
                ranges.merge(FormClaim.side(location, k), opened(box.side(k)), Interval::hull);
            }
        }
    }

    /** A variable with one value would drop out of the linear part, before it is known to have no other. */
    private static Interval opened(Interval side) {
        return side.isPoint() ? side.widen(OPENING * Math.max(1, side.magnitude())) : side;
    }

    Set<Integer> tracked(int location) {
        Set<Integer> tracked = new TreeSet<>();
        ranges.keySet().stream()
                .filter(claim -> claim.location() == location && claim.isSide())
                .forEach(claim -> tracked.add(claim.variable()));
        return tracked;
    }

    /** Stops tracking a variable at a location. */
    void drop(int location, int variable) {
        ranges.keySet()
                .removeIf(claim ->
                        claim.location() == location && claim.form().variables().contains(variable));
    }

    AffineFact fact(Tracking plan, int dimension, int steps) {
        Map<Integer, Box> boxes = new TreeMap<>();
        locations.forEach(location -> boxes.put(location, Box.entire(dimension)));
        List<Bound> bounds = new ArrayList<>();
        ranges.forEach((claim, range) -> {
            if (claim.isSide()) {
                boxes.computeIfPresent(claim.location(), (unused, box) -> box.with(claim.variable(), range));
            } else {
                bounds.add(new Bound(claim.location(), claim.form(), range));
            }
        });
        List<Place> places = boxes.entrySet().stream()
                .map(each -> new Place(each.getKey(), each.getValue()))
                .toList();
        return new AffineFact(plan.detail(), plan.averaged(), steps, places, bounds);
    }
}
