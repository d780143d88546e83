package dev.polyinv.engine.relations;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Hypotheses;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.check.relations.SymbolicExecution;
import dev.polyinv.check.relations.SymbolicStep;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Starts from all that holds on some runs, and weakens it until no step breaks it. Then it tightens what is left. */
final class RelationFixpoint {
    /** A search that needs more rarely ends in a proof. */
    private static final long MAX_WORK = 4 * Work.SECOND;

    /** The work of testing one relation against one case of a branch. */
    private static final long RELATION = 50 * Work.MICROSECOND;

    private static final int MAX_DEGREE = 8;

    /** A case of a branch, from the states that satisfy the relations at its source. */
    private record Edge(PartitionNode from, PartitionNode to, Branch branch, SymbolicStep step) {}

    private final Task task;
    private final Knowledge known;
    private final Pps system;
    private final Templates templates;
    private final TracePartition partition;
    private final Map<PartitionNode, CandidateRelations> candidates = new TreeMap<>();

    /** From each node whose relations haven't changed since. */
    private final Map<PartitionNode, List<Edge>> edges = new TreeMap<>();

    private final Work work;

    RelationFixpoint(Task task, Knowledge known, Templates templates, TracePartition partition) {
        this.task = task;
        this.work = task.work().atMost(MAX_WORK);
        this.known = known;
        this.templates = templates;
        this.partition = partition;
        system = known.system();
        SmallRuns.of(known, partition).forEach(this::guess);
    }

    private void guess(PartitionNode node, Set<ImmutableDoubleArray> states) {
        int location = node.location();
        Map<Integer, Rational> units = new TreeMap<>();
        live(location).forEach(k -> unit(k, states).ifPresent(unit -> units.put(k, unit)));
        List<Polynomial> wanted = templates.equalitiesAt(location);
        int degree = wanted.stream().mapToInt(Polynomial::degree).reduce(3, Math::max);
        List<Polynomial> equalities =
                new ArrayList<>(NullSpace.of(states, List.copyOf(units.keySet()), Math.min(MAX_DEGREE, degree)));
        equalities.addAll(wanted);
        List<double[]> points = Stream.concat(
                        states.stream(),
                        task.seen().samples().getOrDefault(location, List.of()).stream()
                                .filter(sample -> partition.equals(TracePartition.NONE)))
                .map(ImmutableDoubleArray::toArray)
                .toList();
        candidates.put(
                node,
                new CandidateRelations(location, templates, equalities, units, template -> greatest(template, points)));
    }

    /** The greatest common divisor of a variable's values, unless they have many digits after the point. */
    private static Optional<Rational> unit(int variable, Set<ImmutableDoubleArray> states) {
        double finest = CandidateRelations.FINEST_UNIT.approximate();
        long common = 0;
        for (ImmutableDoubleArray state : states) {
            double count = Math.abs(state.get(variable) / finest);
            if (count != Math.rint(count) || !Double.isFinite(count)) {
                return Optional.empty();
            }
            common = LongMath.gcd(common, (long) (count < Long.MAX_VALUE ? count : 1 / finest));
        }
        return Optional.of(
                common == 0
                        ? CandidateRelations.COARSEST_UNIT
                        : CandidateRelations.FINEST_UNIT.times(Rational.of(common, 1)));
    }

    private static Ceiling greatest(Template template, List<double[]> points) {
        ApproximatePolynomial quick = template.polynomial().approximate();
        double[] best = Collections.max(points, Comparator.comparingDouble(quick::valueAt));
        if (template instanceof Template.Wrapped) {
            // A sample may have wrapped around, and the steps will raise the bound.
            return Ceiling.of(template.polynomial().valueAt(points.get(0)));
        }
        return Double.isFinite(quick.valueAt(best))
                ? Ceiling.of(template.polynomial().valueAt(best))
                : Ceiling.NONE;
    }

    void weaken() throws UnmetObligation {
        Set<PartitionNode> stale = new LinkedHashSet<>(List.of(PartitionNode.ENTRY));
        stale.addAll(candidates.keySet());
        while (!stale.isEmpty()) {
            PartitionNode source = stale.iterator().next();
            stale.remove(source);
            for (Edge edge : edgesFrom(source)) {
                boolean first = !candidates.containsKey(edge.to);
                CandidateRelations target =
                        candidates.computeIfAbsent(edge.to, node -> unseen(node.location(), source));
                spend(target.templates().size() + target.equalities().size());
                if (target.cover(edge.step) || first) {
                    stale.add(edge.to);
                    edges.remove(edge.to);
                }
            }
        }
    }

    /** Where no run came, any linear equality may hold, as in Karr's analysis, and so may those of the node before. */
    private CandidateRelations unseen(int location, PartitionNode source) {
        List<Polynomial> equalities = new ArrayList<>(List.of(Polynomial.ONE));
        Templates.wholeAt(system, location).forEach(k -> equalities.add(Polynomial.variable(k)));
        equalities.addAll(templates.equalitiesAt(location));
        CandidateRelations before = candidates.get(source);
        if (before != null) {
            before.equalities().stream()
                    .filter(each -> live(location).containsAll(each.variables()))
                    .forEach(equalities::add);
        }
        Map<Integer, Rational> units = Maps.toMap(live(location), k -> CandidateRelations.COARSEST_UNIT);
        return new CandidateRelations(location, templates, equalities, units, template -> Ceiling.NO_POINT);
    }

    private List<Integer> live(int location) {
        return system.locations().get(location).live();
    }

    /**
     * Lowers each bound to the most that a step gives, and tells whether any fell. A step that only copies a template
     * gives what other steps give, so a bound that was given up can come back around a cycle.
     */
    boolean tighten() throws UnmetObligation {
        Table<PartitionNode, Template, Ceiling> needed = HashBasedTable.create();
        List<Map.Entry<Edge, Template>> copies = new ArrayList<>();
        for (Edge edge : edges.values().stream().flatMap(List::stream).toList()) {
            Set<Template> wanted = requireNonNull(candidates.get(edge.to)).templates();
            CandidateRelations source = candidates.get(edge.from);
            spend(wanted.size());
            for (Template template : wanted) {
                if (source != null
                        && source.templates().contains(template)
                        && template.polynomial().variables().stream().allMatch(edge.branch::keeps)) {
                    copies.add(Map.entry(edge, template));
                } else {
                    raise(needed, edge, template, Ceiling.NONE);
                }
            }
        }
        for (boolean rising = true; rising; ) {
            rising = false;
            for (Map.Entry<Edge, Template> copy : copies) {
                Ceiling before = needed.row(copy.getKey().from).getOrDefault(copy.getValue(), Ceiling.NO_POINT);
                rising |= raise(needed, copy.getKey(), copy.getValue(), before);
            }
        }
        boolean fell = false;
        for (Map.Entry<PartitionNode, CandidateRelations> each : candidates.entrySet()) {
            for (Map.Entry<Template, Ceiling> least : needed.row(each.getKey()).entrySet()) {
                if (each.getValue().lower(least.getKey(), least.getValue())) {
                    edges.remove(each.getKey());
                    fell = true;
                }
            }
        }
        return fell;
    }

    /** Raises what a node needs to what an edge gives, or to the limit if that is less. */
    private static boolean raise(
            Table<PartitionNode, Template, Ceiling> needed, Edge edge, Template template, Ceiling limit) {
        Ceiling reached = needed.row(edge.to).getOrDefault(template, Ceiling.NO_POINT);
        Ceiling after =
                limit.isAtMost(reached) ? reached : Comparators.min(limit, template.ceilingAfter(edge.step, reached));
        needed.put(edge.to, template, Comparators.max(reached, after));
        return !after.isAtMost(reached);
    }

    List<Place> places() {
        return candidates.values().stream().map(CandidateRelations::place).toList();
    }

    private List<Edge> edgesFrom(PartitionNode node) throws UnmetObligation {
        List<Edge> found = edges.get(node);
        if (found != null) {
            return found;
        }
        found = new ArrayList<>();
        CandidateRelations candidate = candidates.get(node);
        Hypotheses holding =
                candidate == null ? RelationRule.at(known, node.location()) : RelationRule.at(known, candidate.place());
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            if (branch.from() == node.location() && !known.at(branch.to()).isEmpty()) {
                for (SymbolicStep step : SymbolicExecution.of(known, index, holding)) {
                    found.add(new Edge(node, partition.after(node, branch), branch, step));
                }
            }
        }
        edges.put(node, found);
        return found;
    }

    private void spend(int relations) throws UnmetObligation {
        work.spend(RELATION * relations);
        UnmetObligation.unless(!work.isExhausted(), "the search for relations took too long");
    }
}
