package dev.polyinv.check;

import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;

/**
 * Regions that together hold some states, under a tree of hulls. What holds in a hull holds in all below it, so of
 * thousands of spans only a few need be looked at.
 *
 * @param halves none for one of the regions themselves
 */
record Cover(Region hull, List<Cover> halves) {
    /** Shows something of a region, or throws. */
    interface Obligation {
        void show(Region region) throws UnmetObligation;
    }

    private record Bounded(Cover cover, double bound) {}

    /** A hull's bound is taken if it is within this share of one region's. */
    private static final double CLOSE = 1e-5;

    /** Empty if there is no region. */
    static Optional<Cover> of(List<Region> regions) {
        if (regions.size() <= 1) {
            return regions.stream().findFirst().map(region -> new Cover(region, List.of()));
        }
        Cover early = of(regions.subList(0, regions.size() / 2)).orElseThrow();
        Cover late = of(regions.subList(regions.size() / 2, regions.size())).orElseThrow();
        return Optional.of(new Cover(early.hull.hull(late.hull), List.of(early, late)));
    }

    /** Shows it of every state that is covered. */
    void show(Obligation obligation) throws UnmetObligation {
        show(obligation, true);
    }

    /** What fails mostly does so in the last region, and a failure at each hull on the way down to it would be dear. */
    private void show(Obligation obligation, boolean isRoot) throws UnmetObligation {
        try {
            obligation.show(hull);
        } catch (UnmetObligation open) {
            if (halves.isEmpty()) {
                throw open;
            } else if (isRoot) {
                Cover last = this;
                while (!last.halves.isEmpty()) {
                    last = last.halves.get(1);
                }
                obligation.show(last.hull);
            }
            for (Cover half : halves) {
                half.show(obligation, false);
            }
        }
    }

    /** The greatest bound among some hulls and regions that cover every state. The worst hull is always halved next. */
    double highest(ToDoubleFunction<Region> bound) {
        PriorityQueue<Bounded> parts =
                new PriorityQueue<>(Comparator.comparingDouble(Bounded::bound).reversed());
        parts.add(new Bounded(this, bound.applyAsDouble(hull)));
        double ofOneRegion = Double.NEGATIVE_INFINITY;
        while (!parts.element().cover.halves.isEmpty()
                && !(parts.element().bound <= ofOneRegion + CLOSE * Math.abs(ofOneRegion))) {
            // Going straight down gives a region's own bound to compare with.
            Bounded worst = parts.remove();
            while (!worst.cover.halves.isEmpty()) {
                List<Bounded> both = worst.cover.halves.stream()
                        .map(half -> new Bounded(half, bound.applyAsDouble(half.hull)))
                        .sorted(Comparator.comparingDouble(Bounded::bound))
                        .toList();
                parts.add(both.get(0));
                worst = both.get(1);
            }
            parts.add(worst);
            ofOneRegion = Math.max(ofOneRegion, worst.bound);
        }
        return parts.element().bound;
    }
}
