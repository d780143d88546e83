package dev.polyinv.engine.sublevel;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.MeanValueBound;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One round of policy iteration. The templates q are fixed, and have bounds w. With the bounds fixed, a small program for
 * each template and step finds multipliers λ such that q∘T ≤ v + Σ λⱼ(qⱼ − wⱼ). With the multipliers fixed, the least
 * bounds that no step breaks are the least fixed point of a monotone, piecewise affine map.
 */
final class PolicyIteration {
    /** The multipliers are chosen for bounds that are this much lower, or the known box would take their place. */
    private static final double LOOKAHEAD = 1e-3;

    /** A multiplier shows in the objective only times the lookahead, and a rate near 1 needs it to four digits. */
    private static final StoppingRule GOAL = Completion.GOAL.withGap(1e-4 * LOOKAHEAD);

    /** Enough for a rate of 0.999 between two templates. */
    private static final int MAX_SWEEPS = 20_000;

    /** The sweeps stop when no bound rises by this share of its unit, which is well within the margins. */
    private static final double CONVERGED = 1e-9;

    private static final int MAX_CELLS = 300;

    /** @param reached a value that some run reaches, so that no bound is lower */
    private record Template(int location, Polynomial value, double bound, double unit, double reached) {}

    /** After one step a template is at most {@code constant + Σ weight·w}, for any bounds w at the source. */
    private record Policy(double constant, Map<Integer, Double> weights, Optional<Witness> witness) {
        double at(double[] bounds) {
            double sum = constant;
            for (Map.Entry<Integer, Double> weight : weights.entrySet()) {
                sum += weight.getValue() * bounds[weight.getKey()];
            }
            return sum;
        }
    }

    private final Knowledge known;
    private final ProblemSolver solver;
    private final Work work;
    private final Map<Integer, Box> boxes = new TreeMap<>();
    private final List<Template> templates = new ArrayList<>();

    /** The templates are the ends, and the aims that have no guard. */
    PolicyIteration(
            Task task, Knowledge known, List<End> ends, List<SublevelTarget> aims, ProblemSolver solver, Work work) {
        this.work = work;
        this.known = known;
        this.solver = solver;
        for (int location = 0; location < known.system().locations().size(); location++) {
            Box proved = known.at(location).box();
            if (!known.at(location).isEmpty()) {
                boxes.put(
                        location,
                        Box.of(proved.dimension(), k -> proved.side(k).isBounded() ? proved.side(k) : Interval.ENTIRE));
                for (End end : ends) {
                    add(location, end.outward(), task.seen());
                }
            }
        }
        aims.stream()
                .filter(aim -> aim.guards().isEmpty())
                .forEach(aim -> add(aim.location(), aim.value(), task.seen()));
    }

    private void add(int location, Polynomial value, Observation seen) {
        Region region = known.at(location);
        if (!region.isEmpty()
                && region.box().bounds(value.variables())
                && Regions.isScalable(value.range(region.box()))
                && at(location).stream().noneMatch(j -> templates.get(j).value.equals(value))) {
            ApproximatePolynomial approximate = value.approximate();
            double reached = seen.samples().getOrDefault(location, List.of()).stream()
                    .mapToDouble(state -> approximate.valueAt(state.toArray()))
                    .max()
                    .orElse(Double.NEGATIVE_INFINITY);
            templates.add(new Template(
                    location, value, Regions.bound(region, value), Regions.unit(value, region.box()), reached));
        }
    }

    private List<Integer> at(int location) {
        return IntStream.range(0, templates.size())
                .filter(j -> templates.get(j).location == location)
                .boxed()
                .toList();
    }

    /** What is known, with the lower bounds if there are any. */
    Knowledge improve(Detail detail) {
        List<NoisyTransition> steps = NoisyTransition.from(boxes, known, detail, List.of());
        Map<Integer, List<Policy>> policies = new TreeMap<>();
        for (int i = 0; i < templates.size(); i++) {
            int index = i;
            policies(i, steps).ifPresent(found -> policies.put(index, found));
        }
        double[] bounds = leastFixedPoint(policies);
        policies.keySet().removeIf(i -> bounds[i] >= templates.get(i).bound);
        if (policies.isEmpty()) {
            return known;
        }
        List<Place> places = new ArrayList<>();
        boxes.forEach((location, box) -> places.add(new Place(
                location,
                box,
                box,
                at(location).stream()
                        .map(j -> templates.get(j).value.plus(-bounds[j]))
                        .toList())));
        List<Witness> witnesses = policies.values().stream()
                .flatMap(List::stream)
                .flatMap(policy -> policy.witness.stream())
                .toList();
        return narrowed(Completion.tried(known, new SublevelFact(detail, places, List.of(), witnesses)));
    }

    /** A policy for each step that leads to a template, unless its bound can't fall. */
    private Optional<List<Policy>> policies(int index, List<NoisyTransition> steps) {
        Template template = templates.get(index);
        if (work.isExhausted() || template.bound - template.reached <= 10 * Completion.MARGIN * template.unit) {
            return Optional.empty();
        }
        List<NoisyTransition> arrivals = steps.stream()
                .filter(step -> step.target() == template.location)
                .toList();
        MeanValueBound slopes =
                new MeanValueBound(template.value, Objects.requireNonNull(boxes.get(template.location)), arrivals);
        List<Policy> policies = new ArrayList<>();
        for (NoisyTransition step : arrivals) {
            String name = Obligations.keeps(step, at(template.location).indexOf(index));
            double rise = slopes.rise(step);
            Optional<Policy> policy = Double.isFinite(rise)
                    ? policy(
                            name,
                            template,
                            template.value.substitute(step::value).plus(rise),
                            step)
                    : Optional.empty();
            if (policy.isEmpty()) {
                return Optional.empty();
            }
            policies.add(policy.get());
        }
        return Optional.of(policies);
    }

    private Optional<Policy> policy(String name, Template template, Polynomial next, NoisyTransition step) {
        List<Polynomial> guards = step.transition().hypotheses();
        List<Integer> sources = at(step.source());
        for (int j = 0; j < sources.size(); j++) {
            if (templates.get(sources.get(j)).value.equals(next)) {
                Witness same = new Witness(name, step.domain(), List.of(Witness.Term.multiple(guards.size() + j, 1)));
                return Optional.of(new Policy(0, Map.of(sources.get(j), 1.0), Optional.of(same)));
            }
        }
        double room = Completion.MARGIN * template.unit;
        double plain = new Bisection(step.domain(), Lifting.outline(step).hypotheses(), MAX_CELLS, work)
                .upperBound(next, room);
        if (plain <= template.reached + 2 * room || next.isConstant()) {
            boolean exact =
                    guards.isEmpty() && next.plus(-plain).range(step.domain()).hi() <= 0;
            return Optional.of(new Policy(exact ? plain : plain + room, Map.of(), Optional.empty()));
        }
        return solved(name, template, next, step);
    }

    private Optional<Policy> solved(String name, Template template, Polynomial next, NoisyTransition step) {
        List<Polynomial> guards = step.transition().hypotheses();
        List<Integer> sources = at(step.source());
        Problem problem = new Problem();
        int bound = problem.unknownAbove(-4, 1);
        Nonnegativity below = problem.require(step.domain())
                .plus(bound, Polynomial.ONE)
                .plus(next.plus(-template.bound).times(-1 / template.unit))
                .plus(-Completion.MARGIN)
                .given(guards);
        Regions.assume(
                below,
                known.at(step.source()),
                guards.size() + sources.size(),
                h -> below.touches(h)
                        && sources.stream()
                                .noneMatch(j -> templates.get(j).value.plus(h).isConstant()));
        Map<Integer, Integer> multipliers = new TreeMap<>();
        for (int j : sources) {
            Template source = templates.get(j);
            if (below.covers(source.value)) {
                int multiplier = problem.unknownAbove(0, 0);
                multipliers.put(j, multiplier);
                below.plus(multiplier, source.value.plus(-lowered(source)).times(1 / source.unit));
            }
        }
        return solver.solve(problem, GOAL, work).map(solution -> {
            double constant =
                    template.bound + template.unit * solution.unknowns().get(bound);
            Map<Integer, Double> weights = new TreeMap<>();
            Map<Integer, Double> multiples = new TreeMap<>();
            for (Map.Entry<Integer, Integer> multiplier : multipliers.entrySet()) {
                Template source = templates.get(multiplier.getKey());
                double weight =
                        Math.max(0, solution.unknowns().get(multiplier.getValue())) * template.unit / source.unit;
                weights.put(multiplier.getKey(), weight);
                multiples.put(guards.size() + sources.indexOf(multiplier.getKey()), weight);
                constant -= weight * lowered(source);
            }
            Witness witness = below.witness(name, problem.squares(below, solution), template.unit, multiples);
            return new Policy(constant, weights, Optional.of(witness));
        });
    }

    private static double lowered(Template template) {
        return Math.max(template.reached, template.bound - LOOKAHEAD * template.unit);
    }

    /** Rises from below, and never past what is known, which needs no proof. */
    private double[] leastFixedPoint(Map<Integer, List<Policy>> policies) {
        double[] bounds = templates.stream().mapToDouble(Template::bound).toArray();
        policies.keySet()
                .forEach(i -> bounds[i] = Math.max(templates.get(i).reached, bounds[i] - 4 * templates.get(i).unit));
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            boolean rising = false;
            for (Map.Entry<Integer, List<Policy>> entry : policies.entrySet()) {
                int i = entry.getKey();
                double before = bounds[i];
                for (Policy policy : entry.getValue()) {
                    double own = policy.weights.getOrDefault(i, 0.0);
                    double excess = policy.at(bounds) - bounds[i];
                    if (excess > 0) {
                        double next = own == 0 ? policy.at(bounds) : bounds[i] + excess / Math.max(0, 1 - own);
                        bounds[i] = Math.min(templates.get(i).bound, next);
                    }
                }
                rising |= bounds[i] - before > CONVERGED * templates.get(i).unit;
            }
            if (!rising) {
                return bounds;
            }
        }
        return templates.stream().mapToDouble(Template::bound).toArray();
    }

    /** Moves the bounds of single variables into the boxes. */
    private Knowledge narrowed(Knowledge start) {
        Knowledge result = start;
        for (int location : boxes.keySet()) {
            Region region = start.at(location);
            Box box = region.box();
            List<Witness> witnesses = new ArrayList<>();
            for (End end : End.all(box.dimension())) {
                double limit = Regions.bound(region, end.outward());
                if (limit < end.limit(box)) {
                    int stated =
                            region.hypotheses().indexOf(end.outward().negate().plus(limit));
                    witnesses.add(new Witness(end.name(), region.box(), List.of(Witness.Term.multiple(stated, 1))));
                    box = box.intersect(end.box(box.dimension(), limit)).orElse(box);
                }
            }
            result = witnesses.isEmpty()
                    ? result
                    : Completion.tried(result, new ConsequenceFact(location, box, List.of(), witnesses));
        }
        return result;
    }
}
