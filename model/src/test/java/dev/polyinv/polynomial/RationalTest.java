package dev.polyinv.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RationalTest {
    @Test
    void readsEveryKindOfDoubleExactly() {
        Random random = new Random(1);
        for (int i = 0; i < 500; i++) {
            double value = Double.longBitsToDouble(random.nextLong() >>> (i % 2 == 0 ? 0 : random.nextInt(64)));
            if (Double.isFinite(value)) {
                Rational exact = Rational.of(value);
                assertEquals(Rational.of(new BigDecimal(value)), exact);
                assertEquals(value, exact.floorDouble());
                assertEquals(value, exact.ceilingDouble());
            }
        }
    }

    @Test
    void roundsToTheNeighbouringDoubles() {
        Random random = new Random(2);
        for (int i = 0; i < 500; i++) {
            BigDecimal decimal = BigDecimal.valueOf(random.nextLong(), random.nextInt(620) - 280);
            Rational exact = Rational.of(decimal);
            assertEquals(Double.parseDouble(decimal.toString()), exact.approximate(), 0);
            assertTrue(new BigDecimal(exact.floorDouble()).compareTo(decimal) <= 0);
            assertTrue(new BigDecimal(exact.ceilingDouble()).compareTo(decimal) >= 0);
            assertTrue(exact.ceilingDouble() <= Math.nextUp(exact.floorDouble()));
        }
    }

    @Test
    void roundsOutwardPastTheLargestDouble() {
        Rational huge = Rational.of(new BigDecimal("1e400"));
        assertEquals(new Interval(Double.MAX_VALUE, Double.POSITIVE_INFINITY), Interval.around(huge));
        assertEquals(new Interval(Double.NEGATIVE_INFINITY, -Double.MAX_VALUE), Interval.around(huge.negate()));
    }

    @Test
    void keepsLowestTerms() {
        assertEquals("1/2", Rational.of(1, 3).plus(Rational.of(1, 6)).toString());
        assertEquals("-3/4", Rational.of(6, -8).toString());
        assertEquals("4/9", Rational.of(-2, 3).pow(2).toString());
        assertEquals(Rational.ZERO, Rational.of(0, 7));
    }

    @Test
    void refusesWhatIsNoNumber() {
        assertThrows(IllegalArgumentException.class, () -> Rational.of(Double.NaN));
        assertThrows(IllegalArgumentException.class, () -> Rational.ONE.dividedBy(Rational.ZERO));
    }
}
