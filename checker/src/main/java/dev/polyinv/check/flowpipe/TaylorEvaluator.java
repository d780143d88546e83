package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.function.IntFunction;

/** A polynomial in the program's values, ready to be evaluated often. */
final class TaylorEvaluator {
    private record Term(Monomial monomial, Interval coefficient) {}

    private final List<Term> terms;

    TaylorEvaluator(Polynomial polynomial) {
        terms = polynomial.terms().entrySet().stream()
                .map(term -> new Term(term.getKey(), Interval.around(term.getValue())))
                .toList();
    }

    /** Its exact value. Nothing is known of it unless all that it reads is finite. */
    TaylorValue at(Monomials monomials, IntFunction<TaylorValue> values) {
        TaylorModel model = TaylorModel.of(monomials, Interval.ZERO);
        Interval range = Interval.ZERO;
        for (Term term : terms) {
            TaylorModel product = model.constant(term.coefficient);
            Interval size = term.coefficient;
            for (int i = 0; i < term.monomial.degree(); i++) {
                TaylorValue factor = values.apply(term.monomial.factor(i));
                if (!factor.isFinite()) {
                    return TaylorValue.of(monomials, Enclosure.ANY);
                }
                product = product.times(factor.model());
                size = size.times(factor.range());
            }
            model = model.plus(product);
            range = range.plus(size);
        }
        return new TaylorValue(Enclosure.of(Expansions.both(model, range)), model);
    }
}
