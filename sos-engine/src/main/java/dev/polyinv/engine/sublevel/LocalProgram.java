package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.check.sublevel.Slopes;
import dev.polyinv.check.sublevel.Step;
import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The program of one candidate. It looks for a polynomial p at each location, and minimises w, such that p ≤ −ε at the
 * start, p∘T ≤ λp − ε(1 − λ) on each step, p ≥ ε on each slab, and aim ≤ w + p on the box.
 */
final class LocalProgram {
    /** The cost of p's mean. Without it p grows freely where no state is, and the iterates blow up. */
    private static final double RESTRAINT = 1e-5;

    /** The weight of a location's size where no aim says how large p should be. */
    private static final double SIZE_WEIGHT = 1e-3;

    /** The solver's residual is this far below the margin, since the checker's bound of it is coarse. */
    private static final double RESIDUAL_SHARE = 1e-3;

    private static final double OPTIMALITY = 2e-5;

    /** A requirement that the checker has too. Its witness also has the multiple of the hypothesis −p ≥ 0. */
    private record Obligation(String name, Requirement requirement, List<Witness.Term> multiples) {}

    private final Knowledge known;
    private final Geometry geometry;
    private final Candidate candidate;
    private final Aims aims;
    private final Problem problem = new Problem();
    private final Map<Integer, Shape> shapes = new TreeMap<>();
    private final Set<Integer> anchored = new TreeSet<>();
    private final List<Integer> bounds = new ArrayList<>();
    private final List<Obligation> obligations = new ArrayList<>();
    private final List<Witness> exact = new ArrayList<>();

    LocalProgram(Knowledge known, Geometry geometry, Aims aims, Candidate candidate) {
        this.known = known;
        this.geometry = geometry;
        this.candidate = candidate;
        this.aims = aims;
        geometry.boxes().forEach((location, box) -> {
            List<Integer> variables = geometry.varying(location);
            if (!variables.isEmpty()) {
                shapes.put(location, problem.shape(variables, box, candidate.degree(), restraint(location)));
            }
        });
        for (List<Aim> group : aims.groups()) {
            int bound = problem.unknownAbove(-1, 1.0 / aims.groups().size());
            bounds.add(bound);
            group.stream()
                    .filter(aim -> geometry.boxes().containsKey(aim.location()))
                    .forEach(aim -> requireBound(aim, bound));
        }
        shapes.forEach((location, shape) -> {
            geometry.arrivals(location).forEach(step -> requireKept(step, shape));
            requireSlabs(location, shape);
            if (!anchored.contains(location)) {
                requireSize(location, shape);
            }
        });
    }

    /** A steep p pays more for rounding, so where errors are large its mean costs more. */
    private double restraint(int location) {
        double error = geometry.arrivals(location).stream()
                .mapToDouble(this::error)
                .max()
                .orElse(0);
        return Math.min(0.1, RESTRAINT + 10 * error / candidate.decay());
    }

    /** Σ δₖ, in the variables of the unit box. */
    private double error(Step step) {
        Box box = geometry.box(step.target());
        return geometry.varying(step.target()).stream()
                .mapToDouble(k -> step.error(k) / box.side(k).radius())
                .sum();
    }

    private void requireKept(Step step, Shape target) {
        String name = Obligations.keeps(step, 0);
        List<Polynomial> guards = step.transition().hypotheses();
        Shape source = shapes.get(step.source());
        if (step.source() == step.target()
                && error(step) == 0
                && target.variables().stream().allMatch(k -> step.value(k).equals(Polynomial.variable(k)))) {
            exact.add(new Witness(name, step.domain(), List.of(Witness.Term.multiple(guards.size(), 1))));
            return;
        }
        Requirement kept = problem.require(step.domain()).plus(-1, target, step::value);
        List<Witness.Term> multiples = new ArrayList<>();
        double order = 1;
        // A reset forgets the state. With a rate, it would have to land where p is least.
        if (source != null
                && source.variables().stream().map(Polynomial::variable).anyMatch(kept::touches)) {
            order = candidate.decay();
            kept.plus(1 - order, source, Polynomial::variable).ofOrder(order);
            multiples.add(Witness.Term.multiple(guards.size(), 1 - order));
        }
        kept.plus(-candidate.margin() * order - candidate.slope() * error(step)).given(guards);
        assumeKnown(kept, step);
        obligations.add(new Obligation(name, kept, multiples));
    }

    private void assumeKnown(Requirement requirement, Step step) {
        int offset = step.transition().hypotheses().size() + (shapes.containsKey(step.source()) ? 1 : 0);
        Regions.assume(
                requirement,
                known.at(step.source()),
                offset,
                h -> h.degree() <= candidate.degree() && requirement.covers(h));
    }

    private void requireSlabs(int location, Shape shape) {
        Box box = geometry.box(location);
        Box landing = geometry.landing(location);
        for (End end : End.all(box.dimension())) {
            if (end.limit(landing) > end.limit(box)) {
                Requirement positive = problem.require(end.slab(box, landing))
                        .plus(1, shape, Polynomial::variable)
                        .plus(-candidate.margin());
                obligations.add(new Obligation(
                        Obligations.slab(location, end), positive, List.of(Witness.Term.multiple(0, 1))));
            }
        }
    }

    /** An aim that reads a variable which p doesn't is bounded through each step that writes it. */
    private void requireBound(Aim aim, int bound) {
        Box box = geometry.box(aim.location());
        if (aim.variables().stream().allMatch(k -> box.side(k).isBounded())) {
            boundedBy(bound, aim.location(), box).plus(aim.excess().negate()).given(aim.guards());
            if (aim.guards().isEmpty()) {
                anchored.add(aim.location());
            }
            return;
        }
        for (Step step : geometry.arrivals(aim.location())) {
            if (aim.variables().stream().allMatch(k -> Double.isFinite(step.error(k)))
                    && !aim.variables().stream().allMatch(step.transition().branch()::keeps)) {
                List<Polynomial> guards = new ArrayList<>(step.transition().hypotheses());
                aim.guards().forEach(guard -> guards.add(guard.substitute(step::value)));
                boundedBy(bound, step.source(), step.domain())
                        .plus(aim.excess().negate().substitute(step::value))
                        .given(guards);
            }
        }
    }

    private void requireSize(int location, Shape shape) {
        Polynomial size = Polynomial.ZERO;
        for (Polynomial z : shape.scaledArguments(Polynomial::variable)) {
            size = size.plus(z.pow(2).times(1.0 / shape.variables().size()));
        }
        boundedBy(problem.unknownAbove(0, SIZE_WEIGHT), location, geometry.box(location))
                .plus(size.times(-SIZE_WEIGHT * 10));
    }

    /** w + p, so far. */
    private Requirement boundedBy(int bound, int location, Box box) {
        Requirement requirement = problem.require(box).plus(bound, Polynomial.ONE);
        Shape shape = shapes.get(location);
        return shape == null ? requirement : requirement.plus(1, shape, Polynomial::variable);
    }

    /** Gives up on a value above the cutoff. */
    Optional<Guess> solve(Budget budget, double cutoff) {
        Goal goal = Goal.OPTIMUM
                .withGap(OPTIMALITY)
                .withResidual(RESIDUAL_SHARE * candidate.margin())
                .withTarget(aims.enough())
                .withCutoff(cutoff);
        return shapes.isEmpty() ? Optional.empty() : budget.solve(problem, goal).map(Guess::new);
    }

    /** A solution of this program, which the checker has yet to see. */
    final class Guess {
        private final SosSolution solution;

        private Guess(SosSolution solution) {
            this.solution = solution;
        }

        Candidate candidate() {
            return candidate;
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

        SublevelFact fact() {
            List<Place> places = new ArrayList<>();
            geometry.boxes().forEach((location, box) -> {
                Shape shape = shapes.get(location);
                List<Polynomial> p = shape == null ? List.of() : List.of(shape.polynomial(solution.unknowns()));
                places.add(new Place(location, box, geometry.landing(location), p));
            });
            List<Witness> witnesses = new ArrayList<>(exact);
            for (Obligation each : obligations) {
                witnesses.add(each.requirement.witness(
                        each.name, problem.squares(each.requirement, solution), 1, each.multiples));
            }
            return new SublevelFact(Geometry.DETAIL, places, geometry.noisy(), witnesses);
        }

        /** The least slope for which the candidate would have left room for the rounding sums of the fact. */
        double slope(SublevelFact fact) {
            double slope = 0;
            for (Place place : fact.places()) {
                List<Step> arrivals = geometry.arrivals(place.location());
                for (Polynomial p : place.polynomials()) {
                    Slopes slopes = new Slopes(p, place.landing(), arrivals);
                    for (Step step : arrivals) {
                        double beyondMargin = slopes.rise(step) - candidate.margin() * candidate.decay() / 2;
                        slope = error(step) > 0 ? Math.max(slope, beyondMargin / error(step)) : slope;
                    }
                }
            }
            return slope;
        }
    }
}
