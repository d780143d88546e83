package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random forms against exact arithmetic, with each symbol at 1 or -1, where an error that is too small shows. */
class BilinearSymbolsTest {
    private static final BilinearSymbols BILINEAR = new BilinearSymbols(3, List.of(0, 2));

    /** The coordinates, then their products with the first gain, and then with the second. */
    private static double[] symbols(double g, double x, double h) {
        return new double[] {g, x, h, 0, g * x, g * h, 0, h * x, 0};
    }

    private static double sign(Random random) {
        return random.nextBoolean() ? 1 : -1;
    }

    /** Often zero, so that no other part of a result's error hides the one under test. */
    private static double number(Random random) {
        return random.nextBoolean() ? 0 : random.nextDouble(-2, 2);
    }

    private static AffineForm form(Random random, double[] symbols, int count) {
        double[] terms = IntStream.range(0, count)
                .mapToDouble(j -> symbols[j] * number(random))
                .toArray();
        return AffineForm.of(number(random), terms, Math.abs(number(random)), Interval.ENTIRE);
    }

    private static Rational value(AffineForm form, double[] symbols, double error) {
        Rational sum = Rational.of(form.centre()).plus(Rational.of(error * form.error()));
        for (int j = 0; j < symbols.length; j++) {
            sum = sum.plus(Rational.of(form.term(j) * symbols[j]));
        }
        return sum;
    }

    private static void assertHolds(AffineForm form, double[] symbols, Rational value) {
        assertTrue(value.minus(value(form, symbols, 0)).abs().ceilingDouble() <= form.error(), "misses " + value);
    }

    @Test
    void aProductHoldsTheExactOne() {
        Random random = new Random(1);
        for (int i = 0; i < 400; i++) {
            double[] symbols = symbols(sign(random), sign(random), sign(random));
            AffineForm a = form(random, symbols, 1 + i % 3);
            AffineForm b = form(random, symbols, 3);
            assertHolds(
                    BILINEAR.product(a, b, Interval.ZERO, Interval.ENTIRE),
                    symbols,
                    value(a, symbols, sign(random)).times(value(b, symbols, sign(random))));
        }
    }

    @Test
    void aCornerHoldsTheExactValueThereAndReadsNoGain() {
        Random random = new Random(1);
        for (int i = 0; i < 400; i++) {
            int corner = i % BILINEAR.corners();
            double[] symbols = symbols(corner % 2 == 1 ? 1 : -1, sign(random), corner >= 2 ? 1 : -1);
            AffineForm form = form(random, symbols, symbols.length);
            AffineForm fixed = BILINEAR.atCorner(form, corner);
            assertHolds(fixed, symbols, value(form, symbols, sign(random)));
            assertTrue(fixed.term(0) == 0 && fixed.term(2) == 0);
        }
    }

    @Test
    void aFormReadsBothFactorsOfAProduct() {
        AffineForm product = AffineForm.symbol(7, Interval.symmetric(1));
        assertEquals(
                List.of(false, true, true),
                IntStream.range(0, 3).mapToObj(k -> BILINEAR.reads(product, k)).toList());
    }
}
