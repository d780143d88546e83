package dev.polyinv.property;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class QuantityTest {
    private static final Polynomial X = Polynomial.variable(0);

    /** Small whole numbers keep the doubles exact. */
    private record Sample(Quantity quantity, ToDoubleFunction<double[]> value) {}

    @Test
    void agreesWithPlainArithmeticOnNestedAbsoluteValues() {
        Random random = new Random(4);
        for (int i = 0; i < 400; i++) {
            Sample sample = sample(random, 3);
            Condition weak = sample.quantity.atMostZero(false);
            Condition strict = sample.quantity.atMostZero(true);
            for (int j = 0; j < 8; j++) {
                double[] point = {random.nextInt(-2, 3), random.nextInt(-2, 3)};
                double expected = sample.value.applyAsDouble(point);
                assertEquals(Rational.of(expected), sample.quantity.valueAt(point));
                assertEquals(expected <= 0, weak.holdsAt(point));
                assertEquals(expected < 0, strict.holdsAt(point));
            }
        }
    }

    @Test
    void boundsAnAbsoluteValueWithoutCases() {
        assertEquals(2, Quantity.of(X).abs().atMost(1).conjuncts().size());
    }

    @Test
    void negatesARange() {
        Condition outside = Condition.between(0, X, 1).negate();
        assertTrue(outside.holdsAt(new double[] {-0.5}));
        assertFalse(outside.holdsAt(new double[] {1}));
        assertFalse(outside.holdsAt(new double[] {Double.NaN}));
        assertFalse(outside.holdsAt(new double[] {Double.POSITIVE_INFINITY}));
    }

    @Test
    void impliesOnlyWeakerInequalities() {
        Inequality weak = Inequality.atMost(X, 1);
        Inequality strict = new Inequality(weak.excess(), true);
        assertTrue(strict.implies(weak));
        assertTrue(strict.implies(strict));
        assertTrue(Inequality.atMost(X, 0.5).implies(strict));
        assertFalse(weak.implies(strict));
        assertFalse(strict.implies(Inequality.atMost(X, 0.5)));
        assertFalse(weak.implies(Inequality.atMost(X.times(2), 1)));
        assertFalse(Clause.of(weak, Inequality.atLeast(X, 5)).implies(Clause.of(weak)));
    }

    @Test
    void refusesTooManyCases() {
        assertThrows(TooLargeException.class, () -> {
            Quantity sum = Quantity.of(X);
            for (int k = 0; k < 11; k++) {
                sum = sum.plus(Quantity.of(Polynomial.variable(k)).abs());
            }
        });
    }

    private static Sample sample(Random random, int depth) {
        if (depth == 0) {
            int k = random.nextInt(3);
            int constant = random.nextInt(-2, 3);
            return k == 2
                    ? new Sample(Quantity.of(Polynomial.constant(constant)), point -> constant)
                    : new Sample(Quantity.of(Polynomial.variable(k)), point -> point[k]);
        }
        Sample a = sample(random, depth - 1);
        Sample b = sample(random, depth - 1);
        return switch (random.nextInt(6)) {
            case 0 -> new Sample(a.quantity.plus(b.quantity), p -> a.value.applyAsDouble(p) + b.value.applyAsDouble(p));
            case 1 ->
                new Sample(a.quantity.minus(b.quantity), p -> a.value.applyAsDouble(p) - b.value.applyAsDouble(p));
            case 2 ->
                new Sample(a.quantity.times(b.quantity), p -> a.value.applyAsDouble(p) * b.value.applyAsDouble(p));
            case 3 -> new Sample(a.quantity.pow(2), p -> Math.pow(a.value.applyAsDouble(p), 2));
            default -> new Sample(a.quantity.abs(), p -> Math.abs(a.value.applyAsDouble(p)));
        };
    }
}
