package dev.polyinv.engine.flowpipe;

import dev.polyinv.certificate.FlowpipeFact.Goal;
import dev.polyinv.check.flowpipe.GoalEvaluator;
import dev.polyinv.check.flowpipe.StateSet;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Site;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says how far a set is from proving the property, as tightly as simulation suggests that it can be. */
final class FlowpipeTarget {
    /** Taylor models converge fast, so they aim at a tenth of what other provers settle for. */
    private static final double TOLERANCE = Task.GOOD_ENOUGH / 10;

    /** Stands in for a scale where all that was seen is zero. */
    private static final double TINY = 1e-9;

    /** A settling step moves by whole steps, and by whole swings where the loop oscillates. */
    private static final double SETTLING_TOLERANCE = 0.01;

    private final Task task;
    private final Property property;
    private final int pieces;
    private final Map<Integer, GoalEvaluator> evaluators = new LinkedHashMap<>();

    /** By variable, its range at the sites in simulation. */
    private final Map<Integer, Interval> reached = new LinkedHashMap<>();

    FlowpipeTarget(Task task) {
        this.task = task;
        property = task.property();
        List<Polynomial> forms = new ArrayList<>(values(property.objective().stream()));
        pieces = forms.size();
        forms.addAll(values(task.templates().stream()));
        for (Site site : property.sites()) {
            evaluators.computeIfAbsent(
                    site.location(),
                    location -> new GoalEvaluator(new Goal(
                            location,
                            forms,
                            sitesAt(location)
                                    .flatMap(each -> each.condition().clauses().stream())
                                    .toList())));
            Box box = task.seen().modelled().boxes().get(site.location());
            if (box != null) {
                site.finite().forEach(k -> reached.merge(k, box.side(k), Interval::hull));
            }
        }
    }

    private static List<Polynomial> values(Stream<Quantity> quantities) {
        return quantities
                .flatMap(quantity -> quantity.pieces().stream())
                .map(Quantity.Piece::value)
                .toList();
    }

    private Stream<Site> sitesAt(int location) {
        return property.sites().stream().filter(site -> site.location() == location);
    }

    /** A box says all that a form in one variable would. */
    List<Goal> goals() {
        return evaluators.values().stream()
                .map(GoalEvaluator::goal)
                .map(goal -> new Goal(
                        goal.location(),
                        goal.forms().stream()
                                .filter(form ->
                                        form.degree() > 1 || form.variables().size() > 1)
                                .toList(),
                        goal.clauses()))
                .toList();
    }

    /** Whether a set that misses proves nothing, rather than something loose. */
    boolean isAllOrNothing() {
        return property.objective().isEmpty() && property.kind() != Property.Kind.BOUNDED && !settles();
    }

    private boolean settles() {
        return property.kind() == Property.Kind.SETTLES;
    }

    /** At most zero if the set is good enough, and infinite if it is of no use. */
    double miss(StateSet set) {
        GoalEvaluator evaluator = evaluators.get(set.moment().location());
        if (evaluator == null
                || (!set.moment().lasting()
                        && !property.horizon().contains(set.moment().step()))) {
            return Double.NEGATIVE_INFINITY;
        }
        List<Integer> named = sitesAt(set.moment().location())
                .flatMap(site -> site.finite().stream())
                .toList();
        if (!named.stream().allMatch(k -> set.values().get(k).range().isBounded())) {
            return Double.POSITIVE_INFINITY;
        } else if (property.objective().isPresent()) {
            double seen = task.seen().modelled().objective().orElse(0);
            double most = evaluator.ranges(set).stream()
                    .limit(pieces)
                    .mapToDouble(Interval::hi)
                    .max()
                    .orElseThrow();
            return (most - seen) / Math.max(Math.abs(seen), TINY) - TOLERANCE;
        } else if (property.kind() == Property.Kind.BOUNDED) {
            return named.stream()
                    .mapToDouble(k -> overhang(set.values().get(k).range(), k))
                    .max()
                    .orElse(0);
        }
        double excess = IntStream.range(0, evaluator.goal().clauses().size())
                .mapToDouble(clause -> evaluator.excess(clause, set))
                .max()
                .orElse(0);
        return settles() && excess > 0 ? delay(set.moment()) : excess;
    }

    /** By how much a set that is still unsettled puts off the settling step. */
    private double delay(StateSet.Moment moment) {
        double seen = task.seen().modelled().objective().orElse(0);
        return moment.lasting() || moment.step() == property.horizon().within()
                ? Double.POSITIVE_INFINITY
                : (moment.step() + 1 - seen) / Math.max(seen, 1) - SETTLING_TOLERANCE;
    }

    private double overhang(Interval range, int variable) {
        Interval seen = reached.getOrDefault(variable, range);
        double scale = Math.max(seen.isPoint() ? seen.magnitude() : seen.width(), TINY);
        return seen.isBounded() ? Math.max(range.hi() - seen.hi(), seen.lo() - range.lo()) / scale - TOLERANCE : 0;
    }

    /** Of a miss, the part that cutting may remove, if cells of one point miss by the floor. */
    double beyond(double miss, double floor) {
        return isAllOrNothing() || floor <= 0
                ? miss
                : miss - floor - 2 * (settles() ? SETTLING_TOLERANCE : TOLERANCE) * (1 + floor);
    }

    /** A typical size of a variable's changes. */
    double scale(int location, int variable) {
        Box box = task.seen().modelled().boxes().get(location);
        Interval side = box == null ? Interval.ENTIRE : box.side(variable);
        return side.isBounded() && !side.isPoint() ? side.width() : 1;
    }

    /** Whether simulation saw only finite values of a variable. */
    boolean isFinite(int location, int variable) {
        Box box = task.seen().modelled().boxes().get(location);
        return box != null && box.side(variable).isBounded();
    }
}
