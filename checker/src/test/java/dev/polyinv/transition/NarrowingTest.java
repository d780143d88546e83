package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NarrowingTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    @Test
    void keepsAPointOnTheBoundary() {
        Random random = new Random(1);
        for (int i = 0; i < 1500; i++) {
            double[] point = random.doubles(2, -3, 3).toArray();
            Polynomial p = Polynomial.ZERO;
            int degree = 1 + i % 4;
            for (int term = random.nextInt(1, 5); term > 0; term--) {
                int power = random.nextInt(degree + 1);
                p = p.plus(X.pow(power)
                        .times(Y.pow(random.nextInt(degree - power + 1)))
                        .times(random.nextInt(-3, 5)));
            }
            Box box = Box.of(
                    2,
                    k -> random.nextInt(4) == 0
                            ? Interval.ENTIRE
                            : Interval.point(point[k]).widen(random.nextInt(3)));
            Polynomial zeroAtPoint = p.minus(Polynomial.constant(p.valueAt(point)));
            assertTrue(Narrowing.atMostZero(zeroAtPoint, box).orElseThrow().contains(point), "case " + i);
        }
    }

    @Test
    void solvesForOneVariable() {
        assertEquals(
                new Interval(Double.NEGATIVE_INFINITY, 1.5), side(X.times(2).plus(-3)));
        assertEquals(
                new Interval(-1.5, Double.POSITIVE_INFINITY), side(X.times(-2).plus(-3)));
        assertEquals(new Interval(1, 5), side(X.plus(-1).times(X.plus(-5))));
        assertEquals(
                Interval.symmetric(8),
                side(X.pow(4).minus(X.pow(3).times(2)).plus(X).plus(-5)));
        assertEquals(Interval.ENTIRE, side(X.pow(3).plus(-1)));
        assertEquals(Interval.ENTIRE, side(X.pow(2).negate().plus(1)));
    }

    @Test
    void findsThatThereIsNoPoint() {
        Box unit = Box.of(Interval.symmetric(1));
        assertEquals(Optional.empty(), Narrowing.atMostZero(X.plus(2), unit));
        assertEquals(Optional.empty(), Narrowing.atMostZero(X.pow(3).plus(2), unit));
    }

    private static Interval side(Polynomial p) {
        return Narrowing.atMostZero(p, Box.entire(1)).orElseThrow().side(0);
    }
}
