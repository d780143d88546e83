package dev.polyinv.positivity;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Writes each point of a box as x = midpoint + radius·z with z in [−1, 1]ⁿ, and polynomials in x as series in z. */
record UnitBox(Box box) {
    int dimension() {
        return box.dimension();
    }

    /** Whether the polynomial reads only bounded sides, as it must to have a series. */
    boolean covers(Polynomial polynomial) {
        return polynomial.variables().stream()
                .allMatch(k -> k < dimension() && Double.isFinite(box.side(k).radius()));
    }

    Series of(Polynomial polynomial) {
        return compose(polynomial, this::variable);
    }

    /** The polynomial at the given arguments. */
    Series compose(Polynomial polynomial, IntFunction<Series> argument) {
        Map<Integer, Series> arguments = new HashMap<>();
        polynomial.variables().forEach(k -> arguments.put(k, argument.apply(k)));
        return horner(polynomial.terms(), arguments);
    }

    /** p = c + Σ xₖ·pₖ, where pₖ comes from the terms whose first variable is k. */
    private Series horner(Map<Monomial, Rational> terms, Map<Integer, Series> arguments) {
        Map<Integer, Map<Monomial, Rational>> quotients = new TreeMap<>();
        terms.forEach((monomial, value) -> {
            if (monomial.degree() > 0) {
                int first = monomial.factor(0);
                quotients.computeIfAbsent(first, unused -> new HashMap<>()).put(monomial.dividedBy(first), value);
            }
        });
        Series sum = constant(terms.getOrDefault(Monomial.ONE, Rational.ZERO));
        for (Map.Entry<Integer, Map<Monomial, Rational>> quotient : quotients.entrySet()) {
            Series argument = Objects.requireNonNull(arguments.get(quotient.getKey()));
            sum = sum.plus(horner(quotient.getValue(), arguments).times(argument));
        }
        return sum;
    }

    Series constant(Rational value) {
        return Series.constant(dimension(), value);
    }

    /** 1 − z² = (T₀ − T₂)/2. */
    Series side(int variable) {
        return constant(Rational.of(1, 2)).plus(chebyshev(variable, 2, -0.5));
    }

    private Series variable(int variable) {
        return constant(Rational.of(box.side(variable).midpoint()))
                .plus(chebyshev(variable, 1, box.side(variable).radius()));
    }

    private Series chebyshev(int variable, int degree, double coefficient) {
        int[] index = new int[dimension()];
        index[variable] = degree;
        return Series.term(index, Rational.of(coefficient));
    }
}
