package dev.polyinv.engine.global;

import dev.polyinv.engine.sos.Basis;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The unknown polynomial p of one location: a combination of all monomials, up to a degree, in its scaled variables.
 *
 * @param first the position of its first coefficient among the program's unknowns
 */
record PolynomialTemplate(List<Integer> variables, List<Axis> axes, List<Monomial> monomials, int first) {
    static PolynomialTemplate of(List<Integer> variables, List<Axis> axes, int degree, int first) {
        List<Monomial> monomials = Basis.total(variables.size(), degree).indices().stream()
                .map(Monomial::ofExponents)
                .toList();
        return new PolynomialTemplate(variables, axes, monomials, first);
    }

    /** The scaled variables, given the state. */
    List<Polynomial> arguments(IntFunction<Polynomial> state) {
        List<Polynomial> arguments = new ArrayList<>();
        for (int j = 0; j < variables.size(); j++) {
            arguments.add(axes.get(j).toUnit(state.apply(variables.get(j))));
        }
        return arguments;
    }

    /** Each monomial at these arguments. */
    List<Polynomial> expand(List<Polynomial> arguments) {
        Map<Monomial, Polynomial> values = new HashMap<>(Map.of(Monomial.ONE, Polynomial.ONE));
        for (Monomial monomial : monomials.subList(1, monomials.size())) {
            int last = monomial.factor(0);
            Polynomial lower = Objects.requireNonNull(values.get(monomial.dividedBy(last)));
            values.put(monomial, lower.times(arguments.get(last)));
        }
        return monomials.stream()
                .map(monomial -> Objects.requireNonNull(values.get(monomial)))
                .toList();
    }

    /** Adds a multiple of each monomial's value at these arguments to its place in the row. */
    void addTo(double[] row, double factor, double[] arguments) {
        for (int i = 0; i < monomials.size(); i++) {
            double value = factor;
            for (int k = 0; k < monomials.get(i).degree(); k++) {
                value *= arguments[monomials.get(i).factor(k)];
            }
            row[first + i] += value;
        }
    }

    /** p in the state variables, for these values of the unknowns. */
    Polynomial solved(IntToDoubleFunction unknowns) {
        List<Polynomial> values = expand(arguments(Polynomial::variable));
        Polynomial sum = Polynomial.ZERO;
        for (int i = 0; i < values.size(); i++) {
            sum = sum.plus(values.get(i).times(unknowns.applyAsDouble(first + i)));
        }
        return sum;
    }
}
