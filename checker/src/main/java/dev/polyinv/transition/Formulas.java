package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Terms.Term;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a finite value by its formula in earlier values, where an operand that occurs twice makes intervals too wide.
 * Variable k of a polynomial is the value at position k, as in an assumption.
 */
final class Formulas {
    /** Enough for a sum of four squares. */
    private static final int DEPTH = 6;

    private static final int MAX_TERMS = 16;

    /** A quotient is evaluated at each corner of this many variables. */
    private static final int MAX_VARIABLES = 6;

    private final Branch branch;
    private final Terms terms;
    private final Map<Integer, Form> forms = new HashMap<>();

    Formulas(Branch branch, Terms terms) {
        this.branch = branch;
        this.terms = terms;
    }

    /** Forgets the forms so far, whose errors may since have shrunk. */
    void refresh() {
        forms.clear();
    }

    /** At least the term. If h <= 0 and c > 0 then p <= p - c h, and c is chosen to cancel one term of h. */
    double highestGiven(Term term, Collection<Polynomial> atMostZero) {
        double bound = Double.POSITIVE_INFINITY;
        for (Polynomial h : atMostZero) {
            Form form = of(term, DEPTH);
            for (Map.Entry<Monomial, Rational> each : h.terms().entrySet()) {
                Rational c = form.polynomial().coefficient(each.getKey()).dividedBy(each.getValue());
                if (each.getKey().degree() > 0 && c.signum() > 0) {
                    Polynomial rest = form.polynomial().minus(h.times(c));
                    bound = Math.min(
                            bound, rest.range(box(rest)).widen(form.error()).hi());
                    break;
                }
            }
        }
        return bound;
    }

    /**
     * At least the real a / b. If both are linear in each variable and b is positive, the quotient is monotone in each
     * variable and in each error, so it is greatest at a corner.
     */
    double highestQuotient(Term dividend, Term divisor) {
        Form a = of(dividend, DEPTH);
        Form b = of(divisor, DEPTH);
        List<Integer> variables = Stream.of(a, b)
                .flatMap(form -> form.polynomial().variables().stream())
                .distinct()
                .toList();
        if (variables.size() > MAX_VARIABLES || !isMultilinear(a) || !isMultilinear(b)) {
            return Double.POSITIVE_INFINITY;
        }
        double bound = Double.NEGATIVE_INFINITY;
        double[] point = new double[branch.body().size()];
        for (int corner = 0; corner < 1 << variables.size(); corner++) {
            for (int k = 0; k < variables.size(); k++) {
                Interval range = terms.range(new Term(variables.get(k), 1));
                point[variables.get(k)] = (corner >> k & 1) == 0 ? range.lo() : range.hi();
            }
            Interval below = at(b, point);
            if (!(below.lo() > 0 && below.isBounded())) {
                return Double.POSITIVE_INFINITY;
            }
            bound = Math.max(bound, at(a, point).dividedBy(below).hi());
        }
        return bound;
    }

    private static Interval at(Form form, double[] point) {
        return Interval.around(form.polynomial().valueAt(point)).widen(form.error());
    }

    private static boolean isMultilinear(Form form) {
        return form.polynomial().terms().keySet().stream()
                .allMatch(monomial -> monomial.variables().distinct().count() == monomial.degree());
    }

    private Box box(Polynomial polynomial) {
        return Box.of(
                polynomial.isConstant() ? 0 : polynomial.variables().last() + 1, k -> terms.range(new Term(k, 1)));
    }

    private Form of(Term term, int depth) {
        Form form = forms.get(term.position());
        if (form == null) {
            form = derive(new Term(term.position(), 1), depth);
            forms.put(term.position(), form);
        }
        return term.factor() > 0 ? form : form.negate();
    }

    private Form derive(Term term, int depth) {
        Interval range = terms.range(term);
        if (range.isPoint()) {
            return Form.constant(range.lo());
        }
        if (depth > 0 && branch.body().get(term.position()) instanceof Compute compute) {
            double error = terms.rounding(term);
            Form real = Double.isFinite(error) ? unrounded(term, compute, depth - 1) : null;
            if (real != null
                    && real.polynomial().terms().size() <= MAX_TERMS
                    && real.polynomial().degree() <= DEPTH
                    && Double.isFinite(real.blur(error).error())) {
                return real.blur(error).within(range);
            }
        }
        return new Form(Polynomial.variable(term.position()), 0, range.magnitude());
    }

    private @Nullable Form unrounded(Term term, Compute compute, int depth) {
        Operation operation = compute.operation().wrapping();
        return switch (operation) {
            case ADD -> of(terms.operand(term, 0), depth).plus(of(terms.operand(term, 1), depth));
            case SUBTRACT -> of(terms.operand(term, 0), depth).minus(of(terms.operand(term, 1), depth));
            case MULTIPLY -> of(terms.operand(term, 0), depth).times(of(terms.operand(term, 1), depth));
            case CONVERT, FROM_LONG -> compute.type().isWhole() ? null : of(terms.operand(term, 0), depth);
            default -> null;
        };
    }
}
