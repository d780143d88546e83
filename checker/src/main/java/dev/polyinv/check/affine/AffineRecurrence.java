package dev.polyinv.check.affine;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every step that a run can take from a state in which a fact's claims hold, as edges x′ = Ax + drive. */
public final class AffineRecurrence {
    /** Guards are linear as a rule, and then a few cells show what follows from them, to this share of a range. */
    private static final int FEW_CELLS = 100;

    private static final double PRECISION = 1e-6;

    /** Each edge has a square matrix of this order at most. */
    private static final int MAX_TRACKED = 512;

    /** Transitions with equal keys form one edge. */
    private record Key(int from, int to, boolean moves, List<Double> matrix) {}

    private final Premises known;
    private final Map<Integer, Region> claimed;
    private final Coordinates coordinates;
    private final List<Zonotope> boxes;
    private final List<Transition> strays = new ArrayList<>();
    private final ImmutableListMultimap<Integer, AffineEdge> edges;

    /** The fact needs to be well formed, but not true. */
    public AffineRecurrence(AffineFact fact, Premises known) throws UnmetObligation {
        this.known = known;
        Map<Integer, Place> places = places(fact, known);
        claimed = known.onlyAt(places, place -> new Region(place.box(), clauses(fact, place.location())));
        coordinates = new Coordinates(
                Maps.transformValues(places, Place::box), known.system().dimension());
        UnmetObligation.unless(
                coordinates.size() <= MAX_TRACKED, "more than " + MAX_TRACKED + " variables are tracked");
        boxes = IntStream.range(0, claimed.size())
                .mapToObj(location -> new Zonotope(coordinates.ranges(location), List.of(), 0))
                .toList();
        edges = group(expansions(fact), fact.averaged());
    }

    private static Map<Integer, Place> places(AffineFact fact, Premises known) throws UnmetObligation {
        Map<Integer, Place> places = known.byLocation(fact.places(), Place::location);
        for (Place place : fact.places()) {
            known.requireStateBox(place.box());
            UnmetObligation.unless(
                    place.box().sides().stream().allMatch(side -> side.isBounded() || side.equals(Interval.ENTIRE)),
                    "a side of a box has one infinite end");
        }
        for (Bound bound : fact.bounds()) {
            Place place = places.get(bound.location());
            UnmetObligation.unless(
                    place != null
                            && bound.form().degree() == 1
                            && place.box().bounds(bound.form().variables()),
                    "a bound is not on a linear form of tracked variables");
        }
        return places;
    }

    private static List<Clause> clauses(AffineFact fact, int location) {
        List<Clause> clauses = new ArrayList<>();
        for (Bound bound : fact.bounds()) {
            if (bound.location() == location && Double.isFinite(bound.range().lo())) {
                clauses.add(
                        Clause.of(Inequality.atLeast(bound.form(), bound.range().lo())));
            }
            if (bound.location() == location && Double.isFinite(bound.range().hi())) {
                clauses.add(
                        Clause.of(Inequality.atMost(bound.form(), bound.range().hi())));
            }
        }
        return clauses;
    }

    private List<UpdateExpansion> expansions(AffineFact fact) throws UnmetObligation {
        List<UpdateExpansion> expansions = new ArrayList<>();
        for (Branch branch : known.system().branches()) {
            known.requireTime();
            Region source = claimed(branch.from());
            if (source.isEmpty() || known.at(branch.to()).isEmpty()) {
                continue;
            }
            List<Polynomial> given = Stream.concat(
                            source.hypotheses().stream(), known.at(branch.from()).hypotheses().stream())
                    .toList();
            for (Transition transition : transitions(branch, source.box(), fact)) {
                if (isExcluded(transition, given)) {
                    continue;
                }
                if (claimed(branch.to()).isEmpty()) {
                    strays.add(transition);
                } else {
                    UpdateExpansion expansion = new UpdateExpansion(transition, coordinates, image(transition, fact));
                    known.spend(expansion.work());
                    expansions.add(expansion);
                }
            }
        }
        return expansions;
    }

    private List<Transition> transitions(Branch branch, Box states, AffineFact fact) {
        if (!fact.clampsAreRanges() || known.arithmetic() != Arithmetic.JVM) {
            return known.transitions(branch, states, fact.detail());
        }
        return known.sources(branch, states)
                .flatMap(box -> BranchBounds.of(branch, box, Arithmetic.JVM))
                .map(bounds -> known.transitions(Clamps.opened(branch, bounds), states, fact.detail()))
                .orElse(List.of());
    }

    /** Holds the state after the step. An integrator that stops while a clamp acts is bounded by the hypotheses alone. */
    private Box image(Transition transition, AffineFact fact) {
        Box plain = transition.image();
        if (!fact.clampsAreRanges() || transition.hypotheses().isEmpty()) {
            return plain;
        }
        Images images = new Images(transition, List.of(), FEW_CELLS, known.work());
        return Box.of(
                plain.dimension(),
                k -> coordinates.find(transition.branch().to(), k) >= 0
                                && plain.side(k).isBounded()
                        ? images.range(k, PRECISION * plain.side(k).width()).orElse(plain.side(k))
                        : plain.side(k));
    }

    /** True only if one of the transition's hypotheses is false wherever the given ones hold. */
    private boolean isExcluded(Transition transition, List<Polynomial> given) {
        Bisection states = new Bisection(transition.domain(), given, FEW_CELLS, known.work());
        return transition.hypotheses().stream().anyMatch(h -> states.shows(Clause.of(new Inequality(h, true))));
    }

    private ImmutableListMultimap<Integer, AffineEdge> group(List<UpdateExpansion> expansions, boolean averaged) {
        Map<Key, List<UpdateExpansion>> groups = new LinkedHashMap<>();
        for (UpdateExpansion expansion : expansions) {
            Branch branch = expansion.transition().branch();
            double[][] slopes = expansion.slopes();
            boolean moves = IntStream.range(0, coordinates.size())
                    .anyMatch(row -> AffineEdge.original(branch, coordinates, row) < 0
                            && Doubles.asList(slopes[row]).stream().anyMatch(slope -> slope != 0));
            List<Double> matrix = averaged && moves ? List.of() : Doubles.asList(Doubles.concat(slopes));
            groups.computeIfAbsent(new Key(branch.from(), branch.to(), moves, matrix), unused -> new ArrayList<>())
                    .add(expansion);
        }
        ImmutableListMultimap.Builder<Integer, AffineEdge> byTarget = ImmutableListMultimap.builder();
        groups.forEach((key, members) ->
                byTarget.put(key.to, new AffineEdge(members, UpdateExpansion.middle(members), coordinates)));
        return byTarget.build();
    }

    /** What the fact says of a location. For {@link Branch#ENTRY} it says nothing. */
    public Region claimed(int location) {
        return claimed.getOrDefault(location, known.at(Branch.ENTRY));
    }

    Map<Integer, Region> claims() {
        return claimed;
    }

    public Coordinates coordinates() {
        return coordinates;
    }

    public List<AffineEdge> into(int location) {
        return edges.get(location);
    }

    /** The transitions that may lead to a location that the fact doesn't list. They belong to no edge. */
    public List<Transition> strays() {
        return List.copyOf(strays);
    }

    Zonotope box(int location) {
        return boxes.get(location);
    }

    Premises known() {
        return known;
    }
}
