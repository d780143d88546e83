package dev.polyinv.transition;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.SignedValues.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a finite value as a formula in earlier values, for where an operand that occurs twice makes intervals too wide.
 * Variable k of a polynomial is the value at position k, as in an assumption.
 */
final class Formulas {
    /** Enough for the squared length of a product of quaternions. */
    private static final int DEPTH = 10;

    private static final int MAX_TERMS = 64;
    private static final int MAX_DEGREE = 6;

    /** Enough for a quadratic in one or two variables. */
    private static final int CELLS = 32;

    /** A quotient is evaluated at each corner of this many variables. */
    private static final int MAX_VARIABLES = 6;

    private final Branch branch;
    private final SignedValues terms;
    private final IntPredicate expanded;
    private final Map<Integer, PolynomialModel> forms = new HashMap<>();

    /** Values that aren't to be {@code expanded} stay variables. */
    Formulas(Branch branch, SignedValues terms, IntPredicate expanded) {
        this.expanded = expanded;
        this.branch = branch;
        this.terms = terms;
    }

    /** Forgets the forms so far, whose errors may since have shrunk. */
    void refresh() {
        forms.clear();
    }

    /**
     * At least the real a / b. If both are linear in each variable and b is positive, the quotient is monotone in each
     * variable and in each error, so it is greatest at a corner.
     */
    double highestQuotient(Term dividend, Term divisor) {
        PolynomialModel a = of(dividend);
        PolynomialModel b = of(divisor);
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

    /** At least a / b, for b > 0. If p a + q b + c <= 0 with a constant p > 0, then a / b <= -(q + c / b) / p. */
    double highestQuotientGiven(Polynomial atMostZero, Term a, Term b) {
        Rational p = Rational.ZERO;
        Polynomial q = Polynomial.ZERO;
        Polynomial c = Polynomial.ZERO;
        for (Map.Entry<Monomial, Rational> each : atMostZero.terms().entrySet()) {
            Monomial monomial = each.getKey();
            OptionalInt divisor = monomial.variables()
                    .filter(k -> terms.at(k).position() == b.position())
                    .findFirst();
            if (monomial.degree() == 1 && terms.at(monomial.factor(0)).position() == a.position()) {
                p = p.plus(each.getValue()
                        .times(Rational.of(terms.at(monomial.factor(0)).factor() * a.factor())));
            } else if (divisor.isPresent()) {
                Polynomial rest = Polynomial.of(Map.of(monomial.dividedBy(divisor.getAsInt()), each.getValue()));
                q = q.plus(rest.times(terms.at(divisor.getAsInt()).factor() * b.factor()));
            } else {
                c = c.plus(Polynomial.of(Map.of(monomial, each.getValue())));
            }
        }
        if (p.signum() <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        Rational scale = Rational.ONE.dividedBy(p).negate();
        return Directed.addUp(
                highest(q.times(scale)),
                range(c.times(scale)).dividedBy(terms.range(b)).hi());
    }

    /** At least a polynomial of finite values, which should be of low degree. */
    double highest(Polynomial polynomial) {
        return polynomial.degree() <= 1
                ? range(polynomial).hi()
                : new Bisection(box(polynomial), List.of(), CELLS).upperBound(polynomial, 0);
    }

    private static Interval at(PolynomialModel form, double[] point) {
        return Interval.around(form.polynomial().valueAt(point)).widen(form.error());
    }

    private static boolean isMultilinear(PolynomialModel form) {
        return form.polynomial().terms().keySet().stream()
                .allMatch(monomial -> monomial.variables().distinct().count() == monomial.degree());
    }

    /** Holds a polynomial of finite values. */
    Interval range(Polynomial polynomial) {
        return polynomial.range(box(polynomial));
    }

    private Box box(Polynomial polynomial) {
        return Box.of(
                polynomial.isConstant() ? 0 : polynomial.variables().last() + 1, k -> terms.range(new Term(k, 1)));
    }

    /** The form of a finite term. */
    PolynomialModel of(Term term) {
        return of(term, DEPTH);
    }

    /** The form of a polynomial of finite values, unless it is too large. */
    @Nullable
    PolynomialModel of(Polynomial polynomial) {
        PolynomialModel sum = PolynomialModel.constant(0);
        for (Map.Entry<Monomial, Rational> each : polynomial.terms().entrySet()) {
            PolynomialModel product = PolynomialModel.constant(each.getValue());
            for (int k = 0; k < each.getKey().degree(); k++) {
                product = times(product, of(terms.at(each.getKey().factor(k))));
                if (product == null) {
                    return null;
                }
            }
            sum = sum.plus(product);
        }
        return sum;
    }

    private PolynomialModel of(Term term, int depth) {
        PolynomialModel form = forms.get(term.position());
        if (form == null) {
            form = derive(new Term(term.position(), 1), depth);
            forms.put(term.position(), form);
        }
        return term.factor() > 0 ? form : form.negate();
    }

    private PolynomialModel derive(Term term, int depth) {
        Interval range = terms.range(term);
        if (range.isPoint()) {
            return PolynomialModel.constant(range.lo());
        }
        if (depth > 0
                && expanded.test(term.position())
                && branch.body().get(term.position()) instanceof Compute compute) {
            double error = terms.rounding(term);
            PolynomialModel real = Double.isFinite(error) ? unrounded(term, compute, depth - 1) : null;
            if (real != null
                    && real.polynomial().terms().size() <= MAX_TERMS
                    && Double.isFinite(real.blur(error).error())) {
                return real.blur(error).within(range);
            }
        }
        return variable(term);
    }

    PolynomialModel variable(Term term) {
        return new PolynomialModel(
                Polynomial.variable(term.position()), 0, terms.range(term).magnitude());
    }

    /** Null if the product may be too large. */
    private static @Nullable PolynomialModel times(PolynomialModel a, PolynomialModel b) {
        boolean small = a.polynomial().terms().size() * b.polynomial().terms().size() <= MAX_TERMS
                && a.polynomial().degree() + b.polynomial().degree() <= MAX_DEGREE;
        return small ? a.times(b) : null;
    }

    private @Nullable PolynomialModel unrounded(Term term, Compute compute, int depth) {
        Operation operation = compute.operation().wrapping();
        return switch (operation) {
            case ADD -> of(terms.operand(term, 0), depth).plus(of(terms.operand(term, 1), depth));
            case SUBTRACT -> of(terms.operand(term, 0), depth).minus(of(terms.operand(term, 1), depth));
            case MULTIPLY -> times(of(terms.operand(term, 0), depth), of(terms.operand(term, 1), depth));
            case FMA -> {
                PolynomialModel product = times(of(terms.operand(term, 0), depth), of(terms.operand(term, 1), depth));
                yield product == null ? null : product.plus(of(terms.operand(term, 2), depth));
            }
            case CONVERT, FROM_LONG -> compute.type().isWhole() ? null : of(terms.operand(term, 0), depth);
            default -> null;
        };
    }
}
