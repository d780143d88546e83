package dev.polyinv.analyzer.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FiguresTest {
    @Test
    void aPrintedBoundIsNeverBelowTheProvedOne() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            double bound = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
            BigDecimal excess = new BigDecimal(Figures.up(bound)).subtract(new BigDecimal(bound));
            assertTrue(excess.signum() >= 0 && excess.doubleValue() <= 1e-6 * Math.abs(bound), Figures.up(bound));
            assertTrue(Figures.tidyUp(bound) >= bound);
        }
    }

    @Test
    void rangesAreRoundedOutward() {
        assertEquals("[-0.3333334, 0.6666667]", Figures.outward(new Interval(-1.0 / 3, 2.0 / 3)));
        assertEquals("[0, 200]", Figures.outward(new Interval(0, 200)));
    }

    @Test
    void aNarrowRangeFarFromZeroKeepsItsWidth() {
        assertEquals("[1000000.125, 1000000.25]", Figures.outward(new Interval(1e6 + 0.125, 1e6 + 0.25)));
    }

    @Test
    void hiddenCharactersBecomeEscapes() {
        assertEquals("a\\u001b[2J\\u202eé b\\u000d", Printable.line("a\033[2J" + (char) 0x202e + "é\nb\r"));
    }
}
