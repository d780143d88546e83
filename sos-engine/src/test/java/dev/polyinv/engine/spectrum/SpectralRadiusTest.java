package dev.polyinv.engine.spectrum;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectralRadiusTest {
    /** A direct form whose poles all lie at 1 + 1/offset. No double holds its coefficients. */
    @ParameterizedTest
    @CsvSource({"2, -1000000000", "4, -5000", "4, 5000", "8, -100000", "12, -1000"})
    void findsAClusterOfPolesNearOne(int order, long offset) {
        Polynomial poles = Polynomial.variable(0)
                .minus(Polynomial.constant(Rational.ONE.plus(Rational.of(1, offset))))
                .pow(order);
        Polynomial feedback = Polynomial.ZERO;
        Monomial power = Monomial.ONE;
        for (int tap = order - 1; tap >= 0; tap--) {
            feedback = feedback.minus(Polynomial.variable(tap).times(poles.coefficient(power)));
            power = power.times(Monomial.variable(0));
        }
        Polynomial first = feedback;
        List<Integer> taps = IntStream.range(0, order).boxed().toList();
        Jacobian slopes = Jacobian.of(k -> k == 0 ? first : Polynomial.variable(k - 1), taps, new double[order]);
        assertEquals(1 + 1.0 / offset, slopes.spectralRadius(), SpectralRadius.ACCURACY);
    }

    @Test
    void findsOneForARotationAndADoubleIntegrator() {
        assertEquals(1, SpectralRadius.of(new double[][] {{0.6, -0.8}, {0.8, 0.6}}), SpectralRadius.ACCURACY);
        assertEquals(1, SpectralRadius.of(new double[][] {{2, -1}, {1, 0}}), SpectralRadius.ACCURACY);
    }

    @Test
    void takesTheSlowestSectionOfACascade() {
        assertEquals(0.75, SpectralRadius.of(new double[][] {{0.5, 0, 0}, {1e9, 0, 0.25}, {0, 2.25, 0}}), 1e-12);
    }

    @Test
    void findsZeroForADeadbeatLoopAndNaNForAnOverflow() {
        assertEquals(0, SpectralRadius.of(new double[][] {{1, -1}, {1, -1}}));
        assertEquals(Double.NaN, SpectralRadius.of(new double[][] {{Double.POSITIVE_INFINITY}}));
    }
}
