package dev.polyinv.engine.relations;

import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Hypotheses;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Guesses equalities and inequalities between variables, and keeps those that are inductive together. */
public enum RelationProver implements Prover {
    /** One set of relations for each location. */
    PLAIN,
    /** Several sets, as each {@link TracePartition} has them. */
    PARTITIONED,
    /** One set, with the leads of counters that wrap around. */
    WRAPPED;

    private static final int MAX_VARIABLES = 48;
    private static final int MAX_BRANCHES = 400;

    /** Each round carries a bound through one more computation. */
    private static final int TIGHTENING_ROUNDS = 4;

    /** Whether the system has a whole number that changes or a float that counts, and isn't too large. */
    public static boolean suits(Pps system) {
        return system.dimension() <= MAX_VARIABLES
                && system.branches().size() <= MAX_BRANCHES
                && IntStream.range(0, system.dimension())
                        .anyMatch(k -> system.variables().get(k).type().isWhole()
                                ? !system.isParameter(k)
                                : system.branches().stream().anyMatch(branch -> countsUp(branch, k)));
    }

    private static boolean countsUp(Branch branch, int variable) {
        return branch.body().get(branch.results().get(variable)) instanceof Compute sum
                && sum.operation() == Operation.ADD
                && sum.operands().stream()
                        .map(branch.body()::get)
                        .allMatch(operand -> operand instanceof Instruction.Constant
                                || (operand instanceof Load load && load.variable() == variable));
    }

    /** Whether the property itself relates a whole number to another variable. */
    public static boolean isCalledFor(Pps system, Property property) {
        return property.sites().stream()
                .flatMap(site -> site.condition().clauses().stream())
                .map(Clause::variables)
                .anyMatch(read -> read.size() > 1
                        && read.stream()
                                .anyMatch(k -> system.variables().get(k).type().isWhole()));
    }

    @Override
    public Attempt attempt(Task task, Knowledge start) {
        Knowledge known = start;
        List<TracePartition> partitions =
                this == PARTITIONED ? TracePartition.of(start.system()) : List.of(TracePartition.NONE);
        for (TracePartition partition : suits(start.system()) ? partitions : List.<TracePartition>of()) {
            known = search(task, known, partition);
        }
        return Attempt.of(known, "");
    }

    private Knowledge search(Task task, Knowledge known, TracePartition partition) {
        Knowledge best = known;
        try {
            Templates templates = new Templates(task, known);
            if (this == WRAPPED && !templates.addLeads()) {
                return known;
            }
            RelationFixpoint fixpoint = new RelationFixpoint(task, known, templates, partition);
            int round = 0;
            do {
                // The bounds on a step aren't monotone, so tighter relations may not be inductive.
                fixpoint.weaken();
                best = known.with(fact(fixpoint.places(), task.property(), known));
            } while (!task.isSettled(best) && round++ < TIGHTENING_ROUNDS && fixpoint.tighten());
            return best;
        } catch (UnmetObligation rejection) {
            return best;
        }
    }

    private static RelationFact fact(List<Place> places, Property property, Knowledge known) {
        Map<Integer, List<Clause>> implied = new HashMap<>();
        for (Property.Site site : property.sites()) {
            List<Hypotheses> here = places.stream()
                    .filter(place -> place.location() == site.location())
                    .map(place -> RelationRule.at(known, place))
                    .toList();
            if (here.stream().allMatch(holding -> holding.box().bounds(site.finite()))) {
                implied.put(site.location(), consequences(here, site, property));
            }
        }
        return new RelationFact(places.stream()
                .map(place -> place.implying(implied.getOrDefault(place.location(), List.of())))
                .toList());
    }

    /** The clauses of the property that follow in each place, and bounds on its objective. */
    private static List<Clause> consequences(List<Hypotheses> places, Property.Site site, Property property) {
        List<Clause> consequences = new ArrayList<>();
        site.condition().clauses().stream()
                .filter(clause -> places.stream().allMatch(holding -> holding.shows(clause)))
                .forEach(consequences::add);
        for (Quantity.Piece piece : property.objective().map(Quantity::pieces).orElse(List.of())) {
            places.stream()
                    .map(holding -> holding.ceiling(piece.value(), Ceiling.NO_POINT))
                    .max(Comparator.naturalOrder())
                    .filter(Ceiling::isFinite)
                    .map(bound -> piece.value().minus(Polynomial.constant(bound.value())))
                    .ifPresent(excess -> consequences.add(Clause.of(Inequality.atMostZero(excess))));
        }
        return consequences;
    }
}
