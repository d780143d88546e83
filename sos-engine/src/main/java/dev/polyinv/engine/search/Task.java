package dev.polyinv.engine.search;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a prover is asked to do, and the one measure of how well it is done.
 *
 * @param templates quantities whose ranges the user wants too
 */
public record Task(
        Property property, List<Quantity> templates, Observation seen, Degrees settings, Work work, Reporter progress) {

    /** The search stops at this gap: 0.1%, less a little so that printed figures keep the promise too. */
    public static final double GOOD_ENOUGH = 0.00095;

    /** It stops at this gap too, once the second share of the whole budget is spent, and at a smaller one sooner. */
    public static final double FAIR = 0.01;

    private static final double PATIENCE = 0.2;

    /** A settling step may be later than what was seen by this share, and count as exact. */
    private static final double LATE_ENOUGH = 0.02;

    /** Stands in for a scale where all that was seen is one value. */
    private static final double TINY = 1e-9;

    /** A proof of the property from what is known, with the least bound that the checker finds. */
    public Optional<Proof> prove(Knowledge known) {
        OptionalDouble bound = property.objective()
                .map(quantity -> Checker.upperBound(known, property, quantity, Bisection.STANDARD_CELLS))
                // Where no site is reached any bound is true.
                .map(highest -> OptionalDouble.of(highest == Double.NEGATIVE_INFINITY ? 0 : highest))
                .orElse(OptionalDouble.empty());
        try {
            return Optional.of(Checker.conclude(
                    known,
                    property,
                    property.kind() == Property.Kind.SETTLES
                            ? Settling.step(known, property).stream()
                                    .asDoubleStream()
                                    .findFirst()
                            : bound));
        } catch (UnmetObligation stillOpen) {
            return Optional.empty();
        }
    }

    /**
     * How far what is known is from what simulation reached, as a share of the latter: of the bound for kind
     * {@code BOUND}, of the worst range for {@code BOUNDED}, and 0 for the others. Infinite if the property is unproved.
     */
    public double gap(Knowledge known) {
        return prove(known).map(this::gap).orElse(Double.POSITIVE_INFINITY);
    }

    public double gap(Proof proof) {
        return gap(proof, seen);
    }

    public static double gap(Proof proof, Observation seen) {
        return switch (proof.property().kind()) {
            case HOLDS, AVOID, SAFE -> 0;
            case SETTLES -> {
                double reached = seen.real().objective().orElse(0);
                yield Math.max(0, (proof.bound().orElseThrow() - reached) / Math.max(1, reached) - LATE_ENOUGH);
            }
            case BOUND, ERROR -> {
                double bound = proof.bound().orElseThrow();
                double reached = seen.modelled().objective().orElse(bound);
                yield (bound - reached) / Math.max(Math.abs(reached), TINY);
            }
            case BOUNDED -> rangeGap(proof.known(), proof.property(), seen);
        };
    }

    public boolean isSettled(Knowledge known) {
        return isGoodEnough(gap(known));
    }

    /** The aim slackens as the work is spent, since the last tenths of a percent cost more than all before them. */
    public boolean isGoodEnough(double gap) {
        return gap <= GOOD_ENOUGH || (gap <= FAIR && work.hasUsed(PATIENCE * gap / FAIR));
    }

    /** The same task with less time, so that later provers get their turn. */
    public Task within(Work sooner) {
        return new Task(property, templates, seen, settings, sooner, progress);
    }

    public Task having(Observation better) {
        return new Task(property, templates, better.keeping(seen), settings, work, progress);
    }

    private static double rangeGap(Knowledge known, Property property, Observation seen) {
        Map<Integer, Interval> proved = new HashMap<>();
        Map<Integer, Interval> reached = new HashMap<>();
        for (Property.Site site : property.sites()) {
            Region region = known.throughout(site.location(), property.horizon());
            Box box = seen.modelled().boxes().get(site.location());
            for (int k : site.finite()) {
                if (!region.isEmpty()) {
                    proved.merge(k, region.box().side(k), Interval::hull);
                }
                if (box != null) {
                    reached.merge(k, box.side(k), Interval::hull);
                }
            }
        }
        double worst = 0;
        for (Map.Entry<Integer, Interval> range : proved.entrySet()) {
            Interval least = reached.getOrDefault(range.getKey(), range.getValue());
            double scale = least.isPoint() ? Math.max(least.magnitude(), TINY) : least.width();
            worst = Math.max(worst, (range.getValue().width() - least.width()) / scale);
        }
        return worst;
    }
}
