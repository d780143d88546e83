package dev.polyinv.bisection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BisectionTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);
    private static final Box SQUARE = Box.of(Interval.symmetric(2), Interval.symmetric(2));
    private static final Polynomial IN_DISC = X.pow(2).plus(Y.pow(2)).negate().plus(1);

    private final Bisection disc = new Bisection(SQUARE, List.of(IN_DISC), Bisection.STANDARD_CELLS);

    @Test
    void findsTheMaximumOnADisc() {
        double bound = disc.upperBound(X.plus(Y), 1e-7);
        assertTrue(bound >= Math.sqrt(2));
        assertEquals(Math.sqrt(2), bound, 1e-6);
        assertTrue(disc.showsAtMost(X.plus(Y), bound));
        assertFalse(disc.showsAtMost(X.plus(Y), 1.41421356));
    }

    @Test
    void neverBoundsBelowAPointThatSatisfiesTheHypotheses() {
        Random random = new Random(7);
        for (int i = 0; i < 1500; i++) {
            double[] point = random.doubles(3, -2, 2).toArray();
            double size = Math.pow(10, random.nextInt(-4, 1));
            Box box = Box.of(
                    3, k -> new Interval(point[k] - size * random.nextInt(2), point[k] + size * random.nextInt(3)));
            List<Polynomial> zeroAtPoint = Stream.generate(() -> polynomial(random))
                    .limit(i % 4)
                    .map(h -> h.minus(Polynomial.constant(h.valueAt(point))))
                    .toList();
            Polynomial goal = polynomial(random);
            double bound = new Bisection(box, zeroAtPoint, 1 + i % 60).upperBound(goal, 0);
            assertTrue(bound >= goal.valueAt(point).ceilingDouble(), "case " + i);
        }
    }

    @Test
    void tellsAStrictInequalityFromAWeakOne() {
        Bisection square = new Bisection(SQUARE, List.of(), 100);
        assertTrue(square.shows(Clause.of(Inequality.atMost(X, 2))));
        assertFalse(square.shows(Clause.of(new Inequality(X.plus(-2), true))));
    }

    @Test
    void showsThatTheDiscAvoidsACorner() {
        assertTrue(disc.shows(Clause.of(Inequality.atMost(X, 0.71), Inequality.atMost(Y, 0.71))));
        assertFalse(disc.shows(Clause.of(Inequality.atMost(X, 0.70), Inequality.atMost(Y, 0.70))));
    }

    @Test
    void showsThatASetIsEmptyOnlyIfItIs() {
        assertTrue(new Bisection(SQUARE, List.of(IN_DISC, X.plus(Y).plus(-1.42)), 1000).shows(Clause.of()));
        assertFalse(new Bisection(SQUARE, List.of(IN_DISC, X.plus(-1)), 1000).shows(Clause.of()));
    }

    @Test
    void knowsNothingOfAnUnboundedVariable() {
        Bisection line = new Bisection(Box.of(Interval.ENTIRE), List.of(X.negate()), 100);
        assertFalse(line.shows(Clause.of(Inequality.atMost(X.pow(2).negate(), 1))));
        assertEquals(Double.POSITIVE_INFINITY, line.upperBound(X, 1));
    }

    @Test
    void ignoresAPolynomialThatIsTooLargeToExpand() {
        // About the centre of a cell, this product has 2^40 terms.
        Polynomial product =
                IntStream.range(0, 40).mapToObj(Polynomial::variable).reduce(Polynomial.ONE, Polynomial::times);
        assertEquals(40 * 0x1p40, CentredExpansion.size(product));
        assertEquals(
                5 * 3 * 4 + 2, CentredExpansion.size(X.pow(2).times(Y.pow(3)).plus(X)));
        Bisection cube = new Bisection(Box.of(40, k -> Interval.symmetric(1)), List.of(product, X.negate()), 100);
        assertEquals(Double.POSITIVE_INFINITY, cube.upperBound(product, 1));
        assertTrue(cube.shows(Clause.of(Inequality.atMost(product, -2), Inequality.atMost(X, 0))));
    }

    @Test
    void keepsAPartWhereAHypothesisOverflows() {
        Box wide = Box.of(new Interval(1, 1e200));
        assertFalse(new Bisection(wide, List.of(X.pow(2).plus(-4)), 10).shows(Clause.of()));
    }

    @Test
    void findsTheMaximumOfAProductAtACornerInAFewCells() {
        Polynomial product = X.plus(1).times(Y.plus(-1)).minus(X.times(3));
        assertEquals(9, new Bisection(SQUARE, List.of(), 7).upperBound(product, 0));
    }

    @Test
    void solvesALinearProgramInOneCell() {
        // 3x + 2y = 2(x + y) + x, where x + y <= 1 and x <= 2.
        Bisection halfPlane = new Bisection(SQUARE, List.of(X.plus(Y).negate().plus(1)), 1);
        assertEquals(4, halfPlane.upperBound(X.times(3).plus(Y.times(2)), 0));
    }

    @Test
    void narrowsAPartToWhereAHypothesisCanHold() {
        assertEquals(
                1, new Bisection(Box.of(new Interval(0, 4)), List.of(X.negate().plus(1)), 1).upperBound(X.pow(2), 0));
    }

    private static Polynomial polynomial(Random random) {
        Map<Monomial, Rational> terms = new HashMap<>();
        int limit = random.nextInt(2, 4);
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            terms.put(Monomial.ofExponents(random.ints(3, 0, limit).toArray()), Rational.of(random.nextInt(-9, 10), 3));
        }
        return Polynomial.of(terms);
    }
}
