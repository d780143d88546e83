package dev.polyinv.check.sublevel;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The new values of some state variables, as fractions that need no variable for a reciprocal. Wherever the step's
 * hypotheses hold, the denominator isn't zero, and each numerator is the denominator times its {@link NoisyTransition#value}.
 */
public record CommonDenominator(Polynomial denominator, ImmutableSortedMap<Integer, Polynomial> numerators) {
    /** A reciprocal stays a variable where clearing it could pass this degree, so that the fractions stay small. */
    private static final int MAX_DEGREE = 8;

    /** No reciprocal is cleared. */
    public static CommonDenominator one(NoisyTransition step, Collection<Integer> variables) {
        Map<Integer, Polynomial> values = new TreeMap<>();
        variables.forEach(k -> values.put(k, step.value(k)));
        return new CommonDenominator(Polynomial.ONE, ImmutableSortedMap.copyOf(values));
    }

    /** The last reciprocal goes first, since its divisor may read earlier ones. */
    public static CommonDenominator of(NoisyTransition step, Collection<Integer> variables) {
        CommonDenominator fractions = one(step, variables);
        for (int r = step.transition().domain().dimension() - 1;
                r >= step.transition().dimension();
                r--) {
            Optional<Polynomial> divisor = divisor(step.transition().hypotheses(), r);
            if (divisor.isPresent()) {
                fractions = fractions.without(r, divisor.get());
            }
        }
        return fractions;
    }

    /** A D in earlier variables for which the hypotheses say both rD − 1 ≥ 0 and 1 − rD ≥ 0, so that D isn't zero. */
    public static Optional<Polynomial> divisor(List<Polynomial> hypotheses, int r) {
        return hypotheses.stream()
                .filter(h ->
                        h.equals(h.derivative(r).times(Polynomial.variable(r)).plus(-1))
                                && hypotheses.contains(h.negate()))
                .map(h -> h.derivative(r))
                .filter(divisor -> divisor.variables().tailSet(r).isEmpty())
                .findFirst();
    }

    /** Multiplies the denominator and each numerator by Dⁿ, where n is the highest power of r, and takes rD as 1. */
    private CommonDenominator without(int r, Polynomial divisor) {
        int power = monomials().mapToInt(m -> m.exponent(r)).max().orElse(0);
        if (monomials().anyMatch(m -> m.degree() - m.exponent(r) + power * divisor.degree() > MAX_DEGREE)) {
            return this;
        }
        Map<Integer, Polynomial> cleared = new TreeMap<>();
        numerators.forEach((k, numerator) -> cleared.put(k, cleared(numerator, r, divisor, power)));
        return new CommonDenominator(cleared(denominator, r, divisor, power), ImmutableSortedMap.copyOf(cleared));
    }

    private Stream<Monomial> monomials() {
        return Stream.concat(Stream.of(denominator), numerators.values().stream())
                .flatMap(p -> p.terms().keySet().stream());
    }

    /** Σ fⱼ Dⁿ⁻ʲ, for f = Σ fⱼ rʲ. */
    private static Polynomial cleared(Polynomial f, int r, Polynomial divisor, int power) {
        Polynomial sum = Polynomial.ZERO;
        for (int j = 0; j <= power; j++) {
            int exponent = j;
            Polynomial part = Polynomial.of(Maps.filterKeys(f.terms(), m -> m.exponent(r) == exponent));
            sum = sum.times(divisor).plus(part.substitute(k -> k == r ? Polynomial.ONE : Polynomial.variable(k)));
        }
        return sum;
    }

    /** The power of the denominator that clears a polynomial of this degree. It is even, so that signs are kept. */
    public static int power(int degree) {
        return degree + degree % 2;
    }

    /**
     * A polynomial whose value at the {@linkplain #argument arguments} has the sign of p at the new values: it is p
     * there, times an even power of the denominator.
     *
     * @param spare a variable that has no numerator, and so stands for the denominator
     */
    public static Polynomial homogenised(Polynomial p, int spare) {
        Map<Monomial, Rational> terms = new TreeMap<>();
        p.terms().forEach((monomial, value) -> {
            int[] exponents = new int[spare + 1];
            exponents[spare] = power(p.degree()) - monomial.degree();
            terms.put(monomial.times(Monomial.ofExponents(exponents)), value);
        });
        return Polynomial.of(terms);
    }

    /** A variable's numerator, or else the denominator. */
    public Polynomial argument(int variable) {
        return numerators.getOrDefault(variable, denominator);
    }
}
