package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.cells.RandomForms.Sample;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LinearizationTest {
    private static final AffineForm X = AffineForm.symbol(0, new Interval(-1, 3));
    private static final AffineForm Y = AffineForm.symbol(1, new Interval(1, 2));

    @Test
    void eachOperationHoldsItsRealResult() {
        for (int seed = 0; seed < 3000; seed++) {
            Operation operation = List.of(Operation.values()).get(seed % Operation.values().length);
            RandomForms forms = new RandomForms(seed);
            Random random = forms.random();
            List<Sample> operands = new ArrayList<>();
            while (operands.size() < operation.arity()) {
                operands.add(forms.next(random.nextDouble(-3, 3), Math.pow(10, -random.nextInt(3))));
            }
            if (operation == Operation.POW) {
                int exponent = random.nextInt(7);
                operands.set(1, new Sample(AffineForm.opaque(Interval.point(exponent)), Rational.of(exponent)));
            } else if (operation.arity() > 1 && random.nextInt(5) == 0) {
                operands.set(1, operands.get(0));
            }
            Interval range = operation.realRange(
                    operands.stream().map(each -> each.form().range()).toList());
            if (range.isBounded()) {
                AffineForm result = Linearization.of(
                        operation, operands.stream().map(Sample::form).toList(), Interval.ZERO, range);
                Interval real = operation.realRange(operands.stream()
                        .map(each -> Interval.around(each.value()))
                        .toList());
                Interval admitted = Interval.around(forms.affinePart(result)).widen(result.error());
                assertTrue(
                        admitted.intersect(real)
                                .flatMap(result.range()::intersect)
                                .isPresent(),
                        "seed " + seed);
            }
        }
    }

    @Test
    void aKinkIsFollowedByItsChord() {
        // On [-1, 3], x = 1 + 2ε. The chord of x⁺ is 3(x + 1)/4, and it is 3/4 too high at the kink.
        AffineForm zero = AffineForm.opaque(Interval.ZERO);
        assertForm(1.5 - 0.375, 1.5, 0.375, of(Operation.MAX, X, zero));
        assertForm(-0.5 + 0.375, 0.5, 0.375, of(Operation.MIN, X, zero));
        assertForm(2 - 0.75, 1, 0.75, of(Operation.ABS, X));
    }

    @Test
    void anOperandThatWinsThroughoutIsKeptAsItIs() {
        AffineForm top = AffineForm.opaque(Interval.point(3));
        assertForm(1, 2, 0, of(Operation.MIN, X, top));
        assertForm(1, 2, 0, of(Operation.MIN, top, X));
        assertForm(3, 0, 0, of(Operation.MAX, X, top));
        assertForm(3, 0, 0, of(Operation.MAX, top, X));
        assertForm(2, 2, 0, of(Operation.ABS, AffineForm.symbol(0, new Interval(0, 4))));
        assertForm(2, -2, 0, of(Operation.ABS, AffineForm.symbol(0, new Interval(-4, 0))));
    }

    @Test
    void aSquareIsTighterThanAProduct() {
        assertForm(3, 4, 2, of(Operation.MULTIPLY, X, X));
        assertForm(3, 4, 2, of(Operation.POW, X, AffineForm.opaque(Interval.point(2))));
        assertForm(1.5, 3, 1, of(Operation.MULTIPLY, X, Y));
        assertEquals(0, Linearization.product(X, X).range().lo());
    }

    @Test
    void aRemainderIsLinearOnlyBetweenTwoJumps() {
        AffineForm four = AffineForm.opaque(Interval.point(4));
        assertForm(2, 1, 0, of(Operation.REMAINDER, AffineForm.symbol(0, new Interval(9, 11)), four));
        assertForm(2, 0, 2, of(Operation.REMAINDER, AffineForm.symbol(0, new Interval(7, 9)), four));
        // A cast to int would take both ends of this quotient to the same number.
        assertForm(
                2,
                0,
                2,
                of(Operation.REMAINDER, AffineForm.symbol(0, new Interval(4.0 * Integer.MAX_VALUE, 1e12)), four));
    }

    @Test
    void aSmoothFunctionIsFollowedByItsTangent() {
        AffineForm near = AffineForm.symbol(0, new Interval(3.99, 4.01));
        assertEquals(0.01 / 4, of(Operation.SQRT, near).term(0), 1e-12);
        assertEquals(0.01 / 4, of(Operation.LOG, near).term(0), 1e-12);
        assertEquals(
                -0.01 / 16,
                of(Operation.DIVIDE, AffineForm.opaque(Interval.ONE), near).term(0),
                1e-12);
        assertForm(1, 0, 1, of(Operation.SQRT, AffineForm.symbol(0, new Interval(0, 4))));
    }

    @Test
    void whatOverflowsKeepsItsRange() {
        AffineForm large = AffineForm.opaque(new Interval(1, Double.POSITIVE_INFINITY));
        assertEquals(large.range(), Linearization.product(large, Y).range());
        AffineForm tiny = AffineForm.symbol(0, new Interval(1e-300, 2e-300));
        assertTrue(of(Operation.SQRT, tiny).range().contains(new Interval(1.001e-150, 1.414e-150)));
    }

    private static AffineForm of(Operation operation, AffineForm... operands) {
        return Linearization.of(
                operation,
                List.of(operands),
                Interval.ZERO,
                operation.realRange(Stream.of(operands).map(AffineForm::range).toList()));
    }

    private static void assertForm(double centre, double term, double error, AffineForm form) {
        assertArrayEquals(
                new double[] {centre, term, error}, new double[] {form.centre(), form.term(0), form.error()}, 1e-12);
    }
}
