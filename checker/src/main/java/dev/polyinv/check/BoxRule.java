package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Transition;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Induction on the length of a run: every entry lands in the boxes, and every step from them does. */
final class BoxRule {
    private BoxRule() {}

    static Map<Integer, Region> establish(BoxFact fact, Knowledge known) throws Rejection {
        Map<Integer, Region> claimed = claimedRegions(fact, known);
        for (Branch branch : known.system().branches()) {
            Region source = claimed.getOrDefault(branch.from(), known.at(Branch.ENTRY));
            Region target = claimed.getOrDefault(branch.to(), known.at(branch.to()));
            if (source.isEmpty() || known.at(branch.to()).isEmpty()) {
                continue;
            }
            for (Transition transition : known.transitions(branch, source.box(), fact.detail())) {
                requireLanding(transition, target, known);
            }
        }
        return claimed;
    }

    private static Map<Integer, Region> claimedRegions(BoxFact fact, Knowledge known) throws Rejection {
        Map<Integer, Region> claimed = new HashMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            claimed.put(location, Region.nowhere(known.system().dimension()));
        }
        Set<Integer> listed = new HashSet<>();
        for (BoxFact.Place place : fact.places()) {
            known.requireLocation(place.location());
            known.requireStateBox(place.box());
            Rejection.unless(listed.add(place.location()), "a location has two boxes");
            claimed.put(place.location(), Region.of(place.box()));
        }
        return claimed;
    }

    private static void requireLanding(Transition transition, Region target, Knowledge known) throws Rejection {
        Branch branch = transition.branch();
        Images images = new Images(transition, known.at(branch.from()).hypotheses(), Bisection.STANDARD_CELLS);
        if (target.isEmpty()) {
            Rejection.unless(images.isEmpty(), "a location with no box may be reached");
            return;
        }
        Box proved = known.at(branch.to()).box();
        for (int k = 0; k < proved.dimension(); k++) {
            known.requireTime();
            Interval side = target.box().side(k);
            // An end that is already known needs no second proof.
            Interval open = new Interval(
                    side.lo() <= proved.side(k).lo() ? Double.NEGATIVE_INFINITY : side.lo(),
                    side.hi() >= proved.side(k).hi() ? Double.POSITIVE_INFINITY : side.hi());
            if (!images.landsIn(k, open) && !images.isEmpty()) {
                throw new Rejection("a step may take " + known.system().name(k) + " out of " + side);
            }
        }
    }
}
