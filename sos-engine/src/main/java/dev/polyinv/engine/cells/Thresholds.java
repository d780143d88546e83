package dev.polyinv.engine.cells;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.cells.Threshold.Kind;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Site;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a task into thresholds. At each location the sides come first: the upper and the lower end of each variable. */
final class Thresholds {
    /** A bound near zero is refined as if it were this share of its quantity's unit. */
    private static final double LEAST_YARDSTICK = 1e-3;

    private final Task task;
    private final SearchScale frame;
    private final List<Threshold> thresholds = new ArrayList<>();

    private Thresholds(Task task, SearchScale frame) {
        this.task = task;
        this.frame = frame;
    }

    static List<Threshold> of(Task task, Knowledge known, SearchScale frame) {
        Thresholds all = new Thresholds(task, frame);
        frame.domains().forEach(all::addSides);
        for (Site site : task.property().sites()) {
            if (frame.domains().containsKey(site.location())) {
                site.condition().clauses().stream()
                        .filter(clause -> frame.variables().containsAll(clause.variables()))
                        .filter(clause -> !known.at(site.location()).implies(clause, known.work()))
                        .forEach(clause -> all.addClause(site.location(), clause));
                all.addQuantities(site.location());
            }
        }
        return List.copyOf(all.thresholds);
    }

    private void addSides(int location, Box domain) {
        for (int k = 0; k < frame.size(); k++) {
            int variable = frame.variables().get(k);
            Optional<Interval> wanted = wantedRange(location, variable);
            for (int sign : List.of(1, -1)) {
                List<Polynomial> value = List.of(Polynomial.variable(variable).times(sign));
                Threshold threshold = new Threshold(
                        Kind.SIDE,
                        location,
                        value,
                        Clause.of(),
                        domain.side(k).times(sign).hi(),
                        frame);
                thresholds.add(wanted.map(range -> threshold.aimedAt(
                                range.times(sign).hi(), range.isPoint() ? threshold.unit : range.radius()))
                        .orElse(threshold));
            }
        }
    }

    /** What simulation reached at all the sites together, if the user asked for this variable's range here. */
    private Optional<Interval> wantedRange(int location, int variable) {
        List<Site> sites = task.property().sites().stream()
                .filter(site -> task.property().kind() == Property.Kind.BOUNDED
                        && site.finite().contains(variable))
                .toList();
        if (sites.stream().noneMatch(site -> site.location() == location)) {
            return Optional.empty();
        }
        return sites.stream()
                .flatMap(
                        site -> Stream.ofNullable(task.seen().modelled().boxes().get(site.location())))
                .map(box -> box.side(variable))
                .reduce(Interval::hull);
    }

    private void addClause(int location, Clause clause) {
        List<Polynomial> excesses =
                clause.alternatives().stream().map(Inequality::excess).toList();
        thresholds.add(new Threshold(Kind.CLAUSE, location, excesses, clause, -Double.MIN_VALUE, frame));
    }

    private void addQuantities(int location) {
        task.property()
                .objective()
                .ifPresent(objective -> task.seen()
                        .modelled()
                        .objective()
                        .ifPresent(reached -> addQuantity(location, objective, reached)));
        for (Quantity template : task.templates()) {
            for (Quantity signed : List.of(template, template.negate())) {
                addQuantity(location, signed, sampledMaximum(signed));
            }
        }
    }

    private double sampledMaximum(Quantity quantity) {
        double highest = Double.NEGATIVE_INFINITY;
        for (Quantity.Piece piece : quantity.pieces()) {
            ApproximatePolynomial value = piece.value().approximate();
            for (Site site : task.property().sites()) {
                for (ImmutableDoubleArray sample : task.seen().samples().getOrDefault(site.location(), List.of())) {
                    double[] state = sample.toArray();
                    if (value.valueAt(state) > highest
                            && piece.guards().stream().allMatch(g -> g.holdsAt(state))) {
                        highest = value.valueAt(state);
                    }
                }
            }
        }
        return highest;
    }

    private void addQuantity(int location, Quantity quantity, double reached) {
        if (!frame.variables().containsAll(quantity.variables()) || !Double.isFinite(reached)) {
            return;
        }
        for (Quantity.Piece piece : quantity.pieces()) {
            Clause elsewhere =
                    new Clause(piece.guards().stream().map(Inequality::negate).toList());
            Threshold threshold =
                    new Threshold(Kind.VALUE, location, List.of(piece.value()), elsewhere, Double.MAX_VALUE / 2, frame);
            thresholds.add(threshold.aimedAt(reached, Math.max(Math.abs(reached), LEAST_YARDSTICK * threshold.unit)));
        }
    }
}
