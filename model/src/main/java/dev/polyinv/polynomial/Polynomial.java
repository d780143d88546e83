package dev.polyinv.polynomial;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** A sparse polynomial in numbered variables, with exact coefficients, none of them zero. */
public record Polynomial(ImmutableSortedMap<Monomial, Rational> terms) {
    public static final Polynomial ZERO = new Polynomial(ImmutableSortedMap.of());
    public static final Polynomial ONE = constant(1);

    public Polynomial {
        if (terms.containsValue(Rational.ZERO)) {
            terms = ImmutableSortedMap.copyOf(Maps.filterValues(terms, value -> value.signum() != 0));
        }
    }

    public static Polynomial of(Map<Monomial, Rational> terms) {
        return new Polynomial(ImmutableSortedMap.copyOf(terms));
    }

    public static Polynomial constant(Rational value) {
        return new Polynomial(ImmutableSortedMap.of(Monomial.ONE, value));
    }

    public static Polynomial constant(double value) {
        return constant(Rational.of(value));
    }

    public static Polynomial variable(int variable) {
        return new Polynomial(ImmutableSortedMap.of(Monomial.variable(variable), Rational.ONE));
    }

    public Polynomial plus(Polynomial other) {
        Map<Monomial, Rational> sum = new TreeMap<>(terms);
        other.terms.forEach((monomial, value) -> sum.merge(monomial, value, Rational::plus));
        return of(sum);
    }

    public Polynomial plus(double constant) {
        return plus(constant(constant));
    }

    public Polynomial minus(Polynomial other) {
        return plus(other.negate());
    }

    public Polynomial negate() {
        return of(Maps.transformValues(terms, Rational::negate));
    }

    public Polynomial times(Rational factor) {
        return of(Maps.transformValues(terms, factor::times));
    }

    public Polynomial times(double factor) {
        return times(Rational.of(factor));
    }

    public Polynomial times(Polynomial other) {
        Map<Monomial, Rational> product = new HashMap<>();
        terms.forEach((left, a) ->
                other.terms.forEach((right, b) -> product.merge(left.times(right), a.times(b), Rational::plus)));
        return of(product);
    }

    public Polynomial pow(int exponent) {
        Polynomial power = ONE;
        for (int i = 0; i < exponent; i++) {
            power = power.times(this);
        }
        return power;
    }

    /** The multiple of the divisor, which isn't zero, that cancels the highest term of this that any can. */
    public Optional<Polynomial> leadingQuotient(Polynomial divisor) {
        Monomial lead = divisor.terms().lastKey();
        return terms.descendingKeySet().stream()
                .filter(term -> lead.variables().allMatch(k -> term.exponent(k) >= lead.exponent(k)))
                .findFirst()
                .map(term -> {
                    Monomial quotient = term;
                    for (int position = 0; position < lead.degree(); position++) {
                        quotient = quotient.dividedBy(lead.factor(position));
                    }
                    return of(Map.of(quotient, coefficient(term).dividedBy(divisor.coefficient(lead))));
                });
    }

    public Polynomial derivative(int variable) {
        Map<Monomial, Rational> slope = new HashMap<>();
        terms.forEach((monomial, value) -> {
            int exponent = monomial.exponent(variable);
            if (exponent > 0) {
                slope.put(monomial.dividedBy(variable), value.times(Rational.of(exponent)));
            }
        });
        return of(slope);
    }

    /** This polynomial with every variable {@code k} replaced, all at once, by {@code replacement.apply(k)}. */
    public Polynomial substitute(IntFunction<Polynomial> replacement) {
        Map<Monomial, Polynomial> images = new HashMap<>(Map.of(Monomial.ONE, ONE));
        Map<Monomial, Rational> sum = new HashMap<>();
        terms.forEach((monomial, value) -> image(monomial, replacement, images)
                .terms
                .forEach((part, factor) -> sum.merge(part, factor.times(value), Rational::plus)));
        return of(sum);
    }

    private static Polynomial image(
            Monomial monomial, IntFunction<Polynomial> replacement, Map<Monomial, Polynomial> images) {
        Polynomial image = images.get(monomial);
        if (image == null) {
            int first = monomial.factor(0);
            image = image(monomial.dividedBy(first), replacement, images).times(replacement.apply(first));
            images.put(monomial, image);
        }
        return image;
    }

    /** 0 for a constant, zero included. */
    public int degree() {
        return terms.isEmpty() ? 0 : terms.lastKey().degree();
    }

    public boolean isConstant() {
        return degree() == 0;
    }

    public Rational coefficient(Monomial monomial) {
        return terms.containsKey(monomial) ? terms.get(monomial) : Rational.ZERO;
    }

    public Rational constantTerm() {
        return coefficient(Monomial.ONE);
    }

    public Polynomial withoutConstant() {
        return minus(constant(constantTerm()));
    }

    public Rational linearCoefficient(int variable) {
        return coefficient(Monomial.variable(variable));
    }

    public ImmutableSortedSet<Integer> variables() {
        return ImmutableSortedSet.copyOf(
                terms.keySet().stream().flatMapToInt(Monomial::variables).iterator());
    }

    /** The exact value at a point whose coordinates are finite wherever this polynomial reads them. */
    public Rational valueAt(double[] point) {
        Rational sum = Rational.ZERO;
        for (Map.Entry<Monomial, Rational> term : terms.entrySet()) {
            Rational product = term.getValue();
            for (int i = 0; i < term.getKey().degree(); i++) {
                product = product.times(Rational.of(point[term.getKey().factor(i)]));
            }
            sum = sum.plus(product);
        }
        return sum;
    }

    /** An interval that holds every value on the box, found term by term. */
    public Interval range(Box box) {
        Interval sum = Interval.ZERO;
        for (Map.Entry<Monomial, Rational> term : terms.entrySet()) {
            sum = sum.plus(Interval.around(term.getValue()).times(term.getKey().range(box)));
        }
        return sum;
    }

    /** The same polynomial in doubles, for searches that evaluate it often. */
    public ApproximatePolynomial approximate() {
        return new ApproximatePolynomial(this);
    }

    /** Text in the annotation language, with each coefficient rounded to the nearest double. */
    public String format(IntFunction<String> names) {
        StringBuilder text = new StringBuilder();
        terms.forEach((monomial, value) -> {
            boolean negative = value.signum() < 0;
            text.append(text.isEmpty() ? (negative ? "-" : "") : (negative ? " - " : " + "));
            if (monomial.degree() == 0) {
                text.append(format(value.abs()));
            } else {
                text.append(value.abs().equals(Rational.ONE) ? "" : format(value.abs()) + "*");
                text.append(monomial.format(names));
            }
        });
        return text.isEmpty() ? "0" : text.toString();
    }

    private static String format(Rational value) {
        double nearest = value.approximate();
        if (Double.isInfinite(nearest)) {
            return value.toString();
        }
        BigDecimal decimal = BigDecimal.valueOf(nearest).stripTrailingZeros();
        return nearest >= 1 && nearest < 1e15 ? decimal.toPlainString() : decimal.toString();
    }

    @Override
    public String toString() {
        return format(k -> "x" + k);
    }
}
