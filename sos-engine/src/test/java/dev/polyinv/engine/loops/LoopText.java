package dev.polyinv.engine.loops;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Systems for tests, one branch a line. The first line is the start and names the state variables.
 *
 * <pre>
 * x in [0, 1]; y = 0
 * u in [-1, 1]; let s = x + u; if s < 2; x = 0.5 * s; y = x
 * from 0 to 1; y = sin(y)
 * </pre>
 *
 * Updates are simultaneous.
 */
public final class LoopText {
    private static final Pattern TOKEN = Pattern.compile("[0-9.]+([eE][-+]?[0-9]+)?|\\w+|[<>=]=|\\S");

    private final Path path;
    private final List<String> variables;
    private final Deque<String> tokens;
    private final Map<String, Term> temporaries = new HashMap<>();

    private LoopText(Path path, List<String> variables, Deque<String> tokens) {
        this.path = path;
        this.variables = variables;
        this.tokens = tokens;
    }

    public static Pps parse(String text) {
        return parse(NumberType.DOUBLE, text);
    }

    public static Pps parse(NumberType type, String text) {
        List<String> lines = text.strip().lines().toList();
        List<String> variables = Pattern.compile("(?:^|;)\\s*(\\w+) (?:in|=) ")
                .matcher(lines.get(0))
                .results()
                .map(match -> match.group(1))
                .toList();
        PpsBuilder builder = new PpsBuilder(type, variables.toArray(String[]::new));
        for (int line = 0; line < lines.size(); line++) {
            Deque<String> tokens = new ArrayDeque<>(TOKEN.matcher(lines.get(line) + ";")
                    .results()
                    .map(MatchResult::group)
                    .toList());
            int from = line == 0 ? Branch.ENTRY : location(tokens, "from");
            builder.branch(from, location(tokens, "to"), path -> new LoopText(path, variables, tokens).statements());
        }
        return builder.build();
    }

    private static int location(Deque<String> tokens, String keyword) {
        if (!tokens.element().equals(keyword)) {
            return 0;
        }
        tokens.remove();
        return Integer.parseInt(tokens.remove());
    }

    private void statements() {
        while (!tokens.isEmpty()) {
            if (accept("if")) {
                guard();
            } else if (!accept(";")) {
                accept("let");
                String name = tokens.remove();
                Term value = tokens.remove().equals("in") ? input(name) : sum();
                if (variables.contains(name)) {
                    path.set(name, value);
                } else {
                    temporaries.put(name, value);
                }
            }
        }
    }

    private void guard() {
        Term left = sum();
        String relation = tokens.remove();
        boolean strictBelow = relation.equals("<") || relation.equals(">=");
        path.guard(left, strictBelow ? Comparison.LESS : Comparison.LESS_OR_EQUAL, sum(), relation.startsWith("<"));
    }

    private Term input(String name) {
        accept("[");
        double lo = number();
        accept(",");
        double hi = number();
        accept("]");
        return lo == hi ? path.constant(lo) : path.input(name, lo, hi);
    }

    private double number() {
        return (accept("-") ? -1 : 1) * Double.parseDouble(tokens.remove());
    }

    private Term sum() {
        Term sum = product();
        while (List.of("+", "-").contains(tokens.element())) {
            sum = tokens.remove().equals("+") ? sum.plus(product()) : sum.minus(product());
        }
        return sum;
    }

    private Term product() {
        Term product = factor();
        while (List.of("*", "/").contains(tokens.element())) {
            product = tokens.remove().equals("*") ? product.times(factor()) : product.dividedBy(factor());
        }
        return product;
    }

    private Term factor() {
        if (accept("-")) {
            return path.apply(Operation.NEGATE, factor());
        }
        if (accept("(")) {
            return arguments().get(0);
        }
        if (Character.isDigit(tokens.element().charAt(0))) {
            return path.constant(number());
        }
        String name = tokens.remove();
        if (accept("(")) {
            return path.apply(
                    Operation.valueOf(name.toUpperCase(Locale.ROOT)),
                    arguments().toArray(Term[]::new));
        }
        return temporaries.containsKey(name) ? temporaries.get(name) : path.get(name);
    }

    private List<Term> arguments() {
        List<Term> arguments = new ArrayList<>();
        do {
            arguments.add(sum());
        } while (tokens.remove().equals(","));
        return arguments;
    }

    private boolean accept(String token) {
        return tokens.element().equals(token) && !tokens.remove().isEmpty();
    }
}
