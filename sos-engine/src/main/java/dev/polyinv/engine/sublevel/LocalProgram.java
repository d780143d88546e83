package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.CommonDenominator;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.MeanValueBound;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The program of one candidate. It looks for polynomials p at each location, and minimises w, such that p ≤ −ε at the
 * start, p∘T ≤ λp − ε(1 − λ) on each step, p ≥ ε on each slab, and aim ≤ w + p on the box.
 */
final class LocalProgram {
    /** The cost of p's mean. Without it p grows freely where no state is, and the iterates blow up. */
    private static final double RESTRAINT = 1e-5;

    /** A steep p pays more for rounding, so its mean also costs this many times the errors that pile up. */
    private static final double ROUNDING_RESTRAINT = 10;

    private static final double MAX_RESTRAINT = 0.1;

    /** The weight of the size of the state, where no aim says how large p should be. */
    private static final double SIZE_WEIGHT = 3e-3;

    /** The solver's residual is this far below the margin, since the checker's bound of it is coarse. */
    private static final double RESIDUAL_SHARE = 1e-3;

    private static final double OPTIMALITY = 2e-5;

    /**
     * If any p serves, so does one as small as the margins, and then the boxes bound the aims. A cost this many times
     * higher shows that none does, in about half the iterations that the solver needs to see it.
     */
    private static final double HOPELESS = 10;

    /**
     * The fourth power of a denominator spans so many decades that the solver stalls short of its usual residual. Such
     * a program may leave this many times the residual, has as many times the margin, and is not solved so nearly.
     */
    private static final double ROUGHNESS = 50;

    /** The share of that margin which doesn't shrink with the denominator, and so costs most where it is small. */
    private static final double UNSCALED = 0.1;

    private static final double ROUGH_OPTIMALITY = 5e-3;

    /** A requirement that the checker has too. Its witness also has a multiple of the hypothesis −p ≥ 0. */
    private record Obligation(String name, Nonnegativity requirement, Map<Integer, Double> multiples) {}

    /** The requirement of a step that has a rate, for the polynomial at this position of the source. */
    private record Rated(NoisyTransition step, int source, Nonnegativity requirement) {}

    private final Knowledge known;
    private final Geometry geometry;
    private final Mirror mirror;
    private final CandidateInvariant candidate;
    private final Aims aims;
    private final Problem problem = new Problem();
    private final Map<Integer, List<Unknown>> unknowns;
    private final Set<Unknown> anchored = new HashSet<>();
    private final List<Integer> bounds = new ArrayList<>();
    private final List<Obligation> obligations = new ArrayList<>();
    private final List<Rated> rated = new ArrayList<>();
    private final List<Witness> exact = new ArrayList<>();
    private boolean isRough;

    LocalProgram(Knowledge known, InvariantStructure form, Geometry geometry, Aims aims, CandidateInvariant candidate) {
        this.known = known;
        this.geometry = geometry;
        this.mirror = form.conserved().isEmpty() ? Mirror.of(geometry, aims, known) : Mirror.NONE;
        this.candidate = candidate;
        this.aims = aims;
        this.unknowns = form.unknowns(problem, geometry, candidate.degree(), mirror, this::restraint);
        for (List<SublevelTarget> group : aims.groups()) {
            int bound = problem.unknownAbove(aims.floor(), 1.0 / aims.groups().size());
            bounds.add(bound);
            group.forEach(aim -> requireBound(aim, bound));
        }
        unknowns.forEach((location, polynomials) -> {
            for (Unknown p : polynomials) {
                geometry.arrivals(location).forEach(step -> requireKept(step, p));
                requireSlabs(location, p);
                requireSize(location, p);
            }
        });
        geometry.poles().forEach(this::requireImpossible);
    }

    private List<Unknown> at(int location) {
        return unknowns.getOrDefault(location, List.of());
    }

    private double restraint(int location) {
        double piledUp = geometry.arrivals(location).stream()
                .mapToDouble(step -> geometry.error(step, geometry.varying(location))
                        / candidate.rates().decay(step))
                .max()
                .orElse(0);
        return Math.min(MAX_RESTRAINT, RESTRAINT + ROUNDING_RESTRAINT * piledUp);
    }

    private void requireKept(NoisyTransition step, Unknown p) {
        CommonDenominator next = p instanceof Shape
                ? Lifting.fractions(step, p.variables())
                : CommonDenominator.one(step, p.variables());
        String name = Lifting.keeps(step, at(step.target()).indexOf(p), next);
        List<Polynomial> guards = Lifting.guards(step, next);
        List<Unknown> sources = at(step.source());
        double error = geometry.error(step, p.variables());
        if (sources.contains(p) && error == 0 && p.isKeptBy(step)) {
            exact.add(new Witness(
                    name, step.domain(), List.of(Witness.Term.multiple(guards.size() + sources.indexOf(p), 1))));
            return;
        }
        Nonnegativity kept = problem.require(mirror.centre(Regions.guarded(step, known.work())));
        kept.clearing(next.denominator(), candidate.degree());
        if (p instanceof Shape shape) {
            kept.plus(-1, shape, next::argument, next.denominator());
        } else {
            p.addTo(kept, -1, step::value);
        }
        // A reset reads no source. With a rate, it would have to land where p is least.
        Optional<Unknown> source = sources.stream()
                .filter(each ->
                        each.variables().stream().map(Polynomial::variable).anyMatch(kept::touches))
                .min(Comparator.comparing(each -> Collections.disjoint(each.variables(), p.variables())));
        double decay = source.isPresent() ? candidate.rates().decay(step) : 1;
        Map<Integer, Double> multiples = new TreeMap<>();
        source.ifPresent(before -> {
            before.addTo(kept, 1 - decay, Polynomial::variable).ofOrder(decay);
            multiples.put(guards.size() + sources.indexOf(before), 1 - decay);
            rated.add(new Rated(step, sources.indexOf(before), kept));
        });
        boolean rough = candidate.degree() > 2 && !next.denominator().isConstant();
        isRough |= rough;
        double margin = (rough ? ROUGHNESS : 1) * candidate.margin() * decay;
        kept.plus(-candidate.slope() * error - (rough ? margin : 0))
                .leaving(rough ? UNSCALED * margin : margin)
                .given(guards);
        Regions.assume(
                kept,
                known.at(step.source()),
                guards.size() + sources.size(),
                h -> h.degree() <= candidate.degree() && kept.covers(h));
        obligations.add(new Obligation(name, kept, multiples));
    }

    private void requireSlabs(int location, Unknown p) {
        for (End end : geometry.slabs(location)) {
            if (p.variables().contains(end.variable())) {
                Box slab = end.slab(geometry.box(location), geometry.landing(location));
                Nonnegativity positive =
                        p.addTo(problem.require(slab), 1, Polynomial::variable).leaving(candidate.margin());
                obligations.add(new Obligation(
                        Obligations.slab(location, end),
                        positive,
                        Map.of(at(location).indexOf(p), 1.0)));
            }
        }
    }

    /** Σp ≥ ε wherever the step can be taken. */
    private void requireImpossible(NoisyTransition step) {
        List<Polynomial> guards = Lifting.guards(step, CommonDenominator.one(step, List.of()));
        Nonnegativity positive = problem.require(step.domain()).leaving(candidate.margin());
        Map<Integer, Double> multiples = new TreeMap<>();
        for (Unknown p : at(step.source())) {
            p.addTo(positive, 1, Polynomial::variable);
            multiples.put(guards.size() + multiples.size(), 1.0);
        }
        obligations.add(new Obligation(step.name(), positive.given(guards), multiples));
    }

    /** An aim that reads a variable which has no side is bounded through each step that writes it. */
    private void requireBound(SublevelTarget aim, int bound) {
        Box box = geometry.boxes().get(aim.location());
        if (box != null && box.bounds(aim.variables())) {
            List<Unknown> used = requireAtMost(bound, aim.excess(), aim.guards(), aim.location(), box);
            if (aim.guards().isEmpty() && used.size() == 1) {
                anchored.addAll(used);
            }
            return;
        }
        for (NoisyTransition step : geometry.arrivals(aim.location())) {
            if (step.source() != Branch.ENTRY
                    && aim.variables().stream().allMatch(k -> Double.isFinite(step.error(k)))
                    && !aim.variables().stream().allMatch(step.transition().branch()::keeps)) {
                List<Polynomial> guards = new ArrayList<>(step.transition().hypotheses());
                aim.guards().forEach(guard -> guards.add(guard.substitute(step::value)));
                requireAtMost(bound, aim.excess().substitute(step::value), guards, step.source(), step.domain());
            }
        }
    }

    /** Keeps p from falling without bound. */
    private void requireSize(int location, Unknown p) {
        if (anchored.add(p)) {
            Box box = geometry.box(location);
            Polynomial size = p.variables().stream()
                    .filter(geometry.varying(location)::contains)
                    .map(k -> Polynomial.variable(k)
                            .plus(-box.side(k).midpoint())
                            .times(1 / box.side(k).radius())
                            .pow(2))
                    .reduce(Polynomial.ZERO, Polynomial::plus);
            requireAtMost(problem.unknownAbove(0, SIZE_WEIGHT), size.times(SIZE_WEIGHT), List.of(), location, box);
        }
    }

    /** Requires value ≤ w + Σp, over the polynomials that share a variable with it, and gives those. */
    private List<Unknown> requireAtMost(int bound, Polynomial value, List<Polynomial> guards, int location, Box box) {
        Nonnegativity below = problem.require(box)
                .plus(bound, Polynomial.ONE)
                .plus(value.negate())
                .given(guards);
        List<Unknown> used = at(location).stream()
                .filter(p -> p.variables().stream().map(Polynomial::variable).anyMatch(below::touches))
                .toList();
        used.forEach(p -> p.addTo(below, 1, Polynomial::variable));
        below.given(guards);
        return used;
    }

    Problem problem() {
        return problem;
    }

    /** Gives up on a cost above the cutoff. */
    Optional<Guess> solve(ProblemSolver solver, double cutoff, Work work) {
        return obligations.isEmpty()
                ? Optional.empty()
                : solver.solve(problem, goal(cutoff), work).map(Guess::new);
    }

    private StoppingRule goal(double cutoff) {
        return goal().withTarget(aims.enough()).withCutoff(Math.min(cutoff, HOPELESS * (1 + excessOnBoxes())));
    }

    private double excessOnBoxes() {
        return aims.all()
                .filter(aim -> geometry.boxes().containsKey(aim.location()))
                .mapToDouble(
                        aim -> aim.excess().range(geometry.box(aim.location())).hi())
                .reduce(0, Math::max);
    }

    private StoppingRule goal() {
        return StoppingRule.OPTIMUM
                .withGap(isRough ? ROUGH_OPTIMALITY : OPTIMALITY)
                .withResidual((isRough ? ROUGHNESS : 1) * RESIDUAL_SHARE * candidate.margin());
    }

    /**
     * Lets each step's decay move by up to a factor. The product λp is not linear, so near a guess p⁰ it is taken as
     * λ⁰p + (λ − λ⁰)p⁰. This changes the program, which then serves for nothing else. Empty if even that promises no cost below the cutoff.
     */
    Optional<Rates> betterRates(Guess near, double factor, double cutoff, ProblemSolver solver, Work work) {
        Map<Rates.Kind, Integer> changes = new LinkedHashMap<>();
        for (Rated each : rated) {
            double decay = candidate.rates().decay(each.step);
            int change = changes.computeIfAbsent(
                    Rates.Kind.of(each.step),
                    kind -> problem.unknownBetween(1 / factor - 1, Math.min(factor, 1 / decay) - 1));
            each.requirement.plus(
                    change,
                    near.polynomials(each.step.source()).get(each.source).times(-decay));
        }
        return solver.solve(problem, goal().withCutoff(cutoff), work)
                .filter(solution -> solution.objective() < cutoff)
                .map(solution -> {
                    Rates before = candidate.rates();
                    Map<Rates.Kind, Double> decays = new LinkedHashMap<>();
                    changes.forEach((kind, change) -> decays.put(
                            kind,
                            Math.min(
                                    1,
                                    before.decay(kind)
                                            * (1 + solution.unknowns().get(change)))));
                    return new Rates(before.common(), decays);
                });
    }

    /** A solution of this program, which the checker has yet to see. */
    final class Guess {
        private final SosSolution solution;

        private Guess(SosSolution solution) {
            this.solution = solution;
        }

        CandidateInvariant candidate() {
            return candidate;
        }

        boolean hasSeveralRates() {
            return rated.stream()
                            .map(each -> Rates.Kind.of(each.step))
                            .distinct()
                            .count()
                    > 1;
        }

        /** The mean bound on the aims' excess. */
        double value() {
            return bounds.stream()
                    .mapToDouble(solution.unknowns()::get)
                    .average()
                    .orElse(0);
        }

        /** What the solver minimised: the value, and the cost of p's size. */
        double cost() {
            return solution.objective();
        }

        private List<Polynomial> polynomials(int location) {
            return at(location).stream()
                    .map(p -> p.polynomial(solution.unknowns()))
                    .toList();
        }

        SublevelFact fact() {
            List<Witness> witnesses = new ArrayList<>(exact);
            for (Obligation each : obligations) {
                witnesses.add(each.requirement.witness(
                        each.name, problem.squares(each.requirement, solution), 1, each.multiples));
            }
            return geometry.fact(this::polynomials, witnesses);
        }

        /** The least slope for which the candidate would have left room for the rounding sums of the fact. */
        double slope(SublevelFact fact) {
            double slope = 0;
            for (Place place : fact.places()) {
                List<NoisyTransition> arrivals = geometry.arrivals(place.location());
                for (Polynomial p : place.polynomials()) {
                    MeanValueBound slopes = new MeanValueBound(p, place.landing(), arrivals);
                    for (NoisyTransition step : arrivals) {
                        double beyondMargin = slopes.rise(step)
                                - candidate.margin() * candidate.rates().decay(step) / 2;
                        double error = geometry.error(step, p.variables());
                        slope = error > 0 ? Math.max(slope, beyondMargin / error) : slope;
                    }
                }
            }
            return slope;
        }
    }
}
