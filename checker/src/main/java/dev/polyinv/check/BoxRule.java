package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Induction on the length of a run: every entry lands in the boxes, and every step from them does. Where a location has
 * several boxes, its state is in one of them, and each transition must land in one.
 */
public final class BoxRule {
    private BoxRule() {}

    static Map<Integer, Region> establish(BoxFact fact, Knowledge known) throws Rejection {
        Map<Integer, List<Box>> boxes = new HashMap<>();
        for (Place place : fact.places()) {
            known.requireStateBox(place.box());
            known.requireLocation(place.location());
            boxes.computeIfAbsent(place.location(), unused -> new ArrayList<>()).add(place.box());
        }
        Rejection.unless(fact.detail().exact() || boxes.size() == fact.places().size(), "a location has two boxes");
        for (Branch branch : known.system().branches()) {
            if (known.at(branch.to()).isEmpty()) {
                continue;
            }
            List<Box> sources = branch.isEntry()
                    ? List.of(known.at(Branch.ENTRY).box())
                    : boxes.getOrDefault(branch.from(), List.of());
            for (Box source : sources) {
                for (Transition transition : transitions(branch, source, fact.detail(), known)) {
                    requireLanding(transition, boxes.getOrDefault(branch.to(), List.of()), known);
                }
            }
        }
        return known.onlyAt(
                boxes, parts -> Region.of(parts.stream().reduce(Box::hull).orElseThrow()));
    }

    /** The transitions that the rule reads. With exact facts, the orders that are known at the source narrow them too. */
    public static List<Transition> transitions(Branch branch, Box source, Detail detail, Knowledge known) {
        List<Clause> orders = detail.exact() ? known.at(branch.from()).orders() : List.of();
        return known.transitions(InductionRule.assuming(branch, orders, known), source, detail);
    }

    private static void requireLanding(Transition transition, List<Box> targets, Knowledge known) throws Rejection {
        Branch branch = transition.branch();
        Images images = new Images(
                transition, known.at(branch.from()).hypotheses(), Bisection.STANDARD_CELLS, known::isOutOfTime);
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
        Rejection.unless(images.isEmpty(), fault);
    }

    /** A variable that isn't shown to land in the target. */
    private static OptionalInt escaping(Images images, Box target, Box proved, Knowledge known) throws Rejection {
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
