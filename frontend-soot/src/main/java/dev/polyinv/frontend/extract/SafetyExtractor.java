package dev.polyinv.frontend.extract;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Streams;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Extraction.Safety;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.InterpretedBytecode;
import dev.polyinv.frontend.explore.Caveats;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.HazardSites;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.interpret.Unfollowed;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.system.Parts;
import dev.polyinv.frontend.system.Slice;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Timing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Cuts the graph of a safety claim into parts, each an ordinary system with an ordinary condition at its sites. */
final class SafetyExtractor {
    private final Explorer explorer;
    private final Workspace workspace;
    private final Graph graph;
    private final Goal goal;
    private final HazardSites sites;

    SafetyExtractor(Explorer explorer, Graph graph, Goal goal) {
        this.explorer = explorer;
        this.graph = graph;
        this.goal = goal;
        workspace = explorer.workspace();
        sites = explorer.hazardSites();
    }

    /** Empty if slicing has refined the precision, so that the graph must be explored again. */
    Optional<Safety> extract() {
        Map<Node, List<State>> demands = new LinkedHashMap<>();
        Map<Node, List<State>> beginning = new LinkedHashMap<>();
        for (Node node : graph.nodes()) {
            if (node.place().kind() == Node.Kind.HAZARD) {
                HazardSites.Demand demand = sites.at(node);
                (demand.spots().isEmpty() ? beginning : demands).put(node, List.of(demand.variable()));
            }
        }
        if (beginning.isEmpty() && demands.isEmpty()) {
            throw unreached();
        }
        List<Safety.Part> parts = new ArrayList<>();
        List<Safety.Open> open = new ArrayList<>();
        boolean isSettled = true;
        for (Map<Node, List<State>> part : Parts.of(graph, demands, workspace.budget())) {
            try {
                Optional<Slice> slice = Slice.of(workspace, graph, part);
                isSettled &= slice.isPresent();
                slice.ifPresent(cut -> parts.add(new Safety.Part(bind(cut), spots(part.keySet()))));
            } catch (Refusal e) {
                open.add(new Safety.Open(
                        spots(part.keySet()).values().stream()
                                .flatMap(List::stream)
                                .toList(),
                        Optional.of(Frontend.unsupported(e.reason()))));
            }
        }
        if (isSettled && parts.isEmpty()) {
            Map<Node, List<State>> anchor =
                    beginning.isEmpty() ? Map.of(graph.nodes().get(0), List.of()) : beginning;
            Slice.of(workspace, graph, anchor).ifPresent(cut -> parts.add(new Safety.Part(bind(cut), Map.of())));
        }
        if (!isSettled || parts.isEmpty()) {
            return Optional.empty();
        }
        Streams.concat(workspace.hazards().gaps().stream(), skippedConstructors(), ofTheJdk())
                .forEach(gap -> open.add(new Safety.Open(List.of(gap), Optional.empty())));
        List<Extracted> models = parts.stream().map(Safety.Part::model).toList();
        return Optional.of(new Safety(
                parts,
                open,
                models.get(0).assumptions(),
                Stream.concat(
                                models.stream().flatMap(model -> model.warnings().stream()),
                                beginning.isEmpty() ? Stream.of("No run gets past the constructor.") : Stream.empty())
                        .distinct()
                        .toList(),
                models.get(0).bytecode()));
    }

    private RuntimeException unreached() {
        Plan plan = explorer.plan();
        return plan.subject().assumptions().isEmpty()
                ? Obstacle.NEVER_REACHED
                        .at(plan.subject().line(), "no run gets to a call")
                        .refusal()
                : new Invalid(
                        "under these assumptions no run gets to a call: they contradict each other, or the code throws first.");
    }

    /** The operations of the JDK are checked only where other code calls for them. */
    private Stream<Spot> ofTheJdk() {
        return Stream.concat(
                        Stream.of(explorer.plan().type()),
                        explorer.plan().calls().stream().map(Method::owner))
                .filter(workspace.program()::isJdk)
                .limit(1)
                .map(type ->
                        new Spot(0, Optional.empty(), type, "the code is the JDK's own. Check a method that calls it"));
    }

    /** A loop method takes its receiver to be in any state if a constructor can't be followed. */
    private Stream<Spot> skippedConstructors() {
        boolean skips = graph.edges().stream().anyMatch(edge -> edge.start().orElse(null) instanceof Start.AnyState);
        return workspace.program().methodsOf(explorer.plan().type()).stream()
                .filter(method -> skips && method.isConstructor() && new Unfollowed(workspace).mayRunAny(method))
                .map(
                        method -> new Spot(
                                method.line(),
                                Optional.empty(),
                                method.label(),
                                "`" + method.label()
                                        + "` isn't followed. Move the body of the endless loop into a method, and check the class"));
    }

    private Map<String, List<Spot>> spots(Set<Node> nodes) {
        Map<String, List<Spot>> spots = new LinkedHashMap<>();
        nodes.forEach(node ->
                spots.put(node.place().name(), List.copyOf(sites.at(node).spots())));
        return spots;
    }

    private Extracted bind(Slice slice) {
        List<Property.Site> demands = new ArrayList<>();
        slice.sites().forEach((location, node) -> {
            if (node.place().kind() == Node.Kind.HAZARD) {
                HazardSites.Demand demand = sites.at(node);
                int variable = slice.variables().indexOf(demand.variable());
                demands.add(new Property.Site(
                        location,
                        ImmutableSortedSet.of(variable),
                        within(Polynomial.variable(variable), demand.allowed())));
            }
        });
        Caveats caveats = explorer.caveats(graph);
        return new Extracted(
                slice.system(),
                new Property(Property.Kind.HOLDS, demands, Optional.empty(), new Timing(goal.horizon(), slice.heads())),
                List.of(),
                caveats.assumptions(slice.variables()),
                caveats.warnings(slice.system()),
                Set.of(),
                new InterpretedBytecode(explorer, graph, goal, Set.of(), slice),
                slice.counted().map(this::bind));
    }

    private static Condition within(Polynomial value, Interval allowed) {
        Condition condition = Condition.TRUE;
        if (Double.isFinite(allowed.lo())) {
            condition = condition.and(Condition.of(Inequality.atMost(value.negate(), -allowed.lo())));
        }
        return Double.isFinite(allowed.hi())
                ? condition.and(Condition.of(Inequality.atMost(value, allowed.hi())))
                : condition;
    }
}
