package dev.polyinv.campaign.client;

import com.google.common.base.CharMatcher;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Evaluates the text of an annotation exactly. It shares no code with the analyzer's parser, which it also tests. */
final class Expression {
    interface Names {
        Object valueOf(String name) throws Unreadable;
    }

    private static final Pattern TOKEN = Pattern.compile(
            "\\d[\\d_]*\\.?\\d*(?:[eE][-+]?\\d+)?[dfL]?|[A-Za-z_$][\\w$]*(?:\\.[\\w$]+|\\[\\d*])*|==>|&&|\\|\\||[<>=!]=|\\S");
    static final CharMatcher STEP = CharMatcher.anyOf(".[]");
    private static final CharMatcher SUFFIX = CharMatcher.anyOf("_dfL");
    private static final Set<String> RELATIONS = Set.of("<", "<=", ">", ">=", "==", "!=");
    private static final Set<String> WORDS =
            Set.of("abs", "min", "max", "Math.abs", "Math.min", "Math.max", "true", "false");

    /** The same few texts are evaluated after each action. */
    private static final LoadingCache<String, List<String>> TOKENS = CacheBuilder.newBuilder()
            .maximumSize(1000)
            .build(CacheLoader.from(text ->
                    TOKEN.matcher(text).results().map(MatchResult::group).toList()));

    /** Stands for infinity: it is beyond every double. */
    private static final BigDecimal HUGE = new BigDecimal("1e400");

    private final List<String> tokens;
    private final Names names;
    private int next;
    private boolean sawNaN;

    private Expression(String text, Names names) {
        this.tokens = tokens(text);
        this.names = names;
    }

    /** NaN satisfies no condition. */
    static boolean holds(String condition, Names names) throws Unreadable {
        Expression expression = new Expression(condition, names);
        boolean truth = isTrue(expression.whole());
        if (expression.sawNaN && (condition.contains("||") || condition.contains("==>"))) {
            throw new Unreadable("NaN in one of several cases");
        }
        return truth && !expression.sawNaN;
    }

    /** The clauses that {@code &&} joins at the top. */
    static List<String> conjuncts(String condition) {
        List<String> clauses = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int k = 0; k < condition.length(); k++) {
            depth += condition.charAt(k) == '(' ? 1 : condition.charAt(k) == ')' ? -1 : 0;
            if (depth == 0 && (condition.startsWith("||", k) || condition.startsWith("==>", k))) {
                return List.of(condition);
            } else if (depth == 0 && condition.startsWith("&&", k)) {
                clauses.add(condition.substring(start, k).strip());
                start = k + 2;
            }
        }
        clauses.add(condition.substring(start).strip());
        return clauses;
    }

    static List<String> names(String text) {
        return tokens(text).stream()
                .filter(token -> Character.isJavaIdentifierStart(token.charAt(0)) && !WORDS.contains(token))
                .distinct()
                .toList();
    }

    /** The first step of each name: {@code s} for {@code s.z[0]}. */
    static List<String> roots(String text) {
        return names(text).stream().map(Expression::root).toList();
    }

    static String root(String name) {
        int end = STEP.indexIn(name);
        return end < 0 ? name : name.substring(0, end);
    }

    static List<Double> literals(String text) {
        return tokens(text).stream()
                .filter(token -> Character.isDigit(token.charAt(0)))
                .map(token -> literal(token).doubleValue())
                .toList();
    }

    private static List<String> tokens(String text) {
        return TOKENS.getUnchecked(text);
    }

    private Object whole() throws Unreadable {
        Object value = or();
        if (next < tokens.size()) {
            throw new Unreadable(tokens.get(next));
        }
        return value;
    }

    private Object or() throws Unreadable {
        Object value = and();
        while (take("||")) {
            Object right = and();
            value = truth(isTrue(value) || isTrue(right));
        }
        return take("==>") ? truth(isTrue(or()) || !isTrue(value)) : value;
    }

    private Object and() throws Unreadable {
        Object value = chain();
        while (take("&&")) {
            Object right = chain();
            value = truth(isTrue(value) && isTrue(right));
        }
        return value;
    }

    private Object chain() throws Unreadable {
        Object left = sum();
        Object value = left;
        boolean all = true;
        while (next < tokens.size() && RELATIONS.contains(tokens.get(next))) {
            String relation = tokens.get(next++);
            Object right = sum();
            all &= compare(left, relation, right);
            value = truth(all);
            left = right;
        }
        return value;
    }

    private static boolean compare(Object left, String relation, Object right) throws Unreadable {
        if (relation.equals("!=") && !(left instanceof BigDecimal)) {
            return Collections.disjoint(Reach.from(left), Reach.from(right));
        }
        int sign = number(left).compareTo(number(right));
        return switch (relation) {
            case "<" -> sign < 0;
            case "<=" -> sign <= 0;
            case ">" -> sign > 0;
            case ">=" -> sign >= 0;
            case "==" -> sign == 0;
            default -> sign != 0;
        };
    }

    private Object sum() throws Unreadable {
        Object value = product();
        while (true) {
            if (take("+")) {
                value = number(value).add(number(product()));
            } else if (take("-")) {
                value = number(value).subtract(number(product()));
            } else {
                return value;
            }
        }
    }

    private Object product() throws Unreadable {
        Object value = signed();
        while (true) {
            if (take("*")) {
                value = number(value).multiply(number(signed()));
            } else if (take("/")) {
                try {
                    value = number(value).divide(number(signed()), MathContext.UNLIMITED);
                } catch (ArithmeticException e) {
                    throw new Unreadable("a quotient with no exact decimal");
                }
            } else {
                return value;
            }
        }
    }

    private Object signed() throws Unreadable {
        if (take("-")) {
            return number(signed()).negate();
        } else if (take("!")) {
            return truth(!isTrue(signed()));
        }
        Object base = atom();
        return take("^") ? number(base).pow(number(atom()).intValue()) : base;
    }

    private Object atom() throws Unreadable {
        if (next == tokens.size()) {
            throw new Unreadable("the end");
        } else if (take("(")) {
            return before(")");
        }
        String token = tokens.get(next++);
        if (Character.isDigit(token.charAt(0))) {
            return literal(token);
        } else if (take("(")) {
            return switch (token.replace("Math.", "")) {
                case "abs" -> number(before(")")).abs();
                case "min" -> number(before(",")).min(number(before(")")));
                case "max" -> number(before(",")).max(number(before(")")));
                default -> throw new Unreadable(token);
            };
        }
        return WORDS.contains(token) ? truth(token.equals("true")) : exact(names.valueOf(token));
    }

    private Object before(String closing) throws Unreadable {
        Object value = or();
        if (!take(closing)) {
            throw new Unreadable(closing);
        }
        return value;
    }

    private Object exact(Object value) {
        if (value instanceof Double || value instanceof Float) {
            double real = ((Number) value).doubleValue();
            sawNaN |= Double.isNaN(real);
            return Double.isFinite(real) ? new BigDecimal(real) : real < 0 ? HUGE.negate() : HUGE;
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            return BigDecimal.valueOf(((Number) value).longValue());
        }
        return value instanceof Boolean flag ? truth(flag) : value;
    }

    private static BigDecimal literal(String token) {
        String digits = SUFFIX.removeFrom(token);
        if (token.endsWith("d") || token.endsWith("f")) {
            return new BigDecimal(token.endsWith("d") ? Double.parseDouble(digits) : Float.parseFloat(digits));
        }
        return new BigDecimal(digits);
    }

    private boolean take(String token) {
        boolean found = next < tokens.size() && tokens.get(next).equals(token);
        next += found ? 1 : 0;
        return found;
    }

    private static BigDecimal number(Object value) throws Unreadable {
        if (value instanceof BigDecimal number) {
            return number;
        }
        throw new Unreadable("not a number");
    }

    private static boolean isTrue(Object value) throws Unreadable {
        return number(value).signum() != 0;
    }

    private static BigDecimal truth(boolean value) {
        return value ? BigDecimal.ONE : BigDecimal.ZERO;
    }
}
