package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Transition;
import java.util.Map;

/** Induction on the length of a run: every entry lands in the boxes, and every step from them does. */
final class BoxRule {
    private BoxRule() {}

    static Map<Integer, Region> establish(BoxFact fact, Knowledge known) throws Rejection {
        for (Place place : fact.places()) {
            known.requireStateBox(place.box());
        }
        Map<Integer, Region> claimed =
                known.onlyAt(known.byLocation(fact.places(), Place::location), place -> Region.of(place.box()));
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

    private static void requireLanding(Transition transition, Region target, Knowledge known) throws Rejection {
        Branch branch = transition.branch();
        Images images = new Images(
                transition, known.at(branch.from()).hypotheses(), Bisection.STANDARD_CELLS, known::isOutOfTime);
        if (target.isEmpty()) {
            Rejection.unless(images.isEmpty(), "a location with no box may be reached");
            return;
        }
        Box proved = known.at(branch.to()).box();
        for (int k = 0; k < proved.dimension(); k++) {
            known.requireTime();
            Interval side = target.box().side(k);
            if (!images.landsIn(k, side.beyond(proved.side(k))) && !images.isEmpty()) {
                throw new Rejection("a step may take " + known.system().name(k) + " out of " + side);
            }
        }
    }
}
