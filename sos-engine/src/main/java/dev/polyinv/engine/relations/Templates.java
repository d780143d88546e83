package dev.polyinv.engine.relations;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Estimate;
import dev.polyinv.check.relations.Hypotheses;
import dev.polyinv.check.relations.Quotients;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.check.relations.SymbolicExecution;
import dev.polyinv.check.relations.SymbolicStep;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is worth bounding, read off the property, the tests and the sums of a system. */
final class Templates {
    /** With no more whole variables than this, each difference of two is a template. */
    private static final int FEW_VARIABLES = 4;

    private static final int MAX_TEMPLATES = 96;

    /** How much a sum's rounding error may exceed that at the size of its increments times its count. */
    private static final double ROOM = 1.25;

    /** The share of its type's range that a whole number is taken to use, so that sums of a few keep their forms. */
    private static final double FAR_FROM_WRAPPING = 0.125;

    /** Room for the rounding errors in a weighted sum, as a share of its greatest term. */
    private static final double DRIFT = 1e-4;

    private record Case(Branch branch, SymbolicStep step) {}

    /** A variable that grows while a counter moves, up if {@code direction} is 1. */
    private record Sum(int variable, int counter, int direction) {}

    private final Knowledge known;
    private final Pps system;
    private final List<Case> cases = new ArrayList<>();
    private final Set<Polynomial> all = new LinkedHashSet<>();
    private final Set<Polynomial> equalities = new LinkedHashSet<>();

    private final Set<Template> leads = new LinkedHashSet<>();

    /** Where a bound may hold though none near it does: at the limits of the property and of the tests. */
    private final SetMultimap<Polynomial, Ceiling> landmarks = HashMultimap.create();

    /** The variables that each variable starts from, or is compared with. */
    private final SetMultimap<Integer, Integer> partners = LinkedHashMultimap.create();

    Templates(Task task, Knowledge known) throws UnmetObligation {
        this.known = known;
        system = known.system();
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            for (SymbolicStep step : SymbolicExecution.of(known, index, typical(task, branch.from()))) {
                cases.add(new Case(branch, step));
            }
        }
        for (int k = 0; k < system.dimension(); k++) {
            addBoth(Polynomial.variable(k));
        }
        addGoals(task.property());
        cases.forEach(this::addTests);
        addSums();

        cases.forEach(this::addWeightedSums);
        partners.forEach((u, v) -> addBoth(Polynomial.variable(u).minus(Polynomial.variable(v))));
        for (int location = 0; location < system.locations().size(); location++) {
            List<Integer> whole = wholeAt(system, location);
            for (int u : whole.size() <= FEW_VARIABLES ? whole : List.<Integer>of()) {
                whole.forEach(v -> addBoth(Polynomial.variable(u).minus(Polynomial.variable(v))));
            }
        }
    }

    static List<Integer> wholeAt(Pps system, int location) {
        return system.locations().get(location).live().stream()
                .filter(k -> system.variables().get(k).type().isWhole())
                .toList();
    }

    boolean isWhole(int variable) {
        return system.variables().get(variable).type().isWhole();
    }

    List<Template> at(int location) {
        Box box = known.at(location).box();
        return Stream.concat(leads.stream(), all.stream().map(Template.Plain::new))
                .filter(each -> lives(each.polynomial(), location))
                .filter(each -> each.polynomial().variables().stream()
                                .filter(k -> !box.side(k).isPoint())
                                .count()
                        >= Math.min(2, each.polynomial().variables().size()))
                .limit(MAX_TEMPLATES)
                .toList();
    }

    /** A bound that needs no relation. */
    double knownBound(Template template, int location) {
        Box box = known.at(location).box();
        return template instanceof Template.Wrapped
                ? Math.nextUp(Template.Wrapped.LIMIT)
                : template.polynomial().range(box).hi();
    }

    /** The least of the landmarks that is enough. Those around zero serve any template. */
    Ceiling landmark(Template template, Ceiling needed) {
        return Stream.concat(
                        DoubleStream.of(-1, 0, 1, template instanceof Template.Wrapped ? Template.Wrapped.LIMIT : 0)
                                .mapToObj(Ceiling::of),
                        landmarks.get(template.polynomial()).stream())
                .filter(needed::isAtMost)
                .min(Comparator.naturalOrder())
                .orElse(Ceiling.NONE);
    }

    /** Adds the differences that the code takes of two variables with no known range, and tells whether there are any. */
    boolean addLeads() {
        for (Case each : cases) {
            Box box = known.at(each.branch.from()).box();
            for (Polynomial residue : each.step.residues()) {
                List<Integer> free = residue.variables().stream()
                        .filter(k -> k < system.dimension() && box.side(k).magnitude() >= Integer.MAX_VALUE)
                        .toList();
                if (free.size() == 2
                        && residue.degree() == 1
                        && system.variables().get(free.get(0)).type()
                                == system.variables().get(free.get(1)).type()
                        && isWhole(free.get(0))
                        && residue.linearCoefficient(free.get(0))
                                .equals(residue.linearCoefficient(free.get(1)).negate())) {
                    Template.Wrapped lead = new Template.Wrapped(free.get(0), free.get(1));
                    leads.addAll(List.of(lead, lead.reversed()));
                }
            }
        }
        return !leads.isEmpty();
    }

    /** The equalities of the property, and what they say of earlier states. */
    List<Polynomial> equalitiesAt(int location) {
        return equalities.stream().filter(each -> lives(each, location)).toList();
    }

    private boolean lives(Polynomial polynomial, int location) {
        return system.locations().get(location).live().containsAll(polynomial.variables());
    }

    /** What is known, with ranges like the simulated ones where that is nothing. */
    private Hypotheses typical(Task task, int location) {
        Hypotheses states = RelationRule.at(known, location);
        Box reached = task.seen().modelled().boxes().get(location);
        for (int k = 0; k < system.dimension(); k++) {
            if (!isWhole(k) && !known.at(location).box().side(k).isBounded()) {
                double size = reached == null ? 1 : reached.side(k).magnitude();
                states.limit(k, Interval.symmetric(size < Integer.MAX_VALUE ? size + 1 : Integer.MAX_VALUE));
            }
            if (isWhole(k)) {
                states.limit(k, system.variables().get(k).type().range().times(FAR_FROM_WRAPPING));
            }
        }
        return states;
    }

    private void addGoals(Property property) {
        for (Property.Site site : property.sites()) {
            List<Inequality> conjuncts = site.condition().conjuncts();
            for (Clause clause : site.condition().clauses()) {
                for (Inequality goal : clause.alternatives()) {
                    Polynomial excess = goal.excess();
                    boolean equal =
                            conjuncts.contains(goal) && conjuncts.contains(Inequality.atMostZero(excess.negate()));
                    for (Polynomial each : withEarlier(excess, site.location())) {
                        if (!equal) {
                            add(each);
                            landmarks.put(
                                    Hypotheses.varying(each),
                                    Ceiling.of(each.constantTerm().negate().floorDouble()));
                        } else if (!equalities.contains(each.negate())) {
                            equalities.add(each);
                        }
                    }
                }
            }
            property.objective()
                    .ifPresent(objective -> objective
                            .pieces()
                            .forEach(piece ->
                                    withEarlier(piece.value(), site.location()).forEach(this::add)));
        }
    }

    /** A polynomial, and what it is in terms of the state before each step that comes to a location from elsewhere. */
    private List<Polynomial> withEarlier(Polynomial goal, int location) {
        List<Polynomial> forms = new ArrayList<>(List.of(goal));
        for (Case each : cases) {
            if (each.branch.to() == location && each.branch.from() != location && !each.branch.isEntry()) {
                each.step
                        .after(goal)
                        .map(Estimate::polynomial)
                        .filter(this::isOfState)
                        .ifPresent(forms::add);
            }
        }
        return forms;
    }

    private void addTests(Case each) {
        for (Polynomial tested : each.step.tested()) {
            if (isOfState(tested)) {
                for (Polynomial side : List.of(tested, tested.negate())) {
                    Ceiling limit = Ceiling.of(side.constantTerm().negate());
                    landmarks.putAll(Hypotheses.varying(side), List.of(limit.plus(-1), limit, limit.plus(1)));
                }
            }
            if (isOfState(tested) && each.step.known().isPlainlyWhole(tested)) {
                addBoth(tested);
                tested.variables().forEach(u -> tested.variables().forEach(v -> pair(u, v)));
            }
        }
        List<Integer> whole = wholeAt(system, each.branch.to());
        for (int u : whole) {
            Optional<Polynomial> start =
                    each.step.unrounded(u).map(Estimate::polynomial).filter(value -> !value.isConstant());
            whole.stream()
                    .filter(v -> start.isPresent()
                            && start.equals(each.step.unrounded(v).map(Estimate::polynomial)))
                    .forEach(v -> pair(u, v));
        }
    }

    private void pair(int u, int v) {
        if (u != v) {
            partners.put(u, v);
        }
    }

    /** A sum that gains at most c for each step of a counter is at most c times the count. */
    private void addSums() {
        Map<Sum, Estimate> gains = new LinkedHashMap<>();
        Set<Integer> counters = new LinkedHashSet<>();
        for (Case each : cases) {
            for (int counter : liveBefore(each)) {
                Optional<Polynomial> stride =
                        change(each, counter).map(Estimate::polynomial).filter(Polynomial::isConstant);
                if (stride.isEmpty() || stride.get().equals(Polynomial.ZERO)) {
                    continue;
                }
                counters.add(counter);
                Rational size = stride.get().constantTerm();
                for (int k : system.locations().get(each.branch.from()).live()) {
                    change(each, k).filter(gain -> k != counter).ifPresent(gain -> {
                        Interval range =
                                each.step.known().range(gain.polynomial().times(Rational.ONE.dividedBy(size.abs())));
                        gains.merge(
                                new Sum(k, counter, size.signum()),
                                new Estimate(Polynomial.ZERO, gain.error(), range),
                                (a, b) -> new Estimate(
                                        Polynomial.ZERO,
                                        Math.max(a.error(), b.error()),
                                        a.range().hull(b.range())));
                    });
                }
            }
        }

        gains.forEach((sum, gain) -> addSum(sum, gain, counts(sum.counter, counters)));
    }

    /** A sum that gains at most c times what a sum of weights gains is at most c times that sum. */
    private void addWeightedSums(Case each) {
        Map<Integer, Estimate> gains = new LinkedHashMap<>();
        for (int k : liveBefore(each)) {
            change(each, k)
                    .map(Estimate::polynomial)
                    .filter(gain -> !gain.isConstant())
                    .ifPresent(gain ->
                            gains.put(k, new Estimate(gain, 0, each.step.known().range(gain))));
        }
        gains.forEach((weights, weight) -> gains.forEach((sum, gain) -> {
            if (!sum.equals(weights)
                    && weight.range().lo() > 0
                    && weight.range().isBounded()) {
                Interval ratio = Quotients.ratio(each.step.known(), gain, weight);
                addSlopes(
                        sum,
                        Polynomial.variable(weights),
                        isWhole(sum) ? ratio : ratio.widen(DRIFT * ratio.magnitude()));
            }
        }));
    }

    private List<Integer> liveBefore(Case each) {
        return each.branch.isEntry()
                ? List.of()
                : system.locations().get(each.branch.from()).live();
    }

    private void addSlopes(int sum, Polynomial count, Interval slopes) {
        if (slopes.isBounded()) {
            add(Polynomial.variable(sum).minus(count.times(slopes.hi())));
            add(count.times(slopes.lo()).minus(Polynomial.variable(sum)));
        }
    }

    /** What a step adds to a variable, if that doesn't depend on the variable. */
    private Optional<Estimate> change(Case each, int variable) {
        return each.step
                .unrounded(variable)
                .filter(value -> system.locations().get(each.branch.to()).live().contains(variable))
                .map(value -> new Estimate(
                        value.polynomial().minus(Polynomial.variable(variable)), value.error(), value.range()))
                .filter(gain -> !gain.polynomial().variables().contains(variable));
    }

    /** How many turns a counter may stand for: its value, its way from a start, or its place in a nest of two loops. */
    private List<Polynomial> counts(int variable, Set<Integer> counters) {
        Polynomial counter = Polynomial.variable(variable);
        List<Polynomial> counts = new ArrayList<>(List.of(counter));
        List<Polynomial> rows = new ArrayList<>();
        for (int partner : partners.get(variable)) {
            counts.add(counter.minus(Polynomial.variable(partner)));
            rows.add(Polynomial.variable(partner));
        }
        if (rows.isEmpty() && width(variable) < Integer.MAX_VALUE) {
            rows.add(Polynomial.constant(width(variable)));
        }
        for (int outer : counters) {
            if (cases.stream().anyMatch(each -> restarts(each, variable, outer))) {
                for (Polynomial row : rows) {
                    counts.add(row.times(Polynomial.variable(outer)));
                    counts.add(row.times(Polynomial.variable(outer)).plus(counter));
                }
            }
        }
        return counts;
    }

    private boolean restarts(Case each, int inner, int outer) {
        return change(each, outer)
                        .filter(stride -> stride.polynomial().equals(Polynomial.ONE))
                        .isPresent()
                && each.step
                        .unrounded(inner)
                        .filter(start -> start.polynomial().isConstant())
                        .isPresent();
    }

    /** Of the widest range that a variable is known to have anywhere. */
    private double width(int variable) {
        return IntStream.range(0, system.locations().size())
                .mapToObj(known::at)
                .filter(region -> !region.isEmpty())
                .mapToDouble(region -> region.box().side(variable).width())
                .reduce(0, Math::max);
    }

    private void addSum(Sum sum, Estimate gain, List<Polynomial> counts) {
        NumberType type = system.variables().get(sum.variable).type();
        if (gain.range().equals(Interval.ZERO) || !(gain.range().magnitude() < Integer.MAX_VALUE || !type.isWhole())) {
            return;
        }
        double turns = Math.min(width(sum.counter), Long.MAX_VALUE);
        double rounding =
                gain.error() + type.spacing(ROOM * turns * gain.range().magnitude()) / 2;
        for (double margin : type.isWhole() ? List.of(0.0) : List.of(0.0, ROOM * rounding)) {
            counts.forEach(count -> addSlopes(
                    sum.variable, count.times(sum.direction), gain.range().widen(margin)));
        }
    }

    private boolean isOfState(Polynomial polynomial) {
        return polynomial.variables().stream().allMatch(k -> k < system.dimension());
    }

    private void addBoth(Polynomial polynomial) {
        add(polynomial);
        add(polynomial.negate());
    }

    private void add(Polynomial polynomial) {
        if (!polynomial.isConstant()) {
            all.add(Hypotheses.varying(polynomial));
        }
    }
}
