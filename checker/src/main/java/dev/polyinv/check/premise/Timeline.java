package dev.polyinv.check.premise;

import static java.util.Objects.requireNonNull;

import dev.polyinv.model.Branch;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How steps are counted, and what has been proved of each. It never changes. */
public final class Timeline {
    private final Timing timing;

    /** By its first step, the regions of each span. A span ends where the next begins, and the first begins at 0. */
    private final NavigableMap<Long, Map<Integer, Region>> spans;

    private Timeline(Timing timing, NavigableMap<Long, Map<Integer, Region>> spans) {
        this.timing = timing;
        this.spans = spans;
    }

    public static Timeline blank(Timing timing) {
        return new Timeline(timing.over(Horizon.FOREVER), new TreeMap<>(Map.of(0L, Map.of())));
    }

    /** The heads, with the horizon of all steps. */
    public Timing timing() {
        return timing;
    }

    public boolean ticks(Branch branch) {
        return timing.ticks(branch.from());
    }

    /** Spans in order, which together cover just these steps. */
    public List<Span> spans(Horizon horizon) {
        List<Span> found = new ArrayList<>();
        spans.subMap(spans.floorKey(horizon.after()), true, horizon.within(), true)
                .forEach((first, regions) -> {
                    Long next = spans.higherKey(first);
                    found.add(new Span(
                            Math.max(first, horizon.after()),
                            next == null ? horizon.within() : Math.min(next - 1, horizon.within()),
                            regions));
                });
        return found;
    }

    public Timeline with(List<Span> proved, Premises known) throws UnmetObligation {
        NavigableMap<Long, Map<Integer, Region>> finer = new TreeMap<>(spans);
        for (Span span : proved) {
            UnmetObligation.unless(0 <= span.first() && span.first() <= span.last(), "a span has no steps");
            for (Map.Entry<Integer, Region> place : span.regions().entrySet()) {
                Region region = place.getValue().intersect(known.at(place.getKey()));
                UnmetObligation.unless(
                        region.isEmpty()
                                || region.clauses().stream()
                                        .map(Clause::variables)
                                        .allMatch(region.box()::bounds),
                        "a fact speaks of a variable that is not known to be finite");
            }
            cut(finer, span.first());
            if (span.last() < Long.MAX_VALUE) {
                cut(finer, span.last() + 1);
            }
            finer.subMap(span.first(), true, span.last(), true).replaceAll((first, old) -> {
                Map<Integer, Region> both = new HashMap<>(old);
                span.regions().forEach((location, region) -> both.merge(location, region, Region::intersect));
                return Map.copyOf(both);
            });
        }
        return new Timeline(timing, finer);
    }

    private static void cut(NavigableMap<Long, Map<Integer, Region>> spans, long step) {
        spans.put(step, requireNonNull(spans.floorEntry(step)).getValue());
    }
}
