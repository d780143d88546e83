package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.Arrays;
import java.util.Random;

/** Random forms, each with the exact number that it stands for at one value of the symbols. */
final class RandomForms {
    static final int SYMBOLS = 3;

    record Sample(AffineForm form, Rational value) {}

    private final Random random;
    private final double[] symbols = new double[SYMBOLS];

    /** Most symbols and errors are at an end of their range, where a bound that is too small shows. */
    RandomForms(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        Arrays.setAll(symbols, j -> unit());
    }

    Random random() {
        return random;
    }

    double unit() {
        return random.nextInt(4) == 0 ? random.nextDouble(-1, 1) : random.nextInt(2) * 2 - 1;
    }

    /** Often zero, so that no other part of a result's error hides the one under test. */
    double size(double scale) {
        return random.nextBoolean() ? 0 : scale * random.nextDouble();
    }

    Sample next(double centre, double spread) {
        double[] terms = random.doubles(random.nextInt(SYMBOLS + 1), -1, 1)
                .map(term -> term * spread)
                .toArray();
        double error = size(spread);
        AffineForm form = AffineForm.of(centre, terms, error, Interval.ENTIRE);
        return new Sample(form, affinePart(form).plus(Rational.of(error).times(Rational.of(unit()))));
    }

    Rational affinePart(AffineForm form) {
        Rational sum = Rational.of(form.centre());
        for (int j = 0; j < SYMBOLS; j++) {
            sum = sum.plus(Rational.of(form.term(j)).times(Rational.of(symbols[j])));
        }
        return sum;
    }

    void assertHolds(AffineForm form, Rational value, String place) {
        assertTrue(form.range().contains(Interval.around(value)), place);
        assertTrue(value.minus(affinePart(form)).abs().ceilingDouble() <= form.error(), place);
    }
}
