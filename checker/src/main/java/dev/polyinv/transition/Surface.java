package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.SignedValues.Term;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What an assumption h <= 0 on several finite values, such as a ball, says of the values that are computed from them. If a
 * value's formula is q h + r with q >= 0, then it is at most r.
 */
final class Surface {
    /** A division of polynomials stops after this many steps, with a larger remainder. */
    private static final int MAX_STEPS = 64;

    private record Division(Polynomial quotient, Polynomial remainder) {}

    private final Polynomial excess;
    private final SignedValues terms;
    private final Formulas formulas;

    /** The values that are computed from the variables of h. Any other is known by its range. */
    private final BitSet dependent = new BitSet();

    Surface(Polynomial excess, Branch branch, SignedValues terms) {
        this.excess = excess;
        this.terms = terms;
        this.formulas = new Formulas(branch, terms, dependent::get);
        Set<Integer> read = excess.variables();
        for (int position = 0; position < branch.body().size(); position++) {
            List<Integer> operands = branch.body().get(position).operands();
            dependent.set(
                    position,
                    !read.contains(position) && operands.stream().anyMatch(k -> read.contains(k) || dependent.get(k)));
        }
    }

    void refresh() {
        formulas.refresh();
    }

    /** At least a finite term. */
    double highest(Term term) {
        if (!dependent.get(term.position())) {
            return Double.POSITIVE_INFINITY;
        }
        PolynomialModel form = formulas.of(term);
        return remainder(form)
                .map(rest -> formulas.range(rest).widen(form.error()).hi())
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** True only if a polynomial of finite values is negative. Its quotients are first cancelled against their divisors. */
    boolean showsNegative(Polynomial polynomial) {
        PolynomialModel form =
                polynomial.variables().stream().anyMatch(dependent::get) ? formulas.of(polynomial) : null;
        if (form == null) {
            return false;
        }
        for (int position : form.polynomial().variables()) {
            form = cancelled(form, new Term(position, 1));
        }
        double error = form.error();
        return remainder(form)
                .filter(rest -> Directed.addUp(formulas.highest(rest), error) < 0)
                .isPresent();
    }

    /** The same number. If t is a / b with an error e, then t b - a is e b, so multiples of it can join the error. */
    private PolynomialModel cancelled(PolynomialModel form, Term t) {
        if (!terms.is(t, Operation.DIVIDE)
                || !Double.isFinite(terms.rounding(t))
                || terms.range(terms.operand(t, 1)).contains(0)) {
            return form;
        }
        PolynomialModel b = formulas.of(terms.operand(t, 1));
        PolynomialModel miss = formulas.variable(t).times(b).minus(formulas.of(terms.operand(t, 0)));
        double size = Directed.addUp(miss.error(), Directed.multiplyUp(terms.rounding(t), b.magnitude()));
        Division division = divide(form.polynomial(), miss.polynomial());
        double error = Directed.addUp(
                form.error(),
                Directed.multiplyUp(formulas.range(division.quotient).magnitude(), size));
        return new PolynomialModel(division.remainder, error, form.magnitude());
    }

    /** A polynomial that is at least the form's. */
    private Optional<Polynomial> remainder(PolynomialModel form) {
        Division division = divide(form.polynomial(), excess);
        return !division.quotient.equals(Polynomial.ZERO)
                        && formulas.range(division.quotient).lo() >= 0
                ? Optional.of(division.remainder)
                : Optional.empty();
    }

    private static Division divide(Polynomial p, Polynomial h) {
        Polynomial quotient = Polynomial.ZERO;
        Polynomial remainder = p;
        for (int step = 0; step < MAX_STEPS && !h.isConstant(); step++) {
            Optional<Polynomial> term = remainder.leadingQuotient(h);
            if (term.isEmpty()) {
                break;
            }
            quotient = quotient.plus(term.get());
            remainder = remainder.minus(term.get().times(h));
        }
        return new Division(quotient, remainder);
    }
}
