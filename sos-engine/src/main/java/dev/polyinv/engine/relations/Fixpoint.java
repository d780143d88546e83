package dev.polyinv.engine.relations;

import com.google.common.collect.Comparators;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Execution;
import dev.polyinv.check.relations.Hypotheses;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.check.relations.Step;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Starts from all that holds on some runs, and weakens it until no step breaks it. Then it tightens what is left. */
final class Fixpoint {
    /** In relations tested against a case of a branch: a few seconds' worth. */
    private static final int MAX_WORK = 40_000;

    private static final int MAX_DEGREE = 8;

    private final Task task;
    private final Knowledge known;
    private final Pps system;
    private final Templates templates;
    private final SortedMap<Integer, Candidate> candidates = new TreeMap<>();
    private int work;

    Fixpoint(Task task, Knowledge known) throws Rejection {
        this.task = task;
        this.known = known;
        system = known.system();
        templates = new Templates(task, known);
        SmallRuns.of(known).forEach(this::guess);
    }

    private void guess(int location, Set<ImmutableDoubleArray> states) {
        List<Polynomial> wanted = templates.equalitiesAt(location);
        int degree = Math.min(MAX_DEGREE, Math.max(3, wanted.stream().mapToInt(Polynomial::degree).max().orElse(0)));
        List<Polynomial> guessed = NullSpace.of(states, Templates.wholeAt(system, location), degree);
        candidates.put(
                location,
                new Candidate(
                        location,
                        Stream.concat(guessed.stream(), wanted.stream()).toList(),
                        templates.at(location),
                        template -> greatest(template, location, states)));
    }

    private Ceiling greatest(Polynomial template, int location, Set<ImmutableDoubleArray> states) {
        ApproximatePolynomial quick = template.approximate();
        double[] best = Stream.concat(states.stream(), task.seen().samples().getOrDefault(location, List.of()).stream())
                .map(ImmutableDoubleArray::toArray)
                .max(Comparator.comparingDouble(quick::valueAt))
                .orElseThrow();
        return Double.isFinite(quick.valueAt(best)) ? Ceiling.of(template.valueAt(best).ceilingDouble()) : Ceiling.NONE;
    }

    void weaken() throws Rejection {
        Set<Integer> stale = new LinkedHashSet<>(List.of(Branch.ENTRY));
        stale.addAll(candidates.keySet());
        while (!stale.isEmpty()) {
            int source = stale.iterator().next();
            stale.remove(source);
            Hypotheses holding = hypotheses(source);
            for (int index = 0; index < system.branches().size(); index++) {
                Branch branch = system.branches().get(index);
                for (Step step : branch.from() == source ? cases(index, holding) : List.<Step>of()) {
                    boolean first = !candidates.containsKey(branch.to());
                    Candidate target = candidates.computeIfAbsent(branch.to(), location -> unseen(location, source));
                    spend(target.bounds().size() + target.equalities().size());
                    if (target.cover(step, this::landmarks) || first) {
                        stale.add(branch.to());
                    }
                }
            }
        }
    }

    /** A location that no run came to may keep the equalities of the one before it. */
    private Candidate unseen(int location, int source) {
        List<Polynomial> equalities = new ArrayList<>(templates.equalitiesAt(location));
        Candidate before = candidates.get(source);
        if (before != null) {
            equalities.addAll(before.equalities());
        }
        return new Candidate(location, equalities, templates.at(location), template -> Ceiling.NO_POINT);
    }

    /** Where a bound may hold though none near it does: around zero, and at the property's own limits. */
    private NavigableSet<Ceiling> landmarks(Polynomial template) {
        NavigableSet<Ceiling> landmarks = new TreeSet<>(List.of(Ceiling.of(-1), Ceiling.ZERO, Ceiling.of(1)));
        task.property().sites().stream()
                .flatMap(site -> site.condition().conjuncts().stream())
                .map(Inequality::excess)
                .filter(excess -> Templates.varying(excess).equals(template))
                .forEach(excess -> landmarks.add(Ceiling.of(excess.constantTerm().negate().floorDouble())));
        return landmarks;
    }

    /**
     * Lowers each bound to the most that a step gives, and tells whether any fell. A step that only copies a template
     * gives what other steps give, so a bound that was given up can come back around a cycle.
     */
    boolean tighten() throws Rejection {
        Map<Integer, Map<Polynomial, Ceiling>> needed = new HashMap<>();
        Map<Integer, Hypotheses> holding = new HashMap<>();
        List<Copy> copies = new ArrayList<>();
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            Candidate source = candidates.get(branch.from());
            Candidate target = candidates.get(branch.to());
            if (target == null || (source == null && !branch.isEntry())) {
                continue;
            }
            Map<Polynomial, Ceiling> here = needed.computeIfAbsent(branch.to(), key -> new HashMap<>());
            for (Step step : cases(index, holding.computeIfAbsent(branch.from(), this::hypotheses))) {
                spend(target.bounds().size());
                for (Polynomial template : target.bounds().keySet()) {
                    Ceiling reached = here.computeIfAbsent(template, key -> Ceiling.NO_POINT);
                    if (source != null && source.bounds().containsKey(template) && template.variables().stream().allMatch(branch::keeps)) {
                        copies.add(new Copy(branch, template, step));
                    } else {
                        here.put(template, Comparators.max(reached, step.ceilingAfter(template, reached)));
                    }
                }
            }
        }
        for (boolean rising = true; rising; ) {
            rising = false;
            for (Copy copy : copies) {
                rising |= copy.raise(needed);
            }
        }
        boolean fell = false;
        for (Map.Entry<Integer, Candidate> each : candidates.entrySet()) {
            for (Map.Entry<Polynomial, Ceiling> bound : each.getValue().bounds().entrySet()) {
                Ceiling least = Ceiling.of(needed.getOrDefault(each.getKey(), Map.of()).getOrDefault(bound.getKey(), Ceiling.NONE).outward());
                if (least.isFinite() && !bound.getValue().isAtMost(least)) {
                    bound.setValue(least);
                    fell = true;
                }
            }
        }
        return fell;
    }

    /** A step that leaves a template as it is. */
    private record Copy(Branch branch, Polynomial template, Step step) {
        boolean raise(Map<Integer, Map<Polynomial, Ceiling>> needed) {
            Map<Polynomial, Ceiling> target = needed.getOrDefault(branch.to(), Map.of());
            Ceiling before = needed.getOrDefault(branch.from(), Map.of()).getOrDefault(template, Ceiling.NONE);
            Ceiling reached = target.getOrDefault(template, Ceiling.NONE);
            Ceiling after = before.isAtMost(reached) ? reached : Comparators.min(before, step.ceilingAfter(template, reached));
            target.put(template, Comparators.max(reached, after));
            return !after.isAtMost(reached);
        }
    }

    List<RelationFact.Place> places() {
        return candidates.values().stream().map(Candidate::place).toList();
    }

    private Hypotheses hypotheses(int location) {
        Candidate candidate = candidates.get(location);
        return candidate == null ? RelationRule.at(known, location) : RelationRule.at(known, candidate.place());
    }

    private List<Step> cases(int index, Hypotheses source) throws Rejection {
        return known.at(system.branches().get(index).to()).isEmpty() ? List.of() : Execution.of(known, index, source);
    }

    private void spend(int amount) throws Rejection {
        work += amount;
        Rejection.unless(work <= MAX_WORK && !task.deadline().expired(), "the search for relations took too long");
    }
}
