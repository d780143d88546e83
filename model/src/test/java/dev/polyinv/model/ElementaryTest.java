package dev.polyinv.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ElementaryTest {
    @ParameterizedTest
    @EnumSource(Elementary.class)
    void derivativesMatchDifferenceQuotients(Elementary function) {
        Random random = new Random(6);
        double step = 1e-6;
        for (int i = 0; i < 20; i++) {
            double x =
                    random.nextDouble(0.2, function.range(Interval.point(1.3)).isBounded() ? 1.2 : 0.8);
            for (int order = 1; order <= 5; order++) {
                double rise =
                        function.derivative(order - 1, Interval.point(x + step)).midpoint()
                                - function.derivative(order - 1, Interval.point(x - step))
                                        .midpoint();
                double slope = function.derivative(order, Interval.point(x)).midpoint();
                assertEquals(rise / (2 * step), slope, 1e-6 * (1 + Math.abs(slope)));
                assertTrue(function.derivative(order, new Interval(x - 0.1, x + 0.1))
                        .contains(slope));
            }
        }
    }

    @Test
    void findsAWavesExtremesOnlyWhereTheyAre() {
        assertEquals(1, Elementary.SIN.range(new Interval(1, 2)).hi());
        assertEquals(Math.sin(1), Elementary.SIN.range(new Interval(1, 2)).lo(), 1e-14);
        assertEquals(-1, Elementary.COS.range(new Interval(3, 4)).lo());
        assertEquals(Math.cos(4), Elementary.COS.range(new Interval(3, 4)).hi(), 1e-14);
    }

    @Test
    void holdsValuesThatNoDoubleEquals() {
        // The double nearest to e is just below it, and the one nearest to log 10 is just above it.
        assertTrue(Elementary.EXP.range(Interval.ONE).contains(new Interval(Math.E, Math.nextUp(Math.E))));
        assertTrue(Elementary.LOG.range(Interval.point(10)).lo() < 2.302585092994046);
    }

    @Test
    void givesUpAtAPole() {
        assertEquals(Interval.ENTIRE, Elementary.TAN.range(new Interval(1, 2)));
        assertEquals(Interval.ENTIRE, Elementary.LOG.range(new Interval(-Double.MIN_VALUE, 1)));
        assertEquals(new Interval(Double.NEGATIVE_INFINITY, 0), Elementary.LOG.range(new Interval(0, 1)));
    }
}
