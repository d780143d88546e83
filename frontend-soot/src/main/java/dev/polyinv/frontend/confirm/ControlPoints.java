package dev.polyinv.frontend.confirm;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Ranges;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.model.Enclosure;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The graph as a concrete run sees it, which knows only where control stands: at a loop head, or between calls. */
final class ControlPoints {
    private final ListMultimap<Optional<Site>, Edge> leaving = ArrayListMultimap.create();
    private final Set<Site> heads = new HashSet<>();
    private final Map<String, Enclosure> ranges = new HashMap<>();
    private final Map<List<Optional<Site>>, Optional<Edge>> ways = new HashMap<>();

    ControlPoints(Graph graph) {
        graph.nodes().forEach(node -> node.head().ifPresent(heads::add));
        graph.edges().stream()
                .sorted(Comparator.comparing(ControlPoints::supposes))
                .forEach(edge -> {
                    edge.from()
                            .filter(from -> !edge.to().place().kind().isDeadEnd())
                            .ifPresent(from -> leaving.put(from.head(), edge));
                    edge.path()
                            .inputs()
                            .forEach(input -> ranges.merge(
                                    Given.placeOf(input.name()),
                                    edge.path().ranges().of(input),
                                    Ranges::hull));
                });
    }

    /** Whether an edge rests on an exception, on aliasing or on another condition that no caller can simply set. */
    static boolean supposes(Edge edge) {
        return edge.path().tests().keySet().stream()
                .anyMatch(test ->
                        test.left() instanceof Input input && input.reason().isPresent());
    }

    /** The way that an edge goes at a test of a value which isn't modelled, if it has one at this line. */
    static Optional<Boolean> outcome(Edge edge, int line) {
        return edge.path().tests().entrySet().stream()
                .filter(test -> test.getValue().line() == line
                        && test.getKey().parts().stream()
                                .anyMatch(part -> part instanceof Input input && input.source() == Source.UNMODELLED))
                .map(test -> test.getValue().holds())
                .findFirst();
    }

    /** The graph's name for an input, which may have {@code []} in place of an index. */
    String knownAs(String stem) {
        return ranges.containsKey(stem) || stem.indexOf('[') < 0
                ? stem
                : ranges.keySet().stream()
                        .filter(general -> Outside.covers(general, stem))
                        .min(Comparator.naturalOrder())
                        .orElse(stem);
    }

    boolean isHead(Site site) {
        return heads.contains(site);
    }

    List<Edge> leaving(Optional<Site> place) {
        return leaving.get(place);
    }

    /** The values that an input has on any edge. Empty if only a concrete run asks for it. */
    Optional<Enclosure> range(String name) {
        return Optional.ofNullable(ranges.get(Given.placeOf(name)));
    }

    /** The first edge of a shortest way to another place. */
    Optional<Edge> toward(Optional<Site> from, Optional<Site> goal) {
        return ways.computeIfAbsent(List.of(from, goal), key -> {
            Map<Optional<Site>, Edge> firstEdges = new HashMap<>();
            Deque<Optional<Site>> pending = new ArrayDeque<>(List.of(from));
            while (!pending.isEmpty() && !firstEdges.containsKey(goal)) {
                Optional<Site> place = pending.remove();
                for (Edge edge : leaving.get(place)) {
                    Optional<Site> next = edge.to().head();
                    if (!next.equals(from)
                            && firstEdges.putIfAbsent(next, firstEdges.getOrDefault(place, edge)) == null) {
                        pending.add(next);
                    }
                }
            }
            return Optional.ofNullable(firstEdges.get(goal));
        });
    }
}
