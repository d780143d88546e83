package dev.polyinv.frontend.explore;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.heap.Statics;
import dev.polyinv.frontend.machine.Obligation;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Turns the obligations of one pass into sites of its graph: a dead end for each operation, which holds one value. */
public final class HazardSites {
    /** At a site, this variable must be finite and in this range. Otherwise a run may fail at one of the spots. */
    public record Demand(Term.State variable, Interval allowed, Set<Spot> spots) {}

    private record Key(Spot spot, NumberType type, Interval allowed) {}

    /** A site that demands nothing. It shows that the code is run, and stands in where there is no other. */
    private static final Key BEGINNING =
            new Key(new Spot(0, Optional.empty(), "", "the code starts"), NumberType.INT, Interval.ZERO);

    private final GraphBuilder graph;
    private final Statics statics;
    private final Map<Key, Place> places = new HashMap<>();
    private final Map<Place, Key> keys = new HashMap<>();
    private final SetMultimap<Place, Spot> spots = LinkedHashMultimap.create();
    private final Map<String, Integer> named = new HashMap<>();

    HazardSites(GraphBuilder graph, Statics statics) {
        this.graph = graph;
        this.statics = statics;
    }

    void add(Obligation obligation) {
        List<Spot> covered = obligation.risks().stream().map(Risk::spot).toList();
        Key key = new Key(covered.get(0), obligation.value().type(), obligation.allowed());
        spots.putAll(arrive(key, obligation.path(), obligation.value()), covered);
    }

    void addBeginning(Path path) {
        arrive(BEGINNING, path, Term.of(0));
    }

    @CanIgnoreReturnValue
    private Place arrive(Key key, Path path, Term value) {
        Place place = places.computeIfAbsent(key, unused -> {
            String name = key.equals(BEGINNING) ? key.spot.text() : key.spot.operation();
            int count = named.merge(name, 1, Integer::sum);
            return new Place(Kind.HAZARD, name + (count > 1 ? " (" + count + ")" : ""), key.spot.line(), true);
        });
        keys.put(place, key);
        graph.arrive(
                statics.blank(path),
                place,
                new Interest("", Map.of(variable(key).name(), value), Set.of(), Set.of()));
        return place;
    }

    private static Term.State variable(Key key) {
        return new Term.State("(checked " + key.type + ")", key.type);
    }

    /** The beginning has no spots. */
    public Demand at(Node site) {
        Key key = Objects.requireNonNull(keys.get(site.place()));
        return new Demand(variable(key), key.allowed, spots.get(site.place()));
    }
}
