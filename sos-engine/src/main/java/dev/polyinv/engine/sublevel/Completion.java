package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Template completion: bounds polynomials on the known region, each by one small program. */
final class Completion {
    /** The room that the checker needs for the residual, as a share of the polynomial's variation. */
    static final double MARGIN = 2e-6;

    static final StoppingRule GOAL = StoppingRule.OPTIMUM.withGap(1e-5).withResidual(MARGIN / 200);

    /** A bound that improves by less than this share of its variation isn't worth a witness. */
    private static final double WORTHWHILE = 1e-5;

    /** A bound, and what shows it under a name. */
    private record Bound(double limit, Function<String, Witness> witness) {}

    private final Task task;
    private final ProblemSolver solver;

    Completion(Task task, ProblemSolver solver) {
        this.task = task;
        this.solver = solver;
    }

    /** Tightens these ends of the variables' ranges, at each location. */
    Knowledge ranges(Knowledge start, List<End> ends) {
        Knowledge known = start;
        for (int location = 0; location < known.system().locations().size(); location++) {
            for (End end : ends) {
                known = known.at(location).isEmpty() ? known : range(known, location, end);
            }
        }
        return known;
    }

    private Knowledge range(Knowledge known, int location, End end) {
        Box box = known.at(location).box();
        Box seen = task.seen().modelled().boxes().get(location);
        double room = WORTHWHILE * box.side(end.variable()).width();
        if (!Regions.isScalable(box.side(end.variable()))
                || (seen != null && end.limit(box) <= end.limit(seen) + room)) {
            return known;
        }
        return bound(known.at(location), end.outward(), List.of())
                .filter(bound -> bound.limit < end.limit(box) - room)
                .map(bound -> tried(
                        known,
                        new ConsequenceFact(
                                location,
                                end.box(box.dimension(), bound.limit),
                                List.of(),
                                List.of(bound.witness.apply(end.name())))))
                .orElse(known);
    }

    /** States the least bound that it finds for each aim. */
    Knowledge bounds(Knowledge start, List<SublevelTarget> aims) {
        Knowledge known = start;
        for (SublevelTarget aim : aims) {
            Region region = known.at(aim.location());
            if (region.isEmpty()
                    || !region.box().bounds(aim.variables())
                    || !Regions.isScalable(aim.value().range(region.box()))) {
                continue;
            }
            double before = Regions.bound(region, aim.value());
            Optional<Bound> bound = bound(region, aim.value(), aim.guards()).filter(b -> b.limit < before);
            List<Inequality> alternatives = new ArrayList<>();
            alternatives.add(
                    Inequality.atMost(aim.value(), bound.map(Bound::limit).orElse(before)));
            aim.guards().forEach(guard -> alternatives.add(new Inequality(guard, true)));
            Clause clause = new Clause(alternatives);
            if (!region.clauses().contains(clause)) {
                List<Witness> witnesses = bound.map(b -> b.witness.apply(Obligations.clause(0))).stream()
                        .toList();
                known = tried(
                        known,
                        new ConsequenceFact(
                                aim.location(), Box.entire(region.box().dimension()), List.of(clause), witnesses));
            }
        }
        return known;
    }

    private Optional<Bound> bound(Region region, Polynomial value, List<Polynomial> guards) {
        double unit = Regions.unit(value, region.box());
        double middle = value.approximate()
                .valueAt(region.box().sides().stream()
                        .mapToDouble(side -> side.isBounded() ? side.midpoint() : 0)
                        .toArray());
        Problem problem = new Problem();
        int bound = problem.unknownAbove(-4, 1);
        Nonnegativity below = problem.require(region.box())
                .plus(bound, Polynomial.ONE)
                .plus(value.plus(-middle).times(-1 / unit))
                .plus(-MARGIN)
                .given(guards);
        Regions.assume(below, region, guards.size(), below::touches);
        return solver.solve(problem, GOAL, task.work())
                .map(solution -> new Bound(
                        Directed.addUp(middle, unit * solution.unknowns().get(bound)),
                        name -> below.witness(name, problem.squares(below, solution), unit, Map.of())));
    }

    /** A fact that the checker rejects is only a lost improvement. */
    static Knowledge tried(Knowledge known, Fact fact) {
        try {
            return known.with(fact);
        } catch (UnmetObligation rejection) {
            return known;
        }
    }
}
