package dev.polyinv.check.cells;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** A polynomial, prepared for evaluation on forms. */
public final class AffineEvaluator {
    private record Power(int variable, int exponent) {}

    private record Term(Interval coefficient, List<Power> powers) {}

    private final List<Term> terms = new ArrayList<>();

    /** The polynomial's variable k is read as the value with index {@code index(k)}. */
    public AffineEvaluator(Polynomial polynomial, IntUnaryOperator index) {
        polynomial
                .terms()
                .forEach((monomial, coefficient) -> terms.add(new Term(
                        Interval.around(coefficient),
                        monomial.variables()
                                .mapToObj(k -> new Power(index.applyAsInt(k), monomial.exponent(k)))
                                .toList())));
    }

    /** Holds the value. It is quicker than {@link #on}, and reads only the forms' ranges. */
    public Interval range(IntFunction<AffineForm> values) {
        Interval sum = Interval.ZERO;
        for (Term term : terms) {
            Interval product = term.coefficient;
            for (Power power : term.powers) {
                product = product.times(values.apply(power.variable).range().pow(power.exponent));
            }
            sum = sum.plus(product);
        }
        return sum;
    }

    public AffineForm on(IntFunction<AffineForm> values) {
        AffineForm sum = AffineForm.opaque(Interval.ZERO);
        for (Term term : terms) {
            AffineForm product = AffineForm.opaque(term.coefficient);
            for (Power power : term.powers) {
                product = Linearization.product(
                        product, Linearization.power(values.apply(power.variable), power.exponent));
            }
            sum = sum.plus(1, product);
        }
        return sum;
    }
}
