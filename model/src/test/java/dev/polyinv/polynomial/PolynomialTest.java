package dev.polyinv.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PolynomialTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    @Test
    void expandsTheBinomialFormula() {
        assertEquals(
                "x^3 - 3*x^2*y + 3*x*y^2 - y^3",
                X.minus(Y).pow(3).format(k -> List.of("x", "y").get(k)));
    }

    @Test
    void dropsTermsThatCancel() {
        assertEquals(
                Polynomial.ZERO, X.plus(Y).times(X.minus(Y)).minus(X.pow(2)).plus(Y.pow(2)));
    }

    @Test
    void substitutesAllVariablesAtOnce() {
        assertEquals(Y.pow(2).times(X.plus(1)), X.pow(2).times(Y).substitute(k -> k == 0 ? Y : X.plus(1)));
    }

    @Test
    void cancelsTheHighestTermThatTheDivisorDivides() {
        Polynomial dividend = X.pow(4).plus(X.pow(2).times(Y).times(6)).plus(Y);
        assertEquals(
                Optional.of(X.pow(2).times(3)),
                dividend.leadingQuotient(Y.times(2).plus(1)));
        assertEquals(Optional.empty(), dividend.leadingQuotient(Y.pow(2)));
    }

    @Test
    void differentiates() {
        assertEquals(X.pow(2).times(Y).times(3), X.pow(3).times(Y).plus(Y).derivative(0));
    }

    @Test
    void evaluatesWithoutRounding() {
        double[] point = {1e16, 1};
        assertEquals(Rational.ONE, X.plus(Y).plus(-1e16).valueAt(point));
        assertEquals(7, X.times(Y).plus(1).approximate().valueAt(new double[] {2, 3}));
    }

    @Test
    void knowsThatSquaresAreNotNegative() {
        assertEquals(new Interval(-3, 4), X.pow(2).minus(Y).range(Box.of(new Interval(-2, 1), new Interval(0, 3))));
    }
}
