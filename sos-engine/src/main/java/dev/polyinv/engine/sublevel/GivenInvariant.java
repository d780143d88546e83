package dev.polyinv.engine.sublevel;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.CommonDenominator;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.MeanValueBound;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Proves polynomials that are already chosen. Each obligation is then a convex program of its own, in which every
 * polynomial is a hypothesis for the others, and has a sum of squares in place of a rate.
 */
public final class GivenInvariant {
    /** How much wider than what simulation reached the box may have to be, to hold the sublevel set. */
    private static final List<Double> INFLATIONS = List.of(1.25, 2.0, 4.0);

    /** An obligation that so few cells show needs no witness. */
    private static final int FEW_CELLS = 60;

    /** The room for the residual, as a share of the variation of an obligation's polynomial. */
    private static final double MARGIN = 5e-7;

    private final Knowledge known;
    private final Geometry geometry;
    private final IntFunction<List<Polynomial>> polynomials;
    private final ProblemSolver solver;
    private final Work work;
    private final List<Witness> witnesses = new ArrayList<>();

    private GivenInvariant(
            Knowledge known,
            Geometry geometry,
            Map<Integer, List<Polynomial>> polynomials,
            ProblemSolver solver,
            Work work) {
        this.known = known;
        this.geometry = geometry;
        this.polynomials = location -> polynomials.getOrDefault(location, List.of());
        this.solver = solver;
        this.work = work;
    }

    /**
     * What is known, with the fact that each location's polynomial is at most zero and the bounds that follow from it.
     * The checker gets no witnesses, so it must show that by bisection. Empty if it does so in none of the boxes.
     */
    public static Optional<Knowledge> establish(Task task, Knowledge known, List<Polynomial> polynomials) {
        InvariantVariables scope = new InvariantVariables(known.system().locations().stream()
                .<Set<Integer>>map(location -> Set.copyOf(location.live()))
                .toList());
        return INFLATIONS.stream()
                .flatMap(inflation -> geometry(task, known, scope, inflation))
                .map(geometry -> Completion.tried(
                        known, geometry.fact(location -> List.of(polynomials.get(location)), List.of())))
                .filter(checked -> checked.facts().size() > known.facts().size())
                .findFirst()
                .map(checked -> complete(task, checked, new ProblemSolver()));
    }

    /** What is known, with the first of the {@link Conjectures} that can be proved, and the bounds that follow from it. */
    static Optional<Knowledge> guess(
            Task task, Knowledge known, InvariantVariables scope, ProblemSolver solver, Work work) {
        return geometry(task, known, scope, INFLATIONS.get(0))
                .findFirst()
                .flatMap(geometry -> Conjectures.of(task, geometry).stream()
                        .map(polynomials -> new GivenInvariant(known, geometry, polynomials, solver, work))
                        .filter(GivenInvariant::findsWitnesses)
                        .map(given -> Completion.tried(known, geometry.fact(given.polynomials, given.witnesses)))
                        .filter(checked ->
                                checked.facts().size() > known.facts().size())
                        .findFirst())
                .map(checked -> task.isSettled(checked) ? checked : complete(task, checked, solver));
    }

    private static Stream<Geometry> geometry(Task task, Knowledge known, InvariantVariables scope, double inflation) {
        return Geometry.of(
                task.seen(), known, scope, Lifting.finest(known.system()), inflation, Double.POSITIVE_INFINITY)
                .stream();
    }

    private static Knowledge complete(Task task, Knowledge known, ProblemSolver solver) {
        return new Tightening(task, solver)
                .complete(known, End.all(known.system().dimension()));
    }

    /** The slabs go first, since they are cheap and stop most conjectures. */
    private boolean findsWitnesses() {
        Set<Integer> locations = geometry.boxes().keySet();
        return locations.stream().allMatch(this::emptiesSlabs)
                && geometry.poles().stream()
                        .allMatch(step -> isEmpty(
                                step.name(),
                                step.domain(),
                                hypotheses(
                                        Lifting.guards(step, CommonDenominator.one(step, List.of())), step.source())))
                && locations.stream().allMatch(this::isKept);
    }

    private boolean emptiesSlabs(int location) {
        return geometry.slabs(location).stream()
                .allMatch(end -> isEmpty(
                        Obligations.slab(location, end),
                        end.slab(geometry.box(location), geometry.landing(location)),
                        hypotheses(List.of(), location)));
    }

    private boolean isKept(int location) {
        List<NoisyTransition> arrivals = geometry.arrivals(location);
        List<Polynomial> kept = polynomials.apply(location);
        for (int i = 0; i < kept.size(); i++) {
            MeanValueBound slopes = new MeanValueBound(kept.get(i), geometry.landing(location), arrivals);
            for (NoisyTransition step : arrivals) {
                double rise = slopes.rise(step);
                if (!Double.isFinite(rise) || !isKept(step, i, kept.get(i).plus(rise))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean isKept(NoisyTransition step, int position, Polynomial excess) {
        CommonDenominator next = Lifting.fractions(step, excess.variables());
        Polynomial goal = CommonDenominator.homogenised(excess, known.system().dimension())
                .substitute(next::argument);
        List<Polynomial> hypotheses = hypotheses(Lifting.guards(step, next), step.source());
        return (next.denominator().isConstant()
                        && new Bisection(step.domain(), hypotheses, FEW_CELLS, work).showsAtMost(goal, 0))
                || isNegative(Lifting.keeps(step, position, next), goal, Regions.guarded(step, work), hypotheses);
    }

    private boolean isEmpty(String name, Box box, List<Polynomial> hypotheses) {
        // A pole's witness is what tells the checker to rule it out.
        if (new Bisection(box, hypotheses, FEW_CELLS, work).shows(Clause.of())) {
            return witnesses.add(new Witness(name, box, List.of()));
        }
        return isNegative(name, Polynomial.ZERO, box, hypotheses);
    }

    private List<Polynomial> hypotheses(List<Polynomial> guards, int location) {
        return Stream.concat(
                        guards.stream(), polynomials.apply(location).stream().map(Polynomial::negate))
                .toList();
    }

    private boolean isNegative(String name, Polynomial goal, Box box, List<Polynomial> hypotheses) {
        double unit = Regions.unit(goal, box);
        Problem problem = new Problem();
        int bound = problem.unknownAbove(-1, 1);
        Nonnegativity below = problem.require(box).plus(bound, Polynomial.ONE).plus(goal.times(-1 / unit));
        for (int i = 0; i < hypotheses.size(); i++) {
            if (!hypotheses.get(i).isConstant()) {
                below.given(i, hypotheses.get(i));
            }
        }
        Optional<Witness> witness = solver.solve(
                        problem,
                        Completion.GOAL
                                .withTarget(-Completion.MARGIN)
                                .withCutoff(0)
                                .withGap(MARGIN),
                        work)
                .filter(solution -> solution.objective() < -MARGIN)
                .map(solution -> below.witness(name, problem.squares(below, solution), unit, Map.of()));
        witness.ifPresent(witnesses::add);
        return witness.isPresent();
    }
}
