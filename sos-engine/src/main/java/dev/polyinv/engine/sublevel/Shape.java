package dev.polyinv.engine.sublevel;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.engine.sos.Basis;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An unknown polynomial in some state variables: a run of a program's unknowns, which are its Chebyshev coefficients. */
final class Shape implements Unknown {
    /** The scaling has numbers this short, so that the exact coefficients stay short too. */
    private static final int SCALING_BITS = 8;

    private final List<Integer> variables;
    private final List<Polynomial> scaled;
    private final Basis basis;

    /** The positions in the basis that have a coefficient. */
    private final int[] used;

    private final int offset;

    /** A polynomial that is even under the mirror. The box only keeps the basis well conditioned. */
    Shape(List<Integer> variables, Box box, int degree, Mirror mirror, int offset) {
        Box centred = mirror.centre(box);
        this.variables = List.copyOf(variables);
        this.scaled = variables.stream().map(k -> scaled(k, centred.side(k))).toList();
        this.basis = Basis.total(variables.size(), degree);
        this.used = IntStream.range(0, basis.size())
                .filter(i -> Spaces.repeated(basis.index(i), variables).stream()
                                        .filter(mirror.variables()::contains)
                                        .count()
                                % 2
                        == 0)
                .toArray();
        this.offset = offset;
    }

    private static Polynomial scaled(int variable, Interval side) {
        int exponent = Math.getExponent(side.radius());
        return Polynomial.variable(variable)
                .plus(-rounded(side.midpoint(), exponent - SCALING_BITS))
                .times(rounded(1 / side.radius(), -exponent - SCALING_BITS));
    }

    private static double rounded(double value, int exponent) {
        return Math.scalb(Math.rint(Math.scalb(value, -exponent)), exponent);
    }

    int size() {
        return used.length;
    }

    int degree() {
        return basis.degree();
    }

    /** The unknown that is the polynomial's mean over its box. */
    int mean() {
        return offset;
    }

    @Override
    public List<Integer> variables() {
        return variables;
    }

    @Override
    public Nonnegativity addTo(Nonnegativity requirement, double weight, IntFunction<Polynomial> argument) {
        return requirement.plus(weight, this, argument, Polynomial.ONE);
    }

    @Override
    public boolean isKeptBy(NoisyTransition step) {
        return variables.stream().allMatch(k -> step.value(k).equals(Polynomial.variable(k)));
    }

    /** The numerators of the point where the basis is evaluated, if each state variable is replaced by a fraction. */
    List<Polynomial> scaledArguments(IntFunction<Polynomial> numerator, Polynomial denominator) {
        return scaled.stream()
                .map(z -> z.substitute(numerator).plus(denominator.plus(-1).times(z.constantTerm())))
                .toList();
    }

    void addTo(double[] row, double weight, double[] scaledArguments) {
        double[] values = basis.evaluate(scaledArguments);
        for (int i = 0; i < used.length; i++) {
            row[offset + i] += weight * values[used[i]];
        }
    }

    @Override
    public Polynomial polynomial(ImmutableDoubleArray unknowns) {
        List<List<Polynomial>> chebyshev = scaled.stream().map(this::chebyshev).toList();
        Map<Monomial, Rational> sum = new HashMap<>();
        for (int i = 0; i < used.length; i++) {
            int[] index = basis.index(used[i]);
            Polynomial term = Polynomial.constant(unknowns.get(offset + i));
            for (int k = 0; k < index.length; k++) {
                term = index[k] == 0 ? term : term.times(chebyshev.get(k).get(index[k]));
            }
            term.terms().forEach((monomial, value) -> sum.merge(monomial, value, Rational::plus));
        }
        return Polynomial.of(sum);
    }

    private List<Polynomial> chebyshev(Polynomial z) {
        List<Polynomial> t = new ArrayList<>(List.of(Polynomial.ONE, z));
        for (int n = 2; n <= degree(); n++) {
            t.add(z.times(2).times(t.get(n - 1)).minus(t.get(n - 2)));
        }
        return t;
    }
}
