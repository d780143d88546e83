package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Induction on the length of a run: every entry lands in the boxes, and every step from them does. Where a location has
 * several boxes, its state is in one of them, and each transition must land in one.
 */
public final class BoxRule {
    private BoxRule() {}

    static Map<Integer, Region> establish(BoxFact fact, Knowledge known) throws UnmetObligation {
        Map<Integer, List<Box>> boxes = new HashMap<>();
        for (Place place : fact.places()) {
            known.requireStateBox(place.box());
            known.requireLocation(place.location());
            boxes.computeIfAbsent(place.location(), unused -> new ArrayList<>()).add(place.box());
        }
        UnmetObligation.unless(
                fact.detail().exact() || boxes.size() == fact.places().size(), "a location has two boxes");
        for (Branch branch : known.system().branches()) {
            if (known.at(branch.to()).isEmpty()) {
                continue;
            }
            List<Box> sources = branch.isEntry()
                    ? List.of(known.at(Branch.ENTRY).box())
                    : boxes.getOrDefault(branch.from(), List.of());
            List<Box> targets = boxes.getOrDefault(branch.to(), List.of());
            for (Box source : sources) {
                if (fact.detail().exact()
                        && enclosure(branch, source, known).stream()
                                .allMatch(image -> targets.stream().anyMatch(target -> target.contains(image)))) {
                    continue;
                }
                for (Transition transition : transitions(branch, source, fact.detail(), known)) {
                    requireLanding(transition, targets, known);
                }
            }
        }
        return known.onlyAt(boxes, parts -> region(parts, known));
    }

    /** The hull of some boxes, with the lowest gap that they leave in each variable. */
    private static Region region(List<Box> parts, Knowledge known) {
        Box hull = parts.stream().reduce(Box::hull).orElseThrow();
        List<Clause> gaps = new ArrayList<>();
        for (int k = 0; k < hull.dimension(); k++) {
            if (hull.side(k).isBounded()) {
                int variable = k;
                lowestGap(parts.stream().map(part -> part.side(variable)).toList())
                        .filter(gap -> gap.width() > 1
                                || !known.system()
                                        .variables()
                                        .get(variable)
                                        .type()
                                        .isWhole())
                        .ifPresent(gap -> gaps.add(Clause.of(
                                Inequality.atMost(Polynomial.variable(variable), gap.lo()),
                                Inequality.atLeast(Polynomial.variable(variable), gap.hi()))));
            }
        }
        return new Region(hull, gaps);
    }

    /** No side has a point strictly between the ends of the result. */
    private static Optional<Interval> lowestGap(List<Interval> sides) {
        List<Interval> rising =
                sides.stream().sorted(Comparator.comparingDouble(Interval::lo)).toList();
        double covered = rising.get(0).hi();
        for (Interval side : rising) {
            if (side.lo() > covered) {
                return Optional.of(new Interval(covered, side.lo()));
            }
            covered = Math.max(covered, side.hi());
        }
        return Optional.empty();
    }

    /** Holds the state after each step from the box, by exact facts alone. Empty only if there is no such step. */
    public static Optional<Box> enclosure(Branch branch, Box source, Knowledge known) {
        return known.sources(branch, source)
                .flatMap(states -> BranchBounds.of(related(branch, known), states, known.arithmetic(), true))
                .map(BranchBounds::image);
    }

    /** The transitions that the rule reads. With exact facts, the relations that are known at the source narrow them too. */
    public static List<Transition> transitions(Branch branch, Box source, Detail detail, Knowledge known) {
        return known.transitions(detail.exact() ? related(branch, known) : branch, source, detail);
    }

    private static Branch related(Branch branch, Knowledge known) {
        return InductionRule.assuming(branch, known.at(branch.from()).relations(), known);
    }

    private static void requireLanding(Transition transition, List<Box> targets, Knowledge known)
            throws UnmetObligation {
        Branch branch = transition.branch();
        Images images =
                new Images(transition, known.at(branch.from()).hypotheses(), Bisection.STANDARD_CELLS, known.work());
        if (targets.stream().anyMatch(target -> target.contains(transition.image()))) {
            return;
        }
        String fault = "a location with no box may be reached";
        for (Box target : targets) {
            OptionalInt k = escaping(images, target, known.at(branch.to()).box(), known);
            if (k.isEmpty()) {
                return;
            }
            fault = "a step may take " + known.system().name(k.getAsInt()) + " out of " + target.side(k.getAsInt());
        }
        UnmetObligation.unless(images.isEmpty(), fault);
    }

    /** A variable that isn't shown to land in the target. */
    private static OptionalInt escaping(Images images, Box target, Box proved, Knowledge known) throws UnmetObligation {
        for (int k = 0; k < proved.dimension(); k++) {
            known.requireTime();
            Interval side = target.side(k);
            if (!images.landsIn(k, side.beyond(proved.side(k)))) {
                return OptionalInt.of(k);
            }
        }
        return OptionalInt.empty();
    }
}
