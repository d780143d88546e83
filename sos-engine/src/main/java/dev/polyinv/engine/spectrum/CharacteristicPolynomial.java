package dev.polyinv.engine.spectrum;

import dev.polyinv.polynomial.Rational;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.BiFunction;

/** det(zI − A), to so many digits that even a root of full multiplicity is known as well as a double can say it. */
final class CharacteristicPolynomial {
    private static final int DIGITS_PER_ROOT = 20;

    private final MathContext precision;

    /** Entry k multiplies zⁿ⁻ᵏ. */
    private final BigDecimal[] coefficients;

    /** By Faddeev and LeVerrier: M₀ = 0, Mₖ = A(Mₖ₋₁ + cₖ₋₁I), and cₖ = −tr(Mₖ)/k. */
    CharacteristicPolynomial(int order, BiFunction<Integer, Integer, Rational> entries) {
        precision = new MathContext(DIGITS_PER_ROOT * (order + 1));
        BigDecimal[][] a = new BigDecimal[order][order];
        BigDecimal[][] m = new BigDecimal[order][];
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                Rational entry = entries.apply(i, j);
                a[i][j] = new BigDecimal(entry.numerator()).divide(new BigDecimal(entry.denominator()), precision);
            }
            m[i] = zeros(order);
        }
        coefficients = zeros(order + 1);
        coefficients[0] = BigDecimal.ONE;
        for (int k = 1; k <= order; k++) {
            for (int i = 0; i < order; i++) {
                m[i][i] = m[i][i].add(coefficients[k - 1]);
            }
            m = product(a, m);
            BigDecimal trace = BigDecimal.ZERO;
            for (int i = 0; i < order; i++) {
                trace = trace.add(m[i][i]);
            }
            coefficients[k] = trace.divide(BigDecimal.valueOf(-k), precision);
        }
    }

    /** By Graeffe's method: each round scales the greatest root to about 1, and squares all roots. */
    double greatestRoot() {
        BigDecimal[] c = coefficients.clone();
        double logarithm = 0;
        for (int squarings = 0; squarings <= SpectralRadius.SQUARINGS; squarings++) {
            int decades = Integer.MIN_VALUE;
            for (int k = 1; k < c.length; k++) {
                decades = c[k].signum() == 0 ? decades : Math.max(decades, exponent(c[k]) / k);
            }
            if (decades == Integer.MIN_VALUE) {
                return 0;
            }
            for (int k = 1; k < c.length; k++) {
                c[k] = c[k].scaleByPowerOfTen(-decades * k);
                c[k] = c[k].signum() == 0 || exponent(c[k]) < -precision.getPrecision() ? BigDecimal.ZERO : c[k];
            }
            logarithm += Math.scalb((double) decades, -squarings);
            c = withSquaredRoots(c);
        }
        return StrictMath.pow(10, logarithm);
    }

    /** q(z²) = ±p(z)p(−z). */
    private BigDecimal[] withSquaredRoots(BigDecimal[] p) {
        BigDecimal[] q = new BigDecimal[p.length];
        for (int k = 0; k < p.length; k++) {
            BigDecimal sum = p[k].pow(2);
            for (int j = 1; j <= k && k + j < p.length; j++) {
                sum = sum.add(p[k - j].multiply(p[k + j]).multiply(BigDecimal.valueOf(j % 2 == 0 ? 2 : -2)));
            }
            q[k] = (k % 2 == 0 ? sum : sum.negate()).round(precision);
        }
        return q;
    }

    private BigDecimal[][] product(BigDecimal[][] a, BigDecimal[][] b) {
        BigDecimal[][] product = new BigDecimal[a.length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) {
                BigDecimal sum = BigDecimal.ZERO;
                for (int k = 0; k < a.length; k++) {
                    sum = a[i][k].signum() == 0 ? sum : sum.add(a[i][k].multiply(b[k][j]));
                }
                product[i][j] = sum.round(precision);
            }
        }
        return product;
    }

    private static int exponent(BigDecimal value) {
        return value.precision() - value.scale() - 1;
    }

    private static BigDecimal[] zeros(int count) {
        BigDecimal[] zeros = new BigDecimal[count];
        Arrays.fill(zeros, BigDecimal.ZERO);
        return zeros;
    }
}
