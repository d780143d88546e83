package dev.polyinv.check.relations;

import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Limit;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Pushes boxes forward. The frontier at step k holds each state that a run has k steps after it came into the loop. Once
 * a frontier lies within the one before it, as an empty one does, so do the states at all later steps.
 */
public final class HorizonRule {
    /** For each end of each image that isn't linear. There are many steps, so each must be cheap. */
    private static final int CELLS = 24;

    private static final double TOLERANCE = 1e-6;

    /** Each one may widen another counter, or carry a widening on. */
    private static final int WIDENING_STEPS = 4;

    /** The regions that were found, and the ranges of the variables as each branch of the loop reads them. */
    public record Result(Map<Integer, Region> regions, List<Limit> limits) {}

    private final Premises known;
    private final Detail detail;
    private final Set<Integer> loop;

    /** By location, the hull of all arrivals so far. */
    private final Map<Integer, Box> reached = new HashMap<>();

    /** By branch, the hull of the states that have taken it. */
    private final Map<Integer, Box> sources = new HashMap<>();

    private HorizonRule(HorizonFact fact, Premises known) {
        this.known = known;
        detail = fact.detail();
        loop = Set.copyOf(fact.locations());
    }

    public static Result establish(HorizonFact fact, Premises known) throws UnmetObligation {
        for (int location : fact.locations()) {
            known.requireLocation(location);
        }
        return new HorizonRule(fact, known).push(fact.steps());
    }

    private Result push(int steps) throws UnmetObligation {
        List<Branch> branches = known.system().branches();
        Set<Integer> targets = new HashSet<>(loop);
        branches.stream().filter(branch -> loop.contains(branch.from())).forEach(branch -> targets.add(branch.to()));
        Map<Integer, Box> frontier = new HashMap<>();
        List<Integer> inner = new ArrayList<>();
        for (int index = 0; index < branches.size(); index++) {
            Branch branch = branches.get(index);
            if (loop.contains(branch.from())) {
                inner.add(index);
            } else if (targets.contains(branch.to())) {
                follow(index, known.at(branch.from()).box(), frontier);
            }
        }
        for (long step = 0; step < (long) steps + WIDENING_STEPS; step++) {
            Map<Integer, Box> next = new HashMap<>();
            for (int index : inner) {
                Box source = frontier.get(branches.get(index).from());
                if (source != null) {
                    follow(index, source, next);
                }
            }
            if (Images.lieIn(next, frontier)) {
                return result(targets);
            }
            if (step >= steps) {
                widen(frontier, next);
            }
            frontier = next;
        }
        throw new UnmetObligation("a run may stay in the loop for more than " + steps + " steps");
    }

    /** Only adds states, so the frontier still holds what it must. */
    private void widen(Map<Integer, Box> frontier, Map<Integer, Box> next) {
        frontier.forEach((location, before) -> next.merge(
                location,
                before,
                (after, unused) -> Box.of(after.dimension(), k -> {
                    Interval side = after.side(k).hull(before.side(k));
                    Interval most = known.at(location).box().side(k).hull(side);
                    return !known.system().variables().get(k).type().isWhole()
                            ? side
                            : new Interval(
                                    side.lo() < before.side(k).lo() ? most.lo() : side.lo(),
                                    side.hi() > before.side(k).hi() ? most.hi() : side.hi());
                })));
    }

    private void follow(int index, Box states, Map<Integer, Box> frontier) throws UnmetObligation {
        Branch branch = known.system().branches().get(index);
        known.spend(BranchBounds.cost(branch));
        Optional<BranchBounds> bounds =
                known.sources(branch, states).flatMap(box -> BranchBounds.of(branch, box, known.arithmetic()));
        if (bounds.isEmpty() || known.at(branch.to()).isEmpty()) {
            return;
        }
        Optional<Box> image = detail.equals(Detail.RANGES_ONLY)
                ? Optional.of(bounds.get().image())
                : known.transitions(branch, states, detail).stream()
                        .flatMap(each -> image(each).stream())
                        .reduce(Box::hull);
        image.flatMap(known.at(branch.to()).box()::intersect).ifPresent(box -> {
            reached.merge(branch.to(), box, Box::hull);
            sources.merge(index, read(branch, bounds.get()), Box::hull);
            if (loop.contains(branch.to())) {
                frontier.merge(branch.to(), box, Box::hull);
            }
        });
    }

    private Optional<Box> image(Transition transition) {
        return new Images(transition, List.of(), CELLS, known.work())
                .box(k -> transition.updates().get(k).value().degree() > 1, TOLERANCE);
    }

    /** By position, the range of each state variable that the branch reads. */
    private static Box read(Branch branch, BranchBounds bounds) {
        return Box.of(
                branch.body().size(),
                k -> branch.body().get(k) instanceof Load ? bounds.at(k).asSide() : Interval.ENTIRE);
    }

    private Result result(Set<Integer> targets) {
        Map<Integer, Region> regions = new HashMap<>();
        for (int location : targets) {
            Box box = reached.get(location);
            regions.put(location, box == null ? Region.nowhere(known.system().dimension()) : Region.of(box));
        }
        List<Limit> limits = new ArrayList<>();
        sources.forEach((branch, box) -> {
            for (int position = 0; position < box.dimension(); position++) {
                if (box.side(position).isBounded()) {
                    limits.add(new Limit(branch, position, box.side(position)));
                }
            }
        });
        return new Result(regions, limits);
    }
}
