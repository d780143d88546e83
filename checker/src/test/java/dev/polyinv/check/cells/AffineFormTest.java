package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.cells.RandomForms.Sample;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AffineFormTest {
    private static final AffineForm X = AffineForm.symbol(0, Interval.symmetric(1));
    private static final AffineForm Y = AffineForm.symbol(1, Interval.symmetric(1));

    @Test
    void aCombinationHoldsTheExactOneAtEveryScale() {
        for (int seed = 0; seed < 3000; seed++) {
            RandomForms forms = new RandomForms(seed);
            Random random = forms.random();
            double scale = seed % 10 == 0 ? 0x1p-530 : Math.scalb(1.0, random.nextInt(-20, 20));
            Sample a = forms.next(forms.size(scale) * forms.unit(), forms.size(scale));
            Sample b = forms.next(forms.size(scale) * forms.unit(), forms.size(scale));
            double alpha = scale * random.nextDouble(-1, 1);
            double beta = forms.size(scale) * forms.unit();
            double lo = forms.size(scale) * forms.unit();
            Interval offset = new Interval(lo, lo + forms.size(scale));
            Rational exact = a.value()
                    .times(Rational.of(alpha))
                    .plus(b.value().times(Rational.of(beta)))
                    .plus(Rational.of(random.nextBoolean() ? offset.lo() : offset.hi()));
            forms.assertHolds(a.form(), a.value(), "seed " + seed);
            forms.assertHolds(
                    AffineForm.combine(alpha, a.form(), beta, b.form(), offset, Interval.ENTIRE),
                    exact,
                    "seed " + seed);
        }
    }

    @Test
    void theErrorsOfACombinationAddUpRoundingUp() {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            AffineForm a = AffineForm.opaque(Interval.symmetric(random.nextDouble()));
            double alpha = random.nextDouble();
            double error = a.scaled(alpha, Interval.ZERO, Interval.ENTIRE).error();
            assertTrue(error >= Rational.of(alpha).times(Rational.of(a.error())).ceilingDouble());
            assertEquals(alpha * a.error(), error, 1e-14);
        }
    }

    @Test
    void theNormCountsTermsThatASumOfDoublesLoses() {
        double[] terms = new double[101];
        Arrays.fill(terms, 0x1p-53);
        terms[0] = 1;
        double norm = AffineForm.of(0, terms, 0, Interval.ENTIRE).norm();
        assertTrue(norm >= 1 + 100 * 0x1p-53 && norm < 1 + 1e-12);
    }

    @Test
    void keepsOnlyTheRangeIfTheAffinePartOverflowsOrSaysLess() {
        Interval range = new Interval(1, 3);
        double large = 0.6 * Double.MAX_VALUE;
        for (AffineForm form : List.of(
                AffineForm.of(large, new double[] {large}, 0, range),
                AffineForm.of(2, new double[] {Double.NaN}, 0, range),
                AffineForm.of(2, new double[] {1}, 2.5, range),
                X.scaled(1, Interval.ENTIRE, range))) {
            assertEquals(List.of(2.0, 0.0, 1.0), List.of(form.centre(), form.term(0), form.error()));
            assertEquals(range, form.range());
        }
        assertEquals(1, AffineForm.of(2, new double[] {1}, 2, range).term(0));
    }

    @Test
    void aConstraintBoundsAFormThatIsParallelToIt() {
        AffineForm constraint = X.plus(1, Y).within(new Interval(0.5, 1));
        Interval range = X.times(3).plus(3, Y).rangeGiven(List.of(constraint));
        assertTrue(range.contains(new Interval(1.5, 3)) && new Interval(1.499, 3.001).contains(range));
        assertEquals(
                X.plus(-1, Y).range(), X.plus(-1, Y).rangeGiven(List.of(constraint, AffineForm.opaque(Interval.ONE))));
        assertEquals(0.125, constraint.share(), 1e-12);
        assertEquals(1, AffineForm.opaque(Interval.ONE).share());
    }
}
