package dev.polyinv.engine.polytope;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.polyinv.certificate.PolytopeFact.Place;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.polytope.Halfspace;
import dev.polyinv.check.polytope.Polytope;
import dev.polyinv.check.polytope.PostImage;
import dev.polyinv.check.polytope.StateFunction;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What is to hold at one location, as targets in each of its stages, and what their bounds allow to be claimed. */
final class PolytopeClaims {
    /** Room for the checker's rounding, as a share of a target's unit and value. */
    private static final double MARGIN = 1e-9;

    /** A bound near zero is refined as if it were this share of its quantity's range. */
    private static final double LEAST_UNIT = 1e-3;

    private final int location;
    private final List<Integer> variables;
    private final List<Stage> stages;
    private final List<Polytope> polytopes;
    private final Box domain;

    /** For each end of each side, in the order of {@link Halfspace#sides}, its target in each polytope. */
    private final ListMultimap<Integer, CutTarget> ends = ArrayListMultimap.create();

    private final Map<Clause, List<CutTarget>> clauses = new LinkedHashMap<>();
    private final Map<Polynomial, List<CutTarget>> values = new LinkedHashMap<>();

    PolytopeClaims(
            int location, List<Integer> variables, List<Stage> stages, PostImage image, Task task, Knowledge known) {
        this.location = location;
        this.variables = variables;
        this.stages = stages;
        this.polytopes = image.polytopes().stream()
                .filter(each -> each.location() == location)
                .toList();
        this.domain = stages.stream().map(Stage::domain).reduce(Box::hull).orElseThrow();
        for (Polytope polytope : polytopes) {
            List<Halfspace> sides = Halfspace.sides(polytope.domain());
            for (int end = 0; end < sides.size(); end++) {
                Halfspace side = sides.get(end);
                ends.put(
                        end,
                        new CutTarget(
                                polytope,
                                side,
                                side.limit(),
                                polytope.domain().side(end / 2).radius()));
            }
        }
        task.property().sites().stream()
                .filter(site -> site.location() == location)
                .forEach(site -> addSite(site, task, known));
    }

    private void addSite(Property.Site site, Task task, Knowledge known) {
        Box states = Dynamics.embed(domain, variables, known.system().dimension());
        for (Clause clause : site.condition().clauses()) {
            if (!clause.alternatives().isEmpty() && !known.at(location).plainlyImplies(clause)) {
                double unit =
                        clause.alternatives().get(0).excess().range(states).radius();
                clauses.put(
                        clause,
                        targets(StateFunction.excess(clause, variables), StateFunction.allowedExcess(clause), unit));
            }
        }
        for (Quantity.Piece piece :
                task.property().objective().map(Quantity::pieces).orElse(List.of())) {
            double reached = task.seen().modelled().objective().orElse(0);
            addValue(
                    piece.value(),
                    reached,
                    Math.max(
                            Math.abs(reached),
                            LEAST_UNIT * piece.value().range(states).radius()));
        }
        Box seen = task.seen().modelled().hull();
        for (int k : task.property().kind() == Property.Kind.BOUNDED ? site.finite() : Set.<Integer>of()) {
            if (!seen.side(k).isPoint()) {
                addValue(Polynomial.variable(k), seen.side(k).hi(), seen.side(k).radius());
                addValue(
                        Polynomial.variable(k).negate(),
                        -seen.side(k).lo(),
                        seen.side(k).radius());
            }
        }
    }

    private void addValue(Polynomial value, double reached, double unit) {
        values.put(value, targets(StateFunction.least(List.of(value), variables), reached, unit));
    }

    private List<CutTarget> targets(StateFunction function, double limit, double unit) {
        return polytopes.stream()
                .map(polytope -> new CutTarget(polytope, function, limit, unit))
                .toList();
    }

    /** Once all locations' are met, the polytopes are an invariant. */
    Stream<CutTarget> sides() {
        return ends.values().stream();
    }

    Stream<CutTarget> conditions() {
        return clauses.values().stream().flatMap(List::stream);
    }

    /** Their limits are what simulation reached. */
    Stream<CutTarget> bounds() {
        return values.values().stream().flatMap(List::stream);
    }

    /** Each target must have been measured. */
    Place place() {
        Box box = Box.of(variables.size(), k -> {
            Interval side = domain.side(k);
            double hi = Math.min(side.hi(), highest(ends.get(2 * k)));
            double lo = Math.max(side.lo(), -highest(ends.get(2 * k + 1)));
            return lo <= hi ? new Interval(lo, hi) : side;
        });
        List<Clause> claimed = new ArrayList<>();
        clauses.forEach((clause, targets) -> {
            if (targets.stream().allMatch(target -> target.excess() <= 0)) {
                claimed.add(clause);
            }
        });
        values.forEach((value, targets) -> {
            if (Double.isFinite(highest(targets))) {
                claimed.add(Clause.of(Inequality.atMost(value, highest(targets))));
            }
        });
        List<Stage> cut = new ArrayList<>(stages);
        polytopes.forEach(each -> cut.set(
                each.stage(),
                new Stage(
                        each.domain(),
                        each.faces().stream().map(Halfspace::face).toList())));
        return new Place(location, box, claimed, cut);
    }

    private static double highest(List<CutTarget> targets) {
        return targets.stream()
                .filter(target -> target.bound() > Double.NEGATIVE_INFINITY)
                .mapToDouble(target -> target.bound() + MARGIN * (target.unit + Math.abs(target.bound())))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }
}
