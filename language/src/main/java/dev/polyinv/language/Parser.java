package dev.polyinv.language;

import dev.polyinv.language.Formula.Comparison;
import dev.polyinv.language.Formula.Relation;
import dev.polyinv.language.NumberExpression.Literal;
import dev.polyinv.language.NumberExpression.Negation;
import dev.polyinv.language.NumberExpression.Reciprocal;
import dev.polyinv.language.Token.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Parses by recursive descent, with Java's precedence.
 *
 * <pre>{@code
 * implies = or ["==>" implies]
 * or      = and {"||" and}
 * and     = chain {"&&" chain}
 * chain   = shift {("<" | "<=" | ">" | ">=" | "==" | "!=") shift}
 * shift   = sum ["<<" sum | ">>" sum | ">>>" sum]
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("-" | "+" | "!") signed | atom ["^" exponent]
 * atom    = number | "(" implies ")" | function "(" implies {"," implies} ")" | name
 * name    = member {"." member | "[" [number] "]"}
 * member  = identifier ["(" anything ")"]
 * }</pre>
 */
public final class Parser {
    private static final Set<String> RELATIONS = Set.of("<", "<=", ">", ">=", "==", "!=");
    private static final Set<String> FUNCTIONS = Set.of("abs", "min", "max", "sqrt");
    private static final Set<String> SHIFTS = Set.of("<<", ">>", ">>>");
    private static final Set<String> MATH_CLASSES = Set.of("Math", "StrictMath");
    private static final Map<String, BigDecimal> CONSTANTS = Map.of(
            "true",
            BigDecimal.ONE,
            "false",
            BigDecimal.ZERO,
            "Math.PI",
            new BigDecimal(Math.PI),
            "Math.E",
            new BigDecimal(Math.E));

    private final Tokens tokens;
    private int nesting;
    private boolean withinOld;

    private Parser(String text) throws ExpressionException {
        if (text.isBlank()) {
            throw new ExpressionException("the expression is empty.");
        }
        if (text.length() > ExpressionLimits.MAX_LENGTH) {
            throw new ExpressionException("the expression has " + text.length() + " characters, and the limit is "
                    + ExpressionLimits.MAX_LENGTH + ".");
        }
        tokens = new Tokens(text);
    }

    /** Parses a condition, such as {@code -1 <= x <= 1}. */
    public static Formula formula(String text) throws ExpressionException {
        Parser parser = new Parser(text);
        return parser.asFormula(parser.whole());
    }

    /** Parses a number, such as {@code x^2 + y^2}. */
    public static NumberExpression term(String text) throws ExpressionException {
        Parser parser = new Parser(text);
        return parser.asTerm(parser.whole());
    }

    private Expression whole() throws ExpressionException {
        Expression expression = implication();
        if (tokens.peek().kind() != Kind.END) {
            throw tokens.expected("an operator");
        }
        return expression;
    }

    /** {@code a ==> b ==> c} is {@code !a || !b || c}. */
    private Expression implication() throws ExpressionException {
        Expression last = or();
        List<Formula> operands = new ArrayList<>();
        while (tokens.accept("==>")) {
            operands.add(new Formula.Not(asFormula(last), last.position()));
            last = or();
        }
        if (operands.isEmpty()) {
            return last;
        }
        operands.add(asFormula(last));
        return new Formula.Or(operands, operands.get(0).position());
    }

    private Expression or() throws ExpressionException {
        Expression first = and();
        if (!tokens.peek().is("||")) {
            return first;
        }
        List<Formula> operands = new ArrayList<>(List.of(asFormula(first)));
        while (tokens.accept("||")) {
            operands.add(asFormula(and()));
        }
        return new Formula.Or(operands, first.position());
    }

    private Expression and() throws ExpressionException {
        Expression first = chain();
        if (!tokens.peek().is("&&")) {
            return first;
        }
        List<Formula> operands = new ArrayList<>(List.of(asFormula(first)));
        while (tokens.accept("&&")) {
            operands.add(asFormula(chain()));
        }
        return new Formula.And(operands, first.position());
    }

    private Expression chain() throws ExpressionException {
        Expression left = shift();
        List<Formula> links = new ArrayList<>();
        while (RELATIONS.contains(tokens.peek().text())) {
            String relation = tokens.next().text();
            NumberExpression right = asTerm(shift());
            links.add(compare(asTerm(left), relation, right));
            left = right;
        }
        return switch (links.size()) {
            case 0 -> left;
            case 1 -> links.get(0);
            default -> new Formula.And(links, links.get(0).position());
        };
    }

    private static Formula compare(NumberExpression left, String relation, NumberExpression right) {
        int position = left.position();
        return switch (relation) {
            case "<" -> new Comparison(left, Relation.LESS, right, position);
            case "<=" -> new Comparison(left, Relation.AT_MOST, right, position);
            case ">" -> new Comparison(right, Relation.LESS, left, position);
            case ">=" -> new Comparison(right, Relation.AT_MOST, left, position);
            case "==" -> new Comparison(left, Relation.EQUAL, right, position);
            default -> new Formula.Not(compare(left, "==", right), position);
        };
    }

    private Expression shift() throws ExpressionException {
        int position = tokens.peek().position();
        Expression left = sum();
        if (!SHIFTS.contains(tokens.peek().text())) {
            return left;
        }
        boolean isLong = tokens.hasLongSince(position);
        return new NumberExpression.Shift(asTerm(left), tokens.next().text(), asTerm(sum()), isLong, position);
    }

    private Expression sum() throws ExpressionException {
        Expression first = product();
        List<NumberExpression> operands = new ArrayList<>();
        while (tokens.peek().is("+") || tokens.peek().is("-")) {
            Token operator = tokens.next();
            NumberExpression operand = asTerm(product());
            operands.add(operator.is("+") ? operand : new Negation(operand, operator.position()));
        }
        if (operands.isEmpty()) {
            return first;
        }
        operands.add(0, asTerm(first));
        return new NumberExpression.Sum(operands, first.position());
    }

    private Expression product() throws ExpressionException {
        Expression first = signed();
        List<NumberExpression> operands = new ArrayList<>();
        while (tokens.peek().is("*") || tokens.peek().is("/")) {
            Token operator = tokens.next();
            NumberExpression operand = asTerm(signed());
            operands.add(operator.is("*") ? operand : new Reciprocal(operand, operand.position()));
        }
        if (operands.isEmpty()) {
            return first;
        }
        operands.add(0, asTerm(first));
        return new NumberExpression.Product(operands, first.position());
    }

    /** Every cycle of the grammar passes through here. */
    private Expression signed() throws ExpressionException {
        int position = tokens.peek().position();
        if (nesting++ > ExpressionLimits.MAX_NESTING) {
            throw tokens.error(
                    position, "the expression is nested more than " + ExpressionLimits.MAX_NESTING + " deep.");
        }
        Expression signed;
        if (tokens.accept("-")) {
            signed = new Negation(asTerm(signed()), position);
        } else if (tokens.accept("+")) {
            signed = asTerm(signed());
        } else if (tokens.accept("!")) {
            signed = new Formula.Not(asFormula(signed()), position);
        } else {
            Expression atom = atom();
            signed = tokens.accept("^") ? power(asTerm(atom)) : atom;
        }
        nesting--;
        return signed;
    }

    private NumberExpression power(NumberExpression base) throws ExpressionException {
        boolean enclosed = tokens.accept("(");
        boolean negative = tokens.accept("-");
        NumberExpression power = new NumberExpression.Power(
                base, tokens.wholeNumber("an exponent", ExpressionLimits.MAX_EXPONENT), base.position());
        if (enclosed) {
            tokens.expect(")");
        }
        if (tokens.peek().is("^")) {
            throw tokens.error(tokens.peek().position(), "a power of a power needs parentheses, as in `(x^2)^3`.");
        }
        return negative ? new Reciprocal(power, base.position()) : power;
    }

    private Expression atom() throws ExpressionException {
        Token first = tokens.peek();
        if (first.kind() == Kind.NUMBER) {
            Literal literal = new Literal(tokens.number(), first.position());
            // Only a bit pattern is negative. Like a shift, it has a type.
            return literal.value().signum() >= 0
                    ? literal
                    : new NumberExpression.Shift(
                            literal,
                            "<<",
                            new Literal(BigDecimal.ZERO, first.position()),
                            tokens.hasLongSince(first.position()),
                            first.position());
        }
        if (tokens.accept("(")) {
            Expression enclosed = implication();
            tokens.expect(")");
            return enclosed;
        }
        if (first.kind() != Kind.IDENTIFIER) {
            throw tokens.expected("a number, a name or `(`");
        }
        if (first.text().equals("old")
                && tokens.peek(1).is("(")
                && !tokens.peek(2).is(")")) {
            return old();
        }
        int qualifier = MATH_CLASSES.contains(first.text()) && tokens.peek(1).is(".") ? 2 : 0;
        if (FUNCTIONS.contains(tokens.peek(qualifier).text())
                && tokens.peek(qualifier + 1).is("(")
                && !tokens.peek(qualifier + 2).is(")")) {
            return function();
        }
        Name name = name();
        BigDecimal constant = CONSTANTS.get(name.text());
        if (constant != null) {
            return new Literal(constant, first.position());
        }
        return withinOld
                ? new Name(
                        Stream.concat(name.steps().stream(), Stream.of(new Name.Old()))
                                .toList(),
                        name.position())
                : name;
    }

    /** An expression's old value is the expression of its names' old values. */
    private Expression old() throws ExpressionException {
        int position = tokens.next().position();
        if (withinOld) {
            throw tokens.error(position, "`old` goes back one step only. Keep an earlier value in a variable.");
        }
        tokens.expect("(");
        withinOld = true;
        Expression enclosed = implication();
        withinOld = false;
        tokens.expect(")");
        return enclosed;
    }

    private NumberExpression function() throws ExpressionException {
        int position = tokens.peek().position();
        String function;
        do {
            function = tokens.next().text();
        } while (tokens.accept("."));
        tokens.expect("(");
        NumberExpression value = asTerm(implication());
        if (function.equals("abs")) {
            value = new NumberExpression.Abs(value, position);
        } else if (function.equals("sqrt")) {
            value = new NumberExpression.Root(value, position);
        } else {
            tokens.expect(",");
            NumberExpression other = asTerm(implication());
            value = function.equals("max")
                    ? new NumberExpression.Maximum(value, other, position)
                    : new Negation(
                            new NumberExpression.Maximum(
                                    new Negation(value, position), new Negation(other, position), position),
                            position);
        }
        tokens.expect(")");
        return value;
    }

    private Name name() throws ExpressionException {
        int position = tokens.peek().position();
        List<Name.Step> steps = new ArrayList<>(List.of(member()));
        while (tokens.peek().is(".") || tokens.peek().is("[")) {
            if (tokens.next().is(".")) {
                steps.add(member());
            } else if (tokens.accept("]")) {
                steps.add(new Name.EachElement());
            } else {
                steps.add(new Name.Index(tokens.wholeNumber("an index", Integer.MAX_VALUE)));
                tokens.expect("]");
            }
        }
        return new Name(steps, position);
    }

    private Name.Step member() throws ExpressionException {
        if (tokens.peek().kind() != Kind.IDENTIFIER) {
            throw tokens.expected("a name");
        }
        String identifier = tokens.next().text();
        if (!tokens.accept("(")) {
            return new Name.Member(identifier);
        }
        StringBuilder arguments = new StringBuilder();
        int open = 0;
        while (tokens.peek().kind() != Kind.END && (open > 0 || !tokens.peek().is(")"))) {
            Token token = tokens.next();
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            arguments.append(token.text());
        }
        tokens.expect(")");
        return new Name.Call(identifier, arguments.toString());
    }

    private NumberExpression asTerm(Expression expression) throws ExpressionException {
        if (expression instanceof NumberExpression term) {
            return term;
        }
        throw tokens.error(expression.position(), "expected a number, such as `abs(x)`, found a condition.");
    }

    private Formula asFormula(Expression expression) throws ExpressionException {
        if (expression instanceof Formula formula) {
            return formula;
        }
        if (expression instanceof Name name) {
            return new Formula.Flag(name);
        }
        throw tokens.error(expression.position(), "expected a condition, such as `abs(x) <= 1`, found a number.");
    }
}
