package dev.polyinv.frontend.annotation;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.language.Expression;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.language.NumberExpression;
import dev.polyinv.language.Spelling;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Quantity.Piece;
import dev.polyinv.property.TooLargeException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Turns the terms of one text into exact quantities. */
final class TermBinder {
    /** A longer list of names is no help in a message. */
    private static final int MAX_NAMES_LISTED = 30;

    private static final Quantity ONE = Quantity.of(Polynomial.ONE);
    private static final Quantity MINUS_ONE = Quantity.of(Polynomial.ONE.negate());

    private final String text;
    private final Scope scope;
    private final ExpansionBudget budget;
    private final Radicals radicals;

    TermBinder(String text, Scope scope) {
        this.text = text;
        this.scope = scope;
        this.budget = new ExpansionBudget(text);
        this.radicals = new Radicals(budget);
    }

    /** The roots and the divisions by variables in what has been bound. Quantities have symbols for them. */
    Radicals radicals() {
        return radicals;
    }

    ExpansionBudget budget() {
        return budget;
    }

    Quantity bind(NumberExpression term) throws ExpressionException {
        try {
            Quantity value = expand(term);
            boolean foldable = value.pieces().size() > 1 && value.variables().isEmpty();
            return foldable ? constant(valueOf(value)) : value;
        } catch (TooLargeException e) {
            throw tooLarge(term, e);
        }
    }

    private Quantity expand(NumberExpression term) throws ExpressionException {
        if (term instanceof NumberExpression.Literal literal) {
            return constant(Rational.of(literal.value()));
        } else if (term instanceof Name name) {
            return Quantity.of(polynomial(name));
        } else if (term instanceof NumberExpression.Sum sum) {
            return wrapped(sum(sum.operands()), sum);
        } else if (term instanceof NumberExpression.Product product) {
            return product(product.operands());
        } else if (term instanceof NumberExpression.Negation negation) {
            return wrapped(times(bind(negation.operand()), MINUS_ONE, term), negation);
        } else if (term instanceof NumberExpression.Reciprocal reciprocal) {
            return reciprocal(reciprocal.operand());
        } else if (term instanceof NumberExpression.Root root) {
            return root(root);
        } else if (term instanceof NumberExpression.Shift shift) {
            return shift(shift);
        } else if (term instanceof NumberExpression.Power power) {
            return power(power);
        } else if (term instanceof NumberExpression.Maximum maximum) {
            Stream<Piece> both =
                    Stream.concat(bind(maximum.left()).pieces().stream(), bind(maximum.right()).pieces().stream());
            return new Quantity(both.distinct().toList());
        }
        Quantity operand = bind(((NumberExpression.Abs) term).operand());
        budget.spendOnCases(operand, term);
        return operand.abs();
    }

    /** Where a bit pattern has its sign bit set, arithmetic wraps as in Java: {@code (1 << 31) - 1}, {@code -0x80000000}. */
    private Quantity wrapped(Quantity result, NumberExpression term) throws ExpressionException {
        if (term.operands().get(0) instanceof NumberExpression.Shift bits
                && term.names().findAny().isEmpty()
                && result.variables().isEmpty()
                && valueOf(result).isWhole()
                && whole(bits) < 0) {
            BigInteger value = valueOf(result).numerator();
            return constant(Rational.of(
                    bits.isLong() || whole(bits) < Integer.MIN_VALUE ? value.longValue() : value.intValue(), 1));
        }
        return result;
    }

    /** Adds by halves, so that a long sum isn't copied once for each of its terms. */
    private Quantity sum(List<NumberExpression> operands) throws ExpressionException {
        if (operands.size() == 1) {
            return bind(operands.get(0));
        }
        int half = operands.size() / 2;
        return plus(sum(operands.subList(0, half)), sum(operands.subList(half, operands.size())), operands.get(half));
    }

    private Quantity product(List<NumberExpression> operands) throws ExpressionException {
        Quantity product = ONE;
        for (NumberExpression operand : operands) {
            product = times(product, bind(operand), operand);
        }
        return product;
    }

    private Quantity reciprocal(NumberExpression divisor) throws ExpressionException {
        Quantity value = bind(divisor);
        if (!value.variables().isEmpty()
                || (valueOf(value).signum() == 0 && divisor.names().findAny().isPresent())) {
            return radicals.reciprocal(value, divisor);
        }
        if (valueOf(value).signum() == 0) {
            throw error(divisor, "this divisor is zero.");
        }
        return constant(Rational.ONE.dividedBy(valueOf(value)));
    }

    private Quantity root(NumberExpression.Root root) throws ExpressionException {
        Quantity radicand = bind(root.operand());
        if (radicand.variables().isEmpty()
                && root.names().findAny().isEmpty()
                && valueOf(radicand).signum() < 0) {
            throw error(root, "this is the root of a negative number.");
        }
        return radicals.root(radicand, root);
    }

    private Quantity shift(NumberExpression.Shift shift) throws ExpressionException {
        long left = whole(shift.left());
        long distance = whole(shift.distance());
        boolean isLong = shift.isLong() || left != (int) left;
        Operation operation = switch (shift.operator()) {
            case "<<" -> Operation.SHIFT_LEFT;
            case ">>" -> Operation.SHIFT_RIGHT;
            default -> Operation.UNSIGNED_SHIFT_RIGHT;
        };
        long wide = WholeNumbers.apply(operation, NumberType.LONG, left, distance);
        long value = isLong ? wide : WholeNumbers.apply(operation, NumberType.INT, left, distance);
        if (distance < 0 || distance >= (isLong ? Long.SIZE : Integer.SIZE)) {
            throw error(shift.distance(), "an int is shifted by 0 to 31, and a long, such as `1L`, by 0 to 63.");
        } else if (value != wide && shift.left().names().findAny().isPresent()) {
            throw error(
                    shift,
                    "this is " + value + " for an int, and " + wide + " for a long. Write the one that is meant.");
        }
        return constant(Rational.of(value, 1));
    }

    private long whole(NumberExpression operand) throws ExpressionException {
        Quantity value = bind(operand);
        if (!value.variables().isEmpty()
                || !valueOf(value).isWhole()
                || valueOf(value).numerator().bitLength() >= Long.SIZE) {
            throw error(operand, "only whole constants can be shifted. Multiply or divide by a power of two instead.");
        }
        return valueOf(value).numerator().longValue();
    }

    private Quantity power(NumberExpression.Power power) throws ExpressionException {
        boolean signless = power.exponent() % 2 == 0;
        Quantity base =
                bind(signless && power.base() instanceof NumberExpression.Abs abs ? abs.operand() : power.base());
        budget.spendOnCases(base, power);
        List<Piece> raised = new ArrayList<>();
        // The first power has the same value, in pieces that each apply only where they are the greatest.
        for (Piece piece : base.pow(1).pieces()) {
            Quantity value = ONE;
            for (int i = 0; i < power.exponent(); i++) {
                value = times(value, Quantity.of(piece.value()), power);
            }
            raised.add(new Piece(piece.guards(), value.pieces().get(0).value()));
        }
        return new Quantity(raised);
    }

    Quantity minus(Quantity a, Quantity b, Expression place) throws ExpressionException {
        return plus(a, times(b, MINUS_ONE, place), place);
    }

    private Quantity plus(Quantity a, Quantity b, Expression place) throws ExpressionException {
        budget.spendOnSum(a, b, place);
        return a.plus(b);
    }

    private Quantity times(Quantity a, Quantity b, Expression place) throws ExpressionException {
        budget.spendOnProduct(a, b, place);
        if (!isPositiveConstant(a) && !isPositiveConstant(b)) {
            budget.spendOnCases(a, place);
            budget.spendOnCases(b, place);
        }
        return a.times(b);
    }

    private Polynomial polynomial(Name name) throws ExpressionException {
        Binding binding = lookup(name);
        if (binding instanceof Binding.Variable variable) {
            return Polynomial.variable(variable.index());
        } else if (binding instanceof Binding.Flag flag) {
            return Polynomial.variable(flag.index());
        } else if (binding instanceof Binding.Known known) {
            return Polynomial.constant(known.value());
        } else if (binding instanceof Binding.Whole whole) {
            return Polynomial.constant(Rational.of(BigDecimal.valueOf(whole.value())));
        }
        double value = ((Binding.Constant) binding).value();
        if (!Double.isFinite(value)) {
            throw error(name, "`" + name.text() + "` is " + value + ", which is not a real number.");
        }
        return Polynomial.constant(value);
    }

    /** The variables among these names, also those that cancel out. */
    ImmutableSortedSet<Integer> variables(List<Name> names) throws ExpressionException {
        ImmutableSortedSet.Builder<Integer> variables = ImmutableSortedSet.naturalOrder();
        for (Name name : names) {
            variables.addAll(polynomial(name).variables());
        }
        return variables.build();
    }

    /** Never gives an unusable binding. */
    Binding lookup(Name name) throws ExpressionException {
        Binding binding = scope.lookup(name).orElseGet(() -> new Binding.Unusable(unknown(name)));
        if (binding instanceof Binding.Unusable unusable) {
            throw error(name, unusable.reason());
        }
        return binding;
    }

    private String unknown(Name name) {
        List<String> known = scope.names();
        boolean function = name.steps().get(name.steps().size() - 1) instanceof Name.Call call
                && !call.arguments().isEmpty();
        String listed = String.join(", ", known.subList(0, Math.min(known.size(), MAX_NAMES_LISTED)))
                + (known.size() > MAX_NAMES_LISTED ? " and " + (known.size() - MAX_NAMES_LISTED) + " more" : "");
        return "unknown name `" + name.text() + "`." + Spelling.suggestion(name.text(), known)
                + (function ? " The only functions are abs, min, max, sqrt and old; write a power as `x^2`." : "")
                + (known.isEmpty() ? " No names are in scope." : " Names in scope: " + listed + ".");
    }

    ExpressionException error(Expression place, String problem) {
        return new ExpressionException(text, place.position(), problem);
    }

    ExpressionException tooLarge(Expression place, TooLargeException cause) {
        return error(place, "the expression is too large: " + cause.getMessage() + ". Split it.");
    }

    /** The value of a quantity that has no variables. */
    static Rational valueOf(Quantity constant) {
        return constant.valueAt(new double[0]);
    }

    private static boolean isPositiveConstant(Quantity quantity) {
        return quantity.variables().isEmpty() && valueOf(quantity).signum() > 0;
    }

    private static Quantity constant(Rational value) {
        return Quantity.of(Polynomial.constant(value));
    }
}
