package dev.polyinv.analyzer.migrate;

import static com.google.common.base.Preconditions.checkArgument;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.cells.Partition;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Rewrites a partition into cells, whose cuts name coordinates and whose routes name branches. */
final class CellTranslation {
    private final Matching matching;
    private final Box root;
    private final List<Integer> sources;
    private final Iterator<Node> preorder;

    private CellTranslation(Matching matching, Box root, List<Integer> sources, List<Node> nodes) {
        this.matching = matching;
        this.root = root;
        this.sources = sources;
        this.preorder = nodes.iterator();
    }

    /** Empty if none of the variables that the cells follow is left. */
    static Optional<CellFact> of(CellFact fact, Matching matching, Knowledge old, Knowledge current)
            throws UnmetObligation {
        List<Integer> variables = matching.variablesFor(fact.variables());
        if (variables.isEmpty()) {
            return Optional.empty();
        }
        List<Integer> followed = variables.stream()
                .map(k -> fact.variables().indexOf(matching.variables().get(k)))
                .toList();
        UnaryOperator<Box> project =
                box -> new Box(followed.stream().map(box::side).toList());
        Map<Integer, Box> oldDomains = new HashMap<>();
        Map<Integer, Box> domains = new HashMap<>();
        for (Place place : fact.places()) {
            old.requireLocation(place.location());
            oldDomains.put(place.location(), place.domain());
            matching.locationsFor(place.location())
                    .forEach(location -> domains.put(location, project.apply(place.domain())));
        }
        Dynamics before = new Dynamics(old, fact.variables(), oldDomains);
        Dynamics now = new Dynamics(current, variables, domains);
        List<Place> places = new ArrayList<>();
        for (Place place : fact.places()) {
            List<Clause> clauses = matching.clauses(
                    place.clauses(),
                    Dynamics.embed(place.box(), fact.variables(), old.system().dimension()));
            matching.locationsFor(place.location())
                    .forEach(location -> places.add(new Place(
                            location,
                            project.apply(place.domain()),
                            project.apply(place.box()),
                            clauses,
                            nodes(place.cells(), matching, before, now, location))));
        }
        return Optional.of(new CellFact(variables, nodes(fact.starts(), matching, before, now, Branch.ENTRY), places));
    }

    private static List<Node> nodes(List<Node> nodes, Matching matching, Dynamics before, Dynamics now, int location) {
        int oldLocation =
                location == Branch.ENTRY ? location : matching.locations().get(location);
        List<Integer> sources = Matchings.byNameOrOrder(
                before.names(oldLocation, k -> "#" + k),
                now.names(location, k -> "#" + matching.variables().get(k)));
        List<Node> translated = new ArrayList<>();
        new CellTranslation(matching, before.root(oldLocation), sources, nodes).copyPart(translated, 0);
        return translated;
    }

    /** A cut of a coordinate that is gone gives way to its half that holds the middle. */
    private void copyPart(List<Node> out, int depth) {
        checkArgument(depth <= Partition.MAX_DEPTH);
        Node node = preorder.next();
        if (node.cut() < 0) {
            List<Leg> route = node.route().stream()
                    .map(leg -> new Leg(matching.branchesFor(leg.branches()), leg.steps()))
                    .toList();
            out.add(new Node(node.cut(), node.at(), route));
            return;
        }
        boolean kept = sources.contains(node.cut());
        boolean lower = root.side(node.cut()).midpoint() <= node.at();
        if (kept) {
            out.add(new Node(sources.indexOf(node.cut()), node.at(), List.of()));
        }
        copyPart(kept || lower ? out : new ArrayList<>(), depth + 1);
        copyPart(kept || !lower ? out : new ArrayList<>(), depth + 1);
    }
}
