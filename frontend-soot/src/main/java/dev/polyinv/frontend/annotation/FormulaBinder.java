package dev.polyinv.frontend.annotation;

import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Formula;
import dev.polyinv.language.Formula.Comparison;
import dev.polyinv.language.Formula.Relation;
import dev.polyinv.language.Name;
import dev.polyinv.language.NumberExpression;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.TooLargeException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Turns a formula into a condition. Negations are pushed down to the comparisons, so that NaN and what is undefined satisfy none. */
final class FormulaBinder {
    /** More digits than any tie between two floats has, so that rounding twice can't matter. */
    private static final MathContext FLOAT_TIES = new MathContext(200);

    private final TermBinder terms;
    private final boolean admitsNearest;
    private final Predicate<Name> exists;

    /**
     * @param admitsNearest whether a constant compared with a variable also stands for the nearest value of its type
     * @param exists whether a name has a value. Nothing is demanded of a comparison with one that has none
     */
    FormulaBinder(TermBinder terms, boolean admitsNearest, Predicate<Name> exists) {
        this.terms = terms;
        this.admitsNearest = admitsNearest;
        this.exists = exists;
    }

    /** The condition under which the formula has this truth value. */
    Condition bind(Formula formula, boolean truth) throws ExpressionException {
        try {
            if (formula instanceof Formula.Not not) {
                return bind(not.operand(), !truth);
            } else if (formula instanceof Formula.And and) {
                return join(and.operands(), truth, /* all= */ truth);
            } else if (formula instanceof Formula.Or or) {
                return join(or.operands(), truth, /* all= */ !truth);
            } else if (!formula.names().allMatch(exists)) {
                return Condition.TRUE;
            } else if (formula instanceof Formula.Flag flag) {
                return flag(flag.name(), truth);
            }
            return terms.radicals().eliminate(compare((Comparison) formula, truth));
        } catch (TooLargeException e) {
            throw terms.tooLarge(formula, e);
        }
    }

    private Condition join(List<Formula> operands, boolean truth, boolean all) throws ExpressionException {
        Condition joined = all ? Condition.TRUE : Condition.FALSE;
        for (Formula operand : operands) {
            Condition next = bind(operand, truth);
            double pairs = (double) joined.clauses().size() * next.clauses().size();
            terms.budget().spend(all ? 0 : pairs * (width(joined) + width(next)), operand);
            joined = all ? joined.and(next) : joined.or(next);
        }
        return joined;
    }

    private static int width(Condition condition) {
        return condition.clauses().stream()
                .mapToInt(clause -> clause.alternatives().size())
                .max()
                .orElse(0);
    }

    private Condition flag(Name name, boolean truth) throws ExpressionException {
        Binding binding = terms.lookup(name);
        if (binding instanceof Binding.Flag flag) {
            Polynomial value = Polynomial.variable(flag.index());
            return Condition.of(truth ? Inequality.atLeast(value, 1) : Inequality.atMost(value, 0));
        }
        throw terms.error(
                name, "`" + name.text() + "` is not a boolean variable. Compare it, as in `" + name.text() + " <= 1`.");
    }

    private Condition compare(Comparison comparison, boolean truth) throws ExpressionException {
        NumberExpression left = comparison.left();
        NumberExpression right = comparison.right();
        if (comparison.relation() == Relation.EQUAL) {
            return equal(left, right, truth);
        }
        boolean strict = comparison.relation() == Relation.LESS;
        return truth ? below(left, right, strict) : below(right, left, !strict);
    }

    private Condition equal(NumberExpression left, NumberExpression right, boolean truth) throws ExpressionException {
        Quantity a = nearest(left, right).orElse(terms.bind(left));
        Quantity b = nearest(right, left).orElse(terms.bind(right));
        Condition atMost = terms.minus(a, b, left).atMostZero(!truth);
        Condition atLeast = terms.minus(b, a, left).atMostZero(!truth);
        return truth ? atMost.and(atLeast) : atMost.or(atLeast);
    }

    private Condition below(NumberExpression left, NumberExpression right, boolean strict) throws ExpressionException {
        Quantity a = terms.bind(left);
        Quantity b = terms.bind(right);
        if (!strict) {
            a = widen(a, nearest(left, right), -1);
            b = widen(b, nearest(right, left), 1);
        }
        return terms.minus(a, b, left).atMostZero(strict);
    }

    /** Moves a limit to its nearest value if that lies in the direction of the sign. */
    private Quantity widen(Quantity limit, Optional<Quantity> nearest, int sign) {
        return nearest.filter(near -> TermBinder.valueOf(near)
                                        .compareTo(
                                                terms.radicals().estimate(limit).orElseThrow())
                                * sign
                        > 0)
                .orElse(limit);
    }

    /** If the limit is a constant and the subject a floating-point variable: the limit as Java writes it in that type. */
    private Optional<Quantity> nearest(NumberExpression limit, NumberExpression subject) throws ExpressionException {
        Optional<NumberType> type =
                admitsNearest && subject instanceof Name name ? typeOfVariable(name) : Optional.empty();
        if (type.isEmpty() || type.get().isWhole()) {
            return Optional.empty();
        }
        for (Name name : limit.names().toList()) {
            if (typeOfVariable(name).isPresent()) {
                return Optional.empty();
            }
        }
        double nearest = terms.radicals()
                .estimate(terms.bind(limit))
                .map(value -> nearest(value, type.get()))
                .orElse(Double.NaN);
        return Double.isFinite(nearest) ? Optional.of(Quantity.of(Polynomial.constant(nearest))) : Optional.empty();
    }

    /** Empty for a constant of the source. */
    private Optional<NumberType> typeOfVariable(Name name) throws ExpressionException {
        Binding binding = terms.lookup(name);
        if (binding instanceof Binding.Variable variable) {
            return Optional.of(variable.type());
        } else if (binding instanceof Binding.Known known) {
            return Optional.of(known.type());
        }
        return binding instanceof Binding.Flag ? Optional.of(NumberType.INT) : Optional.empty();
    }

    private static double nearest(Rational value, NumberType type) {
        if (type == NumberType.DOUBLE) {
            return value.approximate();
        }
        BigDecimal decimal = new BigDecimal(value.numerator()).divide(new BigDecimal(value.denominator()), FLOAT_TIES);
        return Float.parseFloat(decimal.toString());
    }
}
