package dev.polyinv.positivity;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.Witness;
import dev.polyinv.certificate.Witness.Factor;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PositivityTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Box UNIT = Box.of(Interval.symmetric(1));
    private static final List<List<Integer>> LINEAR = List.of(List.of(), List.of(0));

    /** 1 − x = (1 − x)²/2 + (1 − x²)/2. */
    private static final List<Term> BELOW_ONE = List.of(
            new Term(Factor.ONE, 0, LINEAR, List.of(List.of(0.5, -0.5), List.of(0.5, -0.5))),
            new Term(Factor.SIDE, 0, List.of(List.of()), List.of(List.of(0.5), List.of(0.5))));

    private static final Term NO_HELP = new Term(Factor.ONE, 0, LINEAR, List.of());

    @Test
    void acceptsABoundJustAboveTheTruthAndNoneBelow() {
        assertTrue(shows(Inequality.atMost(X, 1 + 1e-15), List.of(), UNIT, BELOW_ONE));
        assertFalse(shows(Inequality.atMost(X, 1 - 1e-15), List.of(), UNIT, BELOW_ONE));
    }

    @Test
    void dropsOnlyTheCellsWhereAHypothesisFails() {
        List<Polynomial> near = List.of(X.pow(2).negate().plus(0.25));
        assertTrue(shows(Inequality.atMost(X.pow(3), 0.1251), near, UNIT, List.of(NO_HELP)));
        assertFalse(shows(Inequality.atMost(X.pow(3), 0.1249), near, UNIT, List.of(NO_HELP)));
        assertFalse(shows(Inequality.atMost(X.pow(3).negate(), 0.1249), near, UNIT, List.of(NO_HELP)));
    }

    @Test
    void keepsACellWhereAHypothesisIsOnlyZero() {
        assertFalse(shows(Inequality.atMost(X, 0.5), List.of(Polynomial.ZERO), UNIT, List.of(NO_HELP)));
    }

    @Test
    void rejectsAWitnessWhoseBoxMissesPartOfTheDomain() {
        Box narrow = Box.of(Interval.symmetric(0.5));
        assertFalse(shows(Inequality.atMost(X, 0.6), List.of(), narrow, List.of(NO_HELP)));
        Box upper = Box.of(new Interval(-0.5, 1));
        assertFalse(shows(Inequality.atLeast(X, -0.6), List.of(), upper, List.of(NO_HELP)));
    }

    @Test
    void acceptsAnExactIdentityOnlyForAWeakInequality() {
        Polynomial p = X.pow(4).minus(X);
        List<Term> once = List.of(Term.multiple(0, 1));
        assertTrue(shows(new Inequality(p, false), List.of(p.negate()), UNIT, once));
        assertFalse(shows(new Inequality(p, true), List.of(p.negate()), UNIT, once));
    }

    @Test
    void rejectsMalformedTerms() {
        List<Term> malformed = List.of(
                new Term(Factor.HYPOTHESIS, 0, LINEAR, List.of()),
                new Term(Factor.HYPOTHESIS, -1, LINEAR, List.of()),
                new Term(Factor.SIDE, 1, LINEAR, List.of()),
                new Term(Factor.ONE, 0, List.of(List.of(1)), List.of()),
                new Term(Factor.ONE, 0, LINEAR, List.of(List.of(0.0))),
                new Term(Factor.ONE, 0, LINEAR, List.of(List.of(0.0, Double.NaN))));
        for (Term term : malformed) {
            assertFalse(shows(Inequality.atMost(X, 2), List.of(), UNIT, List.of(term)), term.toString());
        }
    }

    @Test
    void showsNothingOfAnUnboundedVariable() {
        Positivity anywhere = new Positivity(Box.entire(1), List.of(), List.of(), Work.unlimited());
        assertFalse(anywhere.shows(Inequality.atMostZero(X.pow(2).negate()), Optional.empty()));
    }

    @Test
    void bisectsToABoundJustAboveAnInnerMaximumAndToNoneBelow() {
        Random random = new Random(1);
        Box square = Box.of(2, k -> Interval.symmetric(1));
        Positivity anywhere = new Positivity(square, List.of(), List.of(), Work.unlimited());
        Optional<Witness> witness = Optional.of(new Witness("", square, List.of(NO_HELP)));
        for (int i = 0; i < 20; i++) {
            Polynomial hill = X.plus(random.nextDouble(-1, 1))
                    .pow(2)
                    .plus(Polynomial.variable(1).plus(random.nextDouble(-1, 1)).pow(2))
                    .negate();
            assertTrue(anywhere.shows(Inequality.atMost(hill, 1e-3), witness), "case " + i);
            assertFalse(anywhere.shows(Inequality.atMost(hill, -1e-3), witness), "case " + i);
        }
    }

    @Test
    void showsNothingOfAPolynomialThatIsTooLargeToExpand() {
        // The square of a product of 18 variables has 2^18 Chebyshev terms.
        Polynomial product =
                IntStream.range(0, 18).mapToObj(Polynomial::variable).reduce(Polynomial.ONE, Polynomial::times);
        Box cube = Box.of(18, k -> Interval.symmetric(1));
        Positivity anywhere = new Positivity(cube, List.of(), List.of(), Work.unlimited());
        assertFalse(anywhere.shows(Inequality.atMost(X.pow(2), 0.5), k -> product, Optional.empty()));
        assertTrue(Positivity.magnitude(product.pow(2), cube) >= 1);
    }

    @Test
    void showsNothingOfAVariableThatTheBoxLacks() {
        assertFalse(shows(Inequality.atMost(Polynomial.variable(1), 2), List.of(), UNIT, List.of()));
    }

    @Test
    void showsNothingFalseWheneverTheTimeRunsOut() {
        for (int allowed = 0; allowed < 10; allowed++) {
            int[] left = {allowed};
            Positivity hurried = new Positivity(UNIT, List.of(), List.of(), Work.until(() -> --left[0] < 0));
            assertFalse(hurried.shows(Inequality.atMost(X, 0.5), Optional.of(new Witness("", UNIT, BELOW_ONE))));
        }
    }

    private static boolean shows(Inequality goal, List<Polynomial> hypotheses, Box frame, List<Term> terms) {
        return new Positivity(UNIT, hypotheses, List.of(), Work.unlimited())
                .shows(goal, Optional.of(new Witness("", frame, terms)));
    }
}
