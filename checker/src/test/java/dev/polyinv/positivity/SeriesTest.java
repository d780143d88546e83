package dev.polyinv.positivity;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.Witness;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);
    private static final UnitBox UNIT = new UnitBox(Box.of(Interval.symmetric(1), Interval.symmetric(1)));

    /** What the precision leaves of numbers of order one. */
    private static final double NOTHING = 1e-80;

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aChebyshevPolynomialHasMagnitudeOne() {
        Polynomial t4 = X.pow(4).times(8).minus(X.pow(2).times(8)).plus(1);
        Polynomial t3 = Y.pow(3).times(4).minus(Y.times(3));
        assertEquals(1, UNIT.of(t4.times(t3)).magnitude());
    }

    @Test
    void productsAgreeWithExactPolynomials() {
        for (int i = 0; i < 20; i++) {
            Polynomial p = polynomial();
            Polynomial q = polynomial();
            assertAgrees(p.times(q), UNIT.of(p).times(UNIT.of(q)));
        }
    }

    @Test
    void halvesAgreeWithExactSubstitution() {
        for (int side : List.of(-1, 1)) {
            Polynomial p = polynomial().pow(3);
            assertAgrees(
                    p.substitute(k -> k == 1 ? Y.plus(side).times(0.5) : X),
                    UNIT.of(p).half(1, side));
        }
    }

    @Test
    void squaresAgreeWithExactPolynomials() {
        List<List<Integer>> basis = List.of(List.of(), List.of(0, 0), List.of(0, 1));
        Witness.Term term = new Witness.Term(
                Witness.Factor.ONE, 0, basis, List.of(List.of(0.3, -0.7, 0.9), List.of(-0.9, -0.2, 0.0)));
        Polynomial t2 = X.pow(2).times(2).plus(-1);
        Polynomial first = t2.times(-0.7).plus(X.times(Y).times(0.9)).plus(0.3);
        assertAgrees(first.pow(2).plus(t2.times(-0.2).plus(-0.9).pow(2)), Squares.expand(term, 2, Work.unlimited()));
    }

    @Test
    void whatIsRoundedAwayKeepsZeroFromPassingForNegative() {
        Series third = UNIT.constant(Rational.of(1, 3));
        Series zero = third.times(UNIT.constant(Rational.of(3, 1))).plus(UNIT.constant(Rational.of(-1, 1)));
        assertFalse(zero.isNegative(2));

        Series absorbed = UNIT.constant(Rational.of(-1, 1))
                .plus(UNIT.constant(Rational.of(0x1p-500)))
                .plus(UNIT.constant(Rational.ONE))
                .plus(UNIT.constant(Rational.of(-0x1p-501)));
        assertFalse(absorbed.isNegative(2));
    }

    @Test
    void nothingCancelsFarFromTheOrigin() {
        UnitBox far = new UnitBox(Box.of(new Interval(1e9 - 1, 1e9 + 1)));
        assertEquals(1, far.of(X.plus(-1e9).pow(6)).magnitude(), 1e-12);
    }

    @Test
    void aProductOfWholeNumbersLosesNoBit() {
        Series x = Series.term(new int[] {1, 0}, Rational.ONE);
        Series one = UNIT.constant(Rational.ONE);
        assertEquals(1, x.times(one).magnitude());
        assertEquals(1, one.times(x).magnitude());
    }

    @Test
    void aSumOfTheMostSquaresIsExactAtAnyScale() {
        for (double scale : List.of(0x1p-40, 1.0, 0x1p40)) {
            List<List<Double>> roots = random.doubles(1 << 14, 1.9, 2)
                    .mapToObj(root -> List.of(root * scale))
                    .toList();
            Witness.Term term = new Witness.Term(Witness.Factor.ONE, 0, List.of(List.of()), roots);
            Rational sum =
                    roots.stream().map(root -> Rational.of(root.get(0)).pow(2)).reduce(Rational.ZERO, Rational::plus);
            assertTrue(Squares.isWellFormed(term, 2));
            assertAgrees(Polynomial.constant(sum), Squares.expand(term, 2, Work.unlimited()));
        }
    }

    @Test
    void refusesAProductWithMoreTermsThanAnIntCanCount() {
        Series product = Series.term(IntStream.generate(() -> 1).limit(32).toArray(), Rational.ONE);
        assertThrows(Series.TooLarge.class, () -> product.times(product));
    }

    @Test
    void stopsExpandingSquaresWhenTheTimeIsUp() {
        Witness.Term term = new Witness.Term(Witness.Factor.ONE, 0, List.of(List.of()), List.of(List.of(1.0)));
        assertThrows(Series.TooLarge.class, () -> Squares.expand(term, 2, Work.until(() -> true)));
    }

    private static void assertAgrees(Polynomial expected, Series actual) {
        assertTrue(actual.plus(UNIT.of(expected.negate())).magnitude() < NOTHING);
    }

    private Polynomial polynomial() {
        Polynomial sum = Polynomial.ZERO;
        for (int term = 0; term < 6; term++) {
            sum = sum.plus(X.pow(random.nextInt(4))
                    .times(Y.pow(random.nextInt(4)))
                    .times(Rational.of(random.nextInt(-9, 10), 7)));
        }
        return sum;
    }
}
