package dev.polyinv.check.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.Map;

/**
 * Induction on the length of a run: if the claims hold in all earlier states, then unrolling the run's last steps shows
 * that its last state is in the box, and then that it satisfies the bounds.
 */
public final class AffineRule {
    /** Enough for poles at 1 - 10⁻⁶. */
    public static final int MAX_STEPS = 50_000_000;

    private final AffineFact fact;
    private final Premises known;
    private final AffineRecurrence recurrence;

    private AffineRule(AffineFact fact, Premises known) throws UnmetObligation {
        this.fact = fact;
        this.known = known;
        this.recurrence = new AffineRecurrence(fact, known);
    }

    /** For each location, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(AffineFact fact, Premises known) throws UnmetObligation {
        UnmetObligation.unless(
                fact.steps() >= 0 && fact.steps() <= MAX_STEPS, "the number of steps must be from 0 to " + MAX_STEPS);
        AffineRule rule = new AffineRule(fact, known);
        UnmetObligation.unless(rule.recurrence.strays().isEmpty(), "a location with no box may be reached");
        for (Place place : fact.places()) {
            rule.showBox(place);
        }
        for (Bound bound : fact.bounds()) {
            rule.show(bound);
        }
        return rule.recurrence.claims();
    }

    private void showBox(Place place) throws UnmetObligation {
        for (int k = 0; k < place.box().dimension(); k++) {
            Interval open =
                    place.box().side(k).beyond(known.at(place.location()).box().side(k));
            if (!open.equals(Interval.ENTIRE)) {
                show(new Bound(place.location(), Polynomial.variable(k), open));
            }
        }
    }

    private void show(Bound bound) throws UnmetObligation {
        for (AffineEdge edge : recurrence.into(bound.location())) {
            known.requireTime();
            Interval goal = bound.range().beyond(edge.image(bound.form()));
            if (!goal.equals(Interval.ENTIRE)) {
                FormUnrolling.run(recurrence, bound.location(), edge, bound.form(), new Containment(bound, goal));
            }
        }
    }

    /** Accepts only finite ranges that lie in the goal. */
    private final class Containment implements FormUnrolling.Judge {
        private final Bound bound;
        private final Interval goal;

        Containment(Bound bound, Interval goal) {
            this.bound = bound;
            this.goal = goal;
        }

        @Override
        public boolean closes(FormUnrolling.Term term, Interval range, int steps, int width) throws UnmetObligation {

            boolean closed = goal.contains(range);
            require(range.isBounded() && (closed || steps < fact.steps()));
            return closed;
        }

        @Override
        public void meets(InitialValue start) throws UnmetObligation {
            Interval range = start.range();
            require(range.isBounded());
            if (!goal.contains(range)) {
                known.requireTime();
                require(start.staysBelow(1, goal.hi()) && start.staysBelow(-1, -goal.lo()));
            }
        }

        private void require(boolean shown) throws UnmetObligation {
            if (!shown) {
                throw new UnmetObligation("%s steps don't show that %s stays in %s"
                        .formatted(fact.steps(), bound.form().format(known.system()::name), bound.range()));
            }
        }
    }
}
