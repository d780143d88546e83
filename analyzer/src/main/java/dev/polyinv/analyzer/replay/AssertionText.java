package dev.polyinv.analyzer.replay;

import dev.polyinv.frontend.BytecodeWitness.Breach;
import dev.polyinv.frontend.BytecodeWitness.Reading;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.objectweb.asm.Type;

/** Writes the test of the property, in exact arithmetic. */
record AssertionText(TestClass test, String title, Breach breach) {
    /** @param reader gives an expression for a name's value */
    List<String> lines(Function<Reading, String> reader) {
        List<String> lines = new ArrayList<>();
        List<String> variables = new ArrayList<>();
        List<String> demands = new ArrayList<>();
        List<String> message = new ArrayList<>();
        for (Reading reading : breach.values()) {
            String expression = reader.apply(reading);
            boolean isVariable = expression.matches("\\w+");
            String variable =
                    isVariable ? expression : test.fresh(reading.name().replaceFirst("^this\\.", ""));
            if (!isVariable) {
                lines.add((isWhole(variables.size()) ? "long " : "double ") + variable + " = " + expression + ";");
            }
            if (!isWhole(variables.size())) {
                demands.add("Double.isFinite(" + variable + ")");
            }
            message.add(Statements.quoted((variables.isEmpty() ? title + " fails: " : ", ") + reading.name() + " = "));
            message.add((reading.type().getSort() == Type.CHAR ? "(int) " : "") + variable);
            variables.add(variable);
        }
        for (Clause clause : breach.condition().clauses()) {
            List<String> alternatives = clause.alternatives().stream()
                    .map(each -> inequality(each, variables))
                    .toList();
            demands.add(
                    alternatives.isEmpty()
                            ? "false"
                            : alternatives.size() == 1
                                    ? alternatives.get(0)
                                    : "(" + String.join(" || ", alternatives) + ")");
        }
        lines.add("assertTrue(" + String.join(" && ", demands) + ",");
        lines.add(TestClass.INDENT.repeat(2)
                + (message.isEmpty() ? Statements.quoted(title + " fails") : String.join(" + ", message)) + ");");
        return lines;
    }

    /** A type that holds the value exactly. */
    static Type typeOf(Reading reading) {
        return reading.value().type().isWhole() ? Type.LONG_TYPE : Type.DOUBLE_TYPE;
    }

    private boolean isWhole(int variable) {
        return breach.values().get(variable).value().type().isWhole();
    }

    private String inequality(Inequality inequality, List<String> variables) {
        Polynomial excess = inequality.excess();
        if (excess.degree() == 1 && excess.variables().size() == 1) {
            int variable = excess.variables().first();
            Rational slope = excess.linearCoefficient(variable);
            Optional<String> limit = limit(
                    excess.constantTerm().negate().dividedBy(slope),
                    slope.signum() > 0,
                    inequality.strict(),
                    isWhole(variable));
            if (limit.isPresent()) {
                return variables.get(variable) + limit.get();
            }
        }
        return polynomial(excess, variables) + ".signum() " + (inequality.strict() ? "<" : "<=") + " 0";
    }

    /** A comparison with a literal that has just the same solutions, unless the limit is too large for one. */
    private static Optional<String> limit(Rational end, boolean isUpper, boolean strict, boolean isWhole) {
        Rational nearest;
        String literal;
        if (isWhole) {
            BigInteger whole = end.scaled(0, RoundingMode.FLOOR);
            if (whole.bitLength() >= Long.SIZE) {
                return Optional.empty();
            }
            nearest = Rational.of(whole.longValue(), 1);
            literal = whole + (whole.bitLength() >= Integer.SIZE ? "L" : "");
        } else if (Double.isFinite(end.floorDouble()) && Double.isFinite(end.ceilingDouble())) {
            double value = Collections.min(
                    List.of(end.floorDouble() + 0.0, end.ceilingDouble() + 0.0),
                    Comparator.comparing(each -> Double.toString(each).length()));
            nearest = Rational.of(value);
            literal = Double.toString(value);
        } else {
            return Optional.empty();
        }
        int side = nearest.compareTo(end);
        boolean includes = side == 0 ? !strict : (side < 0) == isUpper;
        return Optional.of((isUpper ? " <" : " >") + (includes ? "= " : " ") + literal);
    }

    /** A positive multiple of it, which has whole coefficients. */
    private String polynomial(Polynomial excess, List<String> variables) {
        test.importType(BigDecimal.class);
        BigInteger scale = excess.terms().values().stream()
                .map(Rational::denominator)
                .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
        StringBuilder sum = new StringBuilder("BigDecimal.ZERO");
        excess.terms().forEach((monomial, coefficient) -> {
            BigInteger whole = coefficient.numerator().multiply(scale).divide(coefficient.denominator());
            sum.append("\n" + TestClass.INDENT.repeat(2) + ".add(new BigDecimal(\"" + whole + "\")");
            for (int position = 0; position < monomial.degree(); position++) {
                sum.append(".multiply(new BigDecimal(" + variables.get(monomial.factor(position)) + "))");
            }
            sum.append(")");
        });
        return sum.toString();
    }
}
