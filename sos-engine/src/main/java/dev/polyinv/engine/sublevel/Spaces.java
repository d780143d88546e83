package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.sos.Basis;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Spaces of polynomials in some of the variables. It remembers the products that it has formed. */
final class Spaces {
    /** An identity with more roots has a Schur matrix of tens of gigabytes. */
    private static final int MAX_ROOTS = 1400;

    private record Power(Basis base, int exponent) {}

    private final Map<Power, Optional<Basis>> powers = new HashMap<>();

    /** The least space that holds the polynomials. Its i-th variable is {@code order.get(i)}. */
    static Basis spanning(List<Polynomial> polynomials, List<Integer> order) {
        return Basis.spanning(
                order.size(),
                monomials(polynomials).map(m -> exponents(m, 0, 1, order)).toList());
    }

    /** A small space whose products span the polynomials. Factors are dealt in turn, so a square gets its root. */
    static Basis halves(List<Polynomial> polynomials, List<Integer> order) {
        return Basis.spanning(
                order.size(),
                monomials(polynomials)
                        .flatMap(m -> Stream.of(exponents(m, 0, 2, order), exponents(m, 1, 2, order)))
                        .toList());
    }

    private static Stream<Monomial> monomials(List<Polynomial> polynomials) {
        return polynomials.stream().flatMap(p -> p.terms().keySet().stream()).distinct();
    }

    private static int[] exponents(Monomial monomial, int first, int stride, List<Integer> order) {
        int[] exponents = new int[order.size()];
        for (int position = first; position < monomial.degree(); position += stride) {
            exponents[order.indexOf(monomial.factor(position))]++;
        }
        return exponents;
    }

    /** Each variable as often as its degree. */
    static List<Integer> repeated(int[] degrees, List<Integer> order) {
        List<Integer> variables = new ArrayList<>();
        for (int i = 0; i < degrees.length; i++) {
            variables.addAll(Collections.nCopies(degrees[i], order.get(i)));
        }
        return variables;
    }

    /** Empty if it is too large to be the roots of an identity. */
    Optional<Basis> power(Basis base, int exponent) {
        Power key = new Power(base, exponent);
        Optional<Basis> power = powers.get(key);
        if (power == null) {
            power = (exponent <= 1
                            ? Optional.of(base)
                            : power(base, exponent - 1).map(base::times))
                    .filter(basis -> basis.size() <= MAX_ROOTS);
            powers.put(key, power);
        }
        return power;
    }
}
