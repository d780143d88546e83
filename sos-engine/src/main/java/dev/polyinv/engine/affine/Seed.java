package dev.polyinv.engine.affine;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;

/** The first guesses. Better ones save rounds, and decide which guards start out false. */
final class Seed {
    private Seed() {}

    /** What simulation reached, where that is of use. */
    static Claims from(Observation seen, Knowledge known, Tracking plan) {
        Claims claims = new Claims();
        for (int location = 0; location < known.system().locations().size() && !seen.diverges(); location++) {
            Box reached = seen.modelled().boxes().get(location);
            Box proved = known.at(location).box();
            if (reached != null && !known.at(location).isEmpty()) {
                Box guess = Box.of(
                        proved.dimension(),
                        k -> known.system().isParameter(k) && proved.side(k).isBounded()
                                ? proved.side(k)
                                : reached.side(k).intersect(proved.side(k)).orElse(proved.side(k)));
                claims.reach(location, guess, plan.variables());
            }
        }
        return claims;
    }

    /** The form's values in the simulated states. */
    static Optional<Interval> range(Observation seen, FormClaim claim, Work work) {
        ApproximatePolynomial form = claim.form().approximate();
        List<ImmutableDoubleArray> states = seen.samples().getOrDefault(claim.location(), List.of());
        work.spend(states.size() * Work.MICROSECOND / 4.0);
        return states.stream()
                .map(ImmutableDoubleArray::toArray)
                .map(form::valueAt)
                .filter(Double::isFinite)
                .map(Interval::point)
                .reduce(Interval::hull);
    }
}
