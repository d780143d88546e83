package dev.polyinv.frontend.annotation;

import dev.polyinv.language.Expression;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Quantity.Piece;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Stands in for square roots and reciprocals with symbols, and then removes those from a condition, exactly. */
final class Radicals {
    /** Above the index of any variable. */
    private static final int FIRST_SYMBOL = 1 << 24;

    private static final MathContext DIGITS = new MathContext(100);

    /** The operand may have the symbols of those before it. */
    private record Radical(boolean isRoot, Quantity operand, Expression place) {}

    private final ExpansionBudget budget;
    private final List<Radical> radicals = new ArrayList<>();

    Radicals(ExpansionBudget budget) {
        this.budget = budget;
    }

    boolean isEmpty() {
        return radicals.isEmpty();
    }

    Quantity root(Quantity radicand, Expression place) throws ExpressionException {
        return symbol(true, radicand, place);
    }

    Quantity reciprocal(Quantity divisor, Expression place) throws ExpressionException {
        return symbol(false, divisor, place);
    }

    private Quantity symbol(boolean isRoot, Quantity operand, Expression place) throws ExpressionException {
        budget.spendOnCases(operand, place);
        // The first power has the same value, in pieces that each apply only where they are the greatest.
        Quantity cases = operand.pow(1);
        int index = 0;
        while (index < radicals.size()
                && !(radicals.get(index).isRoot == isRoot
                        && radicals.get(index).operand.equals(cases))) {
            index++;
        }
        if (index == radicals.size()) {
            radicals.add(new Radical(isRoot, cases, place));
        }
        return Quantity.of(Polynomial.variable(FIRST_SYMBOL + index));
    }

    /** The value of a constant, with each root to far more digits than a double has. Empty if it is undefined. */
    Optional<Rational> estimate(Quantity constant) {
        Map<Integer, Polynomial> values = new HashMap<>();
        for (int symbol : constant.variables()) {
            Radical radical = radicals.get(symbol - FIRST_SYMBOL);
            Optional<Rational> operand = estimate(radical.operand)
                    .filter(value -> radical.isRoot ? value.signum() >= 0 : value.signum() != 0);
            if (operand.isEmpty()) {
                return Optional.empty();
            }
            Rational value = operand.get();
            values.put(
                    symbol,
                    Polynomial.constant(
                            radical.isRoot
                                    ? Rational.of(new BigDecimal(value.numerator())
                                            .divide(new BigDecimal(value.denominator()), DIGITS)
                                            .sqrt(DIGITS))
                                    : Rational.ONE.dividedBy(value)));
        }
        return Optional.of(
                TermBinder.valueOf(constant.substitute(symbol -> values.getOrDefault(symbol, Polynomial.ZERO))));
    }

    /** Holds just where each radical so far is defined and the condition holds. They are then forgotten. */
    Condition eliminate(Condition condition) throws ExpressionException {
        Condition left = condition;
        while (!radicals.isEmpty()) {
            Radical last = radicals.remove(radicals.size() - 1);
            Condition all = Condition.TRUE;
            for (Piece piece : last.operand.pieces()) {
                Condition here = eliminate(left, FIRST_SYMBOL + radicals.size(), last, piece.value());
                for (Inequality guard : piece.guards()) {
                    here = here.or(Condition.of(guard.negate()));
                }
                all = all.and(here);
            }
            left = all;
        }
        return left;
    }

    private Condition eliminate(Condition condition, int symbol, Radical radical, Polynomial operand)
            throws ExpressionException {
        Condition all = radical.isRoot
                ? below(operand.negate(), false)
                : below(operand, true).or(below(operand.negate(), true));
        for (Clause clause : condition.clauses()) {
            Condition any = Condition.FALSE;
            for (Inequality alternative : clause.alternatives()) {
                Condition without = !alternative.excess().variables().contains(symbol)
                        ? Condition.of(alternative)
                        : radical.isRoot
                                ? withoutRoot(alternative, symbol, operand, radical.place)
                                : withoutReciprocal(alternative, symbol, operand, radical.place);
                budget.spend((double) any.clauses().size() * without.clauses().size(), radical.place);
                any = any.or(without);
            }
            all = all.and(any);
        }
        return withoutTautologies(all);
    }

    /** For an excess of degree n in 1 / d, the excess times dⁿ is a polynomial, whose sign is the same or the opposite. */
    private Condition withoutReciprocal(Inequality inequality, int symbol, Polynomial divisor, Expression place)
            throws ExpressionException {
        List<Polynomial> coefficients = coefficients(inequality.excess(), symbol);
        Polynomial cleared = Polynomial.ZERO;
        for (Polynomial coefficient : coefficients) {
            cleared = times(cleared, divisor, place).plus(coefficient);
        }
        Condition same = below(cleared, inequality.strict());
        return coefficients.size() % 2 == 1
                ? same
                : below(divisor, false)
                        .or(same)
                        .and(below(divisor.negate(), false).or(below(cleared.negate(), inequality.strict())));
    }

    /** The excess is a + b√r. Where a and b differ in sign, a² - b²r says which of the two wins. */
    private Condition withoutRoot(Inequality inequality, int symbol, Polynomial radicand, Expression place)
            throws ExpressionException {
        Polynomial[] parts = {Polynomial.ZERO, Polynomial.ZERO};
        List<Polynomial> coefficients = coefficients(inequality.excess(), symbol);
        for (int power = coefficients.size() - 1; power >= 0; power--) {
            parts[power % 2] = times(parts[power % 2], radicand, place).plus(coefficients.get(power));
        }
        Polynomial a = parts[0];
        Polynomial b = parts[1];
        boolean strict = inequality.strict();
        Polynomial lead = times(a, a, place).minus(times(times(b, b, place), radicand, place));
        Condition ifRising = below(a, strict).and(below(lead.negate(), strict));
        Condition ifFalling = below(a, strict).or(below(lead, strict));
        return below(b, false).or(ifRising).and(below(b.negate(), true).or(ifFalling));
    }

    /** Those of the powers of a symbol, from the zeroth up. */
    private static List<Polynomial> coefficients(Polynomial polynomial, int symbol) {
        List<Polynomial> coefficients = new ArrayList<>();
        for (Map.Entry<Monomial, Rational> term : polynomial.terms().entrySet()) {
            int power = term.getKey().exponent(symbol);
            Monomial rest = term.getKey();
            for (int k = 0; k < power; k++) {
                rest = rest.dividedBy(symbol);
            }
            while (coefficients.size() <= power) {
                coefficients.add(Polynomial.ZERO);
            }
            coefficients.set(power, coefficients.get(power).plus(Polynomial.of(Map.of(rest, term.getValue()))));
        }
        return coefficients;
    }

    /** Drops each clause that has both {@code p <= 0} and {@code -p <= 0}, or the same with one of them strict. */
    private static Condition withoutTautologies(Condition condition) {
        return new Condition(condition.clauses().stream()
                .filter(clause -> clause.alternatives().stream()
                        .filter(each -> !each.strict())
                        .flatMap(each -> Stream.of(
                                each.negate(),
                                Inequality.atMostZero(each.excess().negate())))
                        .noneMatch(clause.alternatives()::contains))
                .toList());
    }

    private Polynomial times(Polynomial a, Polynomial b, Expression place) throws ExpressionException {
        budget.spendOnProduct(Quantity.of(a), Quantity.of(b), place);
        return a.times(b);
    }

    private static Condition below(Polynomial excess, boolean strict) {
        return Condition.of(new Inequality(excess, strict));
    }
}
