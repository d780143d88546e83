package dev.polyinv.polynomial;

import java.util.stream.IntStream;

/** A polynomial that is evaluated in plain doubles. Its values guide a search and prove nothing. */
public final class ApproximatePolynomial {
    private final double[] coefficients;
    private final int[][] factors;

    ApproximatePolynomial(Polynomial exact) {
        coefficients = exact.terms().values().stream()
                .mapToDouble(Rational::approximate)
                .toArray();
        factors = exact.terms().keySet().stream()
                .map(monomial -> IntStream.range(0, monomial.degree())
                        .map(monomial::factor)
                        .toArray())
                .toArray(int[][]::new);
    }

    public double valueAt(double[] point) {
        double sum = 0;
        for (int term = 0; term < coefficients.length; term++) {
            double product = coefficients[term];
            for (int variable : factors[term]) {
                product *= point[variable];
            }
            sum += product;
        }
        return sum;
    }
}
