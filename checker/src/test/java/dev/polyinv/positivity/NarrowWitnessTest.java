package dev.polyinv.positivity;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.Witness;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A witness for part of the domain, which serves only if the hypotheses hold nowhere else. */
class NarrowWitnessTest {
    private static final Polynomial Y = Polynomial.variable(1);
    private static final Interval DOMAIN = new Interval(1, 5);

    /** It holds for y from 2 to 3. */
    private static final Polynomial GUARD = Y.plus(-2).times(Y.negate().plus(3));

    /** Shows an inequality that is true on the witness's side, so that only the side decides. */
    private static boolean serves(Interval domain, Polynomial guard, double lo, double hi) {
        Witness.Term noHelp = new Witness.Term(Witness.Factor.ONE, 0, List.of(List.of()), List.of());
        Witness witness = new Witness("", Box.of(DOMAIN, new Interval(lo, hi)), List.of(noHelp));
        return new Positivity(Box.of(DOMAIN, domain), List.of(guard), List.of(), Work.unlimited())
                .shows(Inequality.atMost(Y, hi + 0.01), Optional.of(witness));
    }

    @Test
    void servesWhereTheGuardHoldsNowhereElse() {
        assertTrue(serves(DOMAIN, GUARD, 1.999, 3.001));
        assertTrue(serves(DOMAIN, GUARD, 1, 3.001));
        assertTrue(serves(DOMAIN, GUARD, 1.999, 5));
    }

    @Test
    void failsIfTheGuardReachesPastEitherEnd() {
        assertFalse(serves(DOMAIN, GUARD, 1.999, 2.999));
        assertFalse(serves(DOMAIN, GUARD, 2.001, 3.001));
        assertFalse(serves(DOMAIN, GUARD, 1, 2.999));
        assertFalse(serves(DOMAIN, GUARD, 2.001, 5));
        assertFalse(serves(DOMAIN, GUARD.negate(), 1.999, 3.001));
    }

    /** Such a variable may be NaN, which no comparison confines. */
    @Test
    void neverNarrowsASideThatIsNotBounded() {
        assertFalse(serves(Interval.ENTIRE, GUARD, 1.999, 3.001));
        assertFalse(serves(Interval.ENTIRE, Polynomial.constant(-1), 1.999, 3.001));
    }
}
