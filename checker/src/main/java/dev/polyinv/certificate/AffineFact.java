package dev.polyinv.certificate;

import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * Each listed location has its states in a box, no other location is reached, and some linear forms stay in their
 * ranges, because that follows from unrolling the last steps of any run. The variables whose sides are bounded are
 * <em>tracked</em>: their linear dependence is followed from step to step. The others act as inputs.
 *
 * @param averaged whether the transitions between two locations share one linear part, in place of each having its own
 * @param steps how many steps may be unrolled
 */
public record AffineFact(Detail detail, boolean averaged, int steps, List<Place> places, List<Bound> bounds)
        implements Fact {
    /** At this location the form lies in the range. An infinite end claims nothing. */
    public record Bound(int location, Polynomial form, Interval range) {}

    public AffineFact {
        places = List.copyOf(places);
        bounds = List.copyOf(bounds);
    }

    /** Whether clamps aren't split into cases, so that each is known only by its range and by hypotheses. */
    public boolean clampsAreRanges() {
        return detail.cases() == 1;
    }
}
