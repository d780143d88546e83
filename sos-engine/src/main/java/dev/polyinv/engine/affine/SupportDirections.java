package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.affine.AffineEdge;
import dev.polyinv.check.affine.AffineRecurrence;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property.Site;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds to proved boxes the ranges of the linear forms that a task needs: its own, and cutting planes. */
final class SupportDirections {
    private static final int MAX_ROUNDS = 10;

    /** Cutting ends after two rounds in which the gap stays above this share of what it was. */
    private static final double STALLED = 0.9;

    /** A polytope in more variables than this needs more faces than bisection can use. */
    private static final int MAX_CUT_VARIABLES = 6;

    private static final int MAX_CUT_CLAUSES = 8;

    private final Task task;
    private final AffineFact boxes;
    private final Set<FormClaim> tried = new HashSet<>();

    SupportDirections(Task task, AffineFact boxes) {
        this.task = task;
        this.boxes = boxes;
    }

    /** The given knowledge must hold the boxes. */
    Knowledge addTo(Knowledge given) {
        Knowledge known = given;
        try {
            known = withRanges(known, linearForms());
            double earlierGap = Double.POSITIVE_INFINITY;
            double lastGap = Double.POSITIVE_INFINITY;
            for (int round = 0; round < MAX_ROUNDS; round++) {
                double gap = task.gap(known);
                boolean templatesWait = round < 2 && !task.templates().isEmpty();
                if (!templatesWait && (gap <= Task.GOOD_ENOUGH || gap > STALLED * earlierGap)) {
                    break;
                }
                List<FormClaim> cuts = cuts(known, round);
                if (cuts.isEmpty()) {
                    break;
                }
                known = withRanges(known, cuts);
                earlierGap = lastGap;
                lastGap = gap;
            }
            return known;
        } catch (UnmetObligation outOfWork) {
            return known;
        }
    }

    /** The site's demands, and clauses whose excess is to be as low as it can. */
    private Stream<Clause> goals(Site site) {
        Stream<Quantity> templates =
                task.templates().stream().flatMap(template -> Stream.of(template, template.negate()));
        return Stream.concat(
                site.condition().clauses().stream(),
                Stream.concat(task.property().objective().stream(), templates)
                        .flatMap(quantity -> quantity.pieces().stream())
                        .flatMap(piece -> Quantity.of(piece.value()).atMost(0).clauses().stream()));
    }

    private List<FormClaim> linearForms() {
        return task.property().sites().stream()
                .flatMap(site -> claims(
                        site,
                        goals(site)
                                .flatMap(clause -> clause.alternatives().stream())
                                .map(Inequality::excess)))
                .toList();
    }

    private List<FormClaim> cuts(Knowledge known, int round) {
        List<FormClaim> cuts = new ArrayList<>();
        for (Site site : task.property().sites()) {
            Region region = known.at(site.location());
            Stream<Polynomial> gradients = goals(site)
                    .filter(clause -> !region.isEmpty() && suitsCuts(clause, region))
                    .filter(clause ->
                            !site.condition().clauses().contains(clause) || !region.implies(clause, known.work()))
                    .limit(MAX_CUT_CLAUSES)
                    .map(clause ->
                            new Cuts(clause, region, task.seen().samples().getOrDefault(site.location(), List.of())))
                    .flatMap(each -> each.directions(round).stream());
            claims(site, gradients).forEach(cuts::add);
        }
        return cuts;
    }

    private static boolean suitsCuts(Clause clause, Region region) {
        int size = clause.variables().size();
        return size >= 2
                && size <= MAX_CUT_VARIABLES
                && region.box().bounds(clause.variables())
                && (clause.alternatives().size() > 1
                        || clause.alternatives().get(0).excess().degree() > 1);
    }

    private Stream<FormClaim> claims(Site site, Stream<Polynomial> polynomials) {
        Set<Integer> tracked = boxes.places().stream()
                .filter(place -> place.location() == site.location())
                .map(place -> place.box())
                .flatMap(box -> IntStream.range(0, box.dimension())
                        .filter(k -> box.side(k).isBounded())
                        .boxed())
                .collect(Collectors.toSet());
        return polynomials
                .flatMap(polynomial -> FormClaim.direction(site.location(), polynomial, tracked).stream())
                .filter(tried::add);
    }

    private Knowledge withRanges(Knowledge known, List<FormClaim> claims) throws UnmetObligation {
        if (claims.isEmpty()) {
            return known;
        }
        Survey survey = new Survey(new AffineRecurrence(withBounds(0, List.of()), known), known);
        List<Bound> bounds = new ArrayList<>();
        for (FormClaim claim : claims) {
            range(survey, claim).ifPresent(range -> bounds.add(new Bound(claim.location(), claim.form(), range)));
        }
        return known.with(withBounds(survey.steps(), bounds));
    }

    private static Optional<Interval> range(Survey survey, FormClaim claim) throws UnmetObligation {
        List<Interval> ranges = new ArrayList<>();
        for (AffineEdge edge : survey.recurrence().into(claim.location())) {
            survey.range(claim, edge)
                    .flatMap(range -> RangeFixpoint.padded(range).intersect(edge.image(claim.form())))
                    .ifPresent(ranges::add);
        }
        return ranges.stream().reduce(Interval::hull);
    }

    private AffineFact withBounds(int steps, List<Bound> bounds) {
        return new AffineFact(boxes.detail(), boxes.averaged(), steps, boxes.places(), bounds);
    }
}
