package dev.polyinv.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IntervalTest {
    private final Random random = new Random(3);

    @Test
    void holdsExactResultsAtEveryScale() {
        for (int i = 0; i < 3000; i++) {
            Interval a = interval(i % 3 == 0 ? 1050 : 8);
            Interval b = interval(i % 3 == 0 ? 1050 : 8);
            for (double left : List.of(a.lo(), a.hi())) {
                Rational x = Rational.of(left);
                assertHolds(a.pow(i % 5), x.pow(i % 5));
                assertHolds(a.abs(), x.abs());
                assertHolds(a.abs().sqrt().pow(2), x.abs());
                assertHolds(Interval.symmetric(a.radius()), x.minus(Rational.of(a.midpoint())));
                for (double right : List.of(b.lo(), b.hi())) {
                    Rational y = Rational.of(right);
                    assertHolds(a.plus(b), x.plus(y));
                    assertHolds(a.minus(b), x.minus(y));
                    assertHolds(a.times(b), x.times(y));
                    if (right != 0) {
                        assertHolds(a.dividedBy(b), x.dividedBy(y));
                    }
                }
            }
        }
    }

    @Test
    void roundsToTheTightestEnds() {
        for (int i = 0; i < 1000; i++) {
            double a = number(20);
            double b = number(20);
            Rational x = Rational.of(a);
            Rational y = Rational.of(b);
            assertEquals(Interval.around(x.plus(y)), Interval.point(a).plus(Interval.point(b)));
            assertEquals(Interval.around(x.times(y)), Interval.point(a).times(b));
            assertEquals(Interval.around(x.dividedBy(y)), Interval.point(a).dividedBy(Interval.point(b)));
            Interval root = Interval.point(Math.abs(a)).sqrt();
            assertTrue(Rational.of(root.lo()).pow(2).compareTo(x.abs()) <= 0);
            assertTrue(Rational.of(root.hi()).pow(2).compareTo(x.abs()) >= 0);
            assertTrue(root.hi() <= Math.nextUp(root.lo()));
        }
    }

    @Test
    void keepsExactResultsExact() {
        assertEquals(new Interval(-6, 10), new Interval(-1, 2).times(new Interval(-3, 5)));
        assertEquals(new Interval(0, 4), new Interval(-1, 2).pow(2));
        assertEquals(new Interval(2, 3), new Interval(4, 9).sqrt());
        assertEquals(new Interval(0.25, 3), new Interval(1, 6).dividedBy(new Interval(2, 4)));
    }

    @Test
    void treatsInfinityAsNoBound() {
        assertEquals(Interval.ZERO, Interval.ENTIRE.times(0));
        assertEquals(Interval.ENTIRE, Interval.ONE.dividedBy(new Interval(0, 1)));
        assertEquals(Interval.ENTIRE, Interval.ENTIRE.minus(Interval.ENTIRE));
        assertEquals(
                new Interval(Double.MAX_VALUE, Double.POSITIVE_INFINITY),
                Interval.point(Double.MAX_VALUE).plus(Interval.point(Double.MAX_VALUE)));
    }

    @Test
    void roundsEachWayAtTheEdgesOfTheRange() {
        assertEquals(Double.POSITIVE_INFINITY, Directed.addUp(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY));
        assertEquals(Double.POSITIVE_INFINITY, Directed.divideUp(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY));
        assertEquals(Math.nextUp(0x1p-600), Directed.divideUp(0x1p-600, 1));
        assertEquals(Rational.of(1, 10).floorDouble(), Directed.divideDown(1, 10));
    }

    @Test
    void aClaimKeepsOnlyTheEndsThatAreNotGiven() {
        Interval claim = new Interval(1, 2);
        assertEquals(Interval.ENTIRE, claim.beyond(claim));
        assertEquals(claim, claim.beyond(new Interval(Math.nextDown(1.0), Math.nextUp(2.0))));
        assertEquals(new Interval(Double.NEGATIVE_INFINITY, 2), claim.beyond(new Interval(1.5, 3)));
        assertEquals(new Interval(1, Double.POSITIVE_INFINITY), claim.beyond(new Interval(0, 1.5)));
    }

    @Test
    void refusesEndsOutOfOrder() {
        assertThrows(IllegalArgumentException.class, () -> new Interval(1, 0));
        assertThrows(IllegalArgumentException.class, () -> new Interval(0, Double.NaN));
    }

    private Interval interval(int exponents) {
        return Interval.point(number(exponents)).hull(Interval.point(number(exponents)));
    }

    private double number(int exponents) {
        return Math.scalb(random.nextDouble(-1, 1), Math.min(1023, random.nextInt(-exponents, exponents)));
    }

    private static void assertHolds(Interval range, Rational exact) {
        assertTrue(range.contains(Interval.around(exact)), () -> range + " misses " + exact.approximate());
    }
}
