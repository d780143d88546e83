package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What an invariant is optimised for.
 *
 * @param groups the aims of a group share one bound w on their excess, and the mean of the w is minimised
 * @param enough a mean at which the task is settled
 */
record Aims(List<List<SublevelTarget>> groups, double enough) {
    /** The search aims below the promised gap, since a solve that comes near it costs no less. */
    static final double TIGHT = Task.GOOD_ENOUGH / 3;

    /** Room below a clause's limit, for the margins of the steps that follow. */
    private static final double ROOM = 1e-3;

    /** The part of the property that is still open, or else all of it. */
    static Aims of(Task task, Knowledge known) {
        return switch (task.property().kind()) {
            case BOUND, ERROR -> objective(task);
            case BOUNDED -> ranges(task);
            case HOLDS, AVOID, SETTLES, SAFE -> {
                List<SublevelTarget> open = clauses(task, known);
                yield open.isEmpty() ? ranges(task) : new Aims(List.of(open), -ROOM);
            }
        };
    }

    /** The aims that the property states: its objective, or the clauses that are still open. */
    static List<SublevelTarget> stated(Task task, Knowledge known) {
        return task.property().objective().isPresent() ? objective(task).all().toList() : clauses(task, known);
    }

    /** Both ends of each of these variables, over the locations where it is listed. */
    static Aims ranges(Task task, Map<Integer, Set<Integer>> variables) {
        List<List<SublevelTarget>> groups = new ArrayList<>();
        for (int k :
                new TreeSet<>(variables.values().stream().flatMap(Set::stream).toList())) {
            List<Integer> locations = variables.keySet().stream()
                    .filter(location ->
                            variables.getOrDefault(location, Set.of()).contains(k)
                                    && seen(task, location).isPresent())
                    .toList();
            Optional<Box> reached = locations.stream()
                    .flatMap(location -> seen(task, location).stream())
                    .reduce(Box::hull)
                    .filter(hull -> Regions.isScalable(hull.side(k)));
            for (End end : List.of(new End(k, false), new End(k, true))) {
                reached.ifPresent(hull -> groups.add(locations.stream()
                        .map(location -> new SublevelTarget(
                                location,
                                end.outward(),
                                List.of(),
                                end.limit(hull),
                                hull.side(k).radius()))
                        .toList()));
            }
        }
        return new Aims(groups, TIGHT);
    }

    private static Aims ranges(Task task) {
        Map<Integer, Set<Integer>> named = new TreeMap<>();
        task.property().sites().forEach(site -> named.put(site.location(), site.finite()));
        return ranges(task, named);
    }

    private static Aims objective(Task task) {
        Quantity quantity = task.property().objective().orElseThrow();
        double level = task.seen().modelled().objective().stream()
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
        double unit = 0;
        for (Property.Site site : task.property().sites()) {
            for (Quantity.Piece piece : quantity.pieces()) {
                unit = Math.max(unit, unit(task, site.location(), piece.value()));
            }
        }
        List<SublevelTarget> aims = new ArrayList<>();
        for (Property.Site site : task.property().sites()) {
            for (Quantity.Piece piece : quantity.pieces()) {
                aims.add(new SublevelTarget(site.location(), piece.value(), guards(piece), level, unit));
            }
        }
        return new Aims(List.of(aims), TIGHT * Math.abs(level) / unit);
    }

    static List<Polynomial> guards(Quantity.Piece piece) {
        return piece.guards().stream().map(guard -> guard.excess().negate()).toList();
    }

    private static List<SublevelTarget> clauses(Task task, Knowledge known) {
        List<SublevelTarget> aims = new ArrayList<>();
        for (Property.Site site : task.property().sites()) {
            for (Clause clause : site.condition().clauses()) {
                if (!clause.alternatives().isEmpty()
                        && !known.at(site.location()).isEmpty()
                        && !known.at(site.location()).plainlyImplies(clause)) {
                    List<Polynomial> excesses = clause.alternatives().stream()
                            .map(Inequality::excess)
                            .toList();
                    Polynomial first = excesses.get(0);
                    aims.add(new SublevelTarget(
                            site.location(),
                            first,
                            excesses.subList(1, excesses.size()),
                            0,
                            unit(task, site.location(), first)));
                }
            }
        }
        return aims;
    }

    private static Optional<Box> seen(Task task, int location) {
        return Optional.ofNullable(task.seen().modelled().boxes().get(location));
    }

    private static double unit(Task task, int location, Polynomial value) {
        return seen(task, location).map(box -> Regions.unit(value, box)).orElse(1.0);
    }

    /** The group whose known bound is furthest from its level, alone. */
    Optional<Aims> worst(Knowledge known) {
        return groups.stream()
                .map(group -> new Aims(List.of(group), enough))
                .max(Comparator.comparingDouble(alone -> alone.excess(known)));
    }

    boolean areClauses() {
        return enough < 0;
    }

    /** Whether these are clauses that would hold even on a box twice as wide as what simulation reached. */
    boolean leaveRoom(Task task) {
        return areClauses()
                && all().allMatch(aim -> seen(task, aim.location())
                        .filter(box -> aim.excess().range(box).hi() < -1)
                        .isPresent());
    }

    /** The least w to look for. No bound is below what simulation reached, while a clause may hold with room to spare. */
    double floor() {
        return areClauses() ? -1 : 0;
    }

    /** The bound on the first aim that a value of w stands for. */
    double bound(double value) {
        return all().findFirst().map(aim -> aim.level() + aim.unit() * value).orElse(value);
    }

    double excess(Knowledge known) {
        return all().mapToDouble(
                        aim -> (Regions.bound(known.at(aim.location()), aim.value()) - aim.level()) / aim.unit())
                .max()
                .orElse(0);
    }

    Stream<SublevelTarget> all() {
        return groups.stream().flatMap(List::stream);
    }
}
