package dev.polyinv.polynomial;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A product of powers of numbered variables. Monomials are ordered by degree, then by their variables. */
public final class Monomial implements Comparable<Monomial> {
    public static final Monomial ONE = new Monomial(new int[0]);

    /** The variables in rising order, each repeated as often as its exponent. */
    private final int[] factors;

    private Monomial(int[] factors) {
        this.factors = factors;
    }

    public static Monomial variable(int variable) {
        checkArgument(variable >= 0, "negative variable index");
        return new Monomial(new int[] {variable});
    }

    /** The product of variable {@code k} to the power {@code exponents[k]}. */
    public static Monomial ofExponents(int... exponents) {
        checkArgument(Arrays.stream(exponents).allMatch(exponent -> exponent >= 0), "negative exponent");
        int[] factors = new int[Arrays.stream(exponents).sum()];
        int filled = 0;
        for (int variable = 0; variable < exponents.length; variable++) {
            Arrays.fill(factors, filled, filled + exponents[variable], variable);
            filled += exponents[variable];
        }
        return new Monomial(factors);
    }

    public int degree() {
        return factors.length;
    }

    /** The variable at a position below {@link #degree}, with x²y read as x, x, y. */
    public int factor(int position) {
        return factors[position];
    }

    /** Each variable as often as its exponent says, in order. */
    public List<Integer> factors() {
        return IntStream.range(0, degree()).mapToObj(this::factor).toList();
    }

    public int exponent(int variable) {
        int exponent = 0;
        for (int factor : factors) {
            exponent += factor == variable ? 1 : 0;
        }
        return exponent;
    }

    /** The variables that occur, in rising order. */
    public IntStream variables() {
        return Arrays.stream(factors).distinct();
    }

    public Monomial times(Monomial other) {
        int[] product = Arrays.copyOf(factors, degree() + other.degree());
        System.arraycopy(other.factors, 0, product, degree(), other.degree());
        Arrays.sort(product);
        return new Monomial(product);
    }

    /** This monomial divided by a variable that occurs in it. */
    public Monomial dividedBy(int variable) {
        int position = Arrays.binarySearch(factors, variable);
        checkArgument(position >= 0, "the variable does not occur");
        int[] quotient = Arrays.copyOf(factors, degree() - 1);
        System.arraycopy(factors, position + 1, quotient, position, quotient.length - position);
        return new Monomial(quotient);
    }

    /** An interval that holds every value on the box. */
    public Interval range(Box box) {
        Interval product = Interval.ONE;
        for (int position = 0; position < factors.length; ) {
            int exponent = exponent(factors[position]);
            product = product.times(box.side(factors[position]).pow(exponent));
            position += exponent;
        }
        return product;
    }

    public String format(IntFunction<String> names) {
        StringJoiner text = new StringJoiner("*").setEmptyValue("1");
        variables().forEach(k -> text.add(names.apply(k) + (exponent(k) > 1 ? "^" + exponent(k) : "")));
        return text.toString();
    }

    @Override
    public int compareTo(Monomial other) {
        return degree() != other.degree()
                ? Integer.compare(degree(), other.degree())
                : Arrays.compare(factors, other.factors);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Monomial monomial && Arrays.equals(factors, monomial.factors);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(factors);
    }

    @Override
    public String toString() {
        return format(k -> "x" + k);
    }
}
