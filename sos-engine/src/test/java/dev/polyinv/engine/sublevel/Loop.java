package dev.polyinv.engine.sublevel;

import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A loop in a short notation. The start lists ranges, as in {@code x 0 1, y 2 2}. Each branch is statements between
 * semicolons: {@code u in -1 1} takes an input, {@code t = e} names a value, {@code x' = e} gives a new state, and
 * {@code a < b} or {@code a <= b} is a guard.
 */
record Loop(List<String> names, Pps system) {
    private static final Pattern TOKEN = Pattern.compile("[0-9.]+(e-?[0-9]+)?|\\w+'?|<=|\\S");

    static Loop of(String start, String... branches) {
        return of(NumberType.DOUBLE, start, branches);
    }

    static Loop of(NumberType type, String start, String... branches) {
        List<String[]> ranges = Stream.of(start.split(",", -1))
                .map(range -> range.trim().split(" +", -1))
                .toList();
        List<String> names = ranges.stream().map(range -> range[0]).toList();
        PpsBuilder builder = new PpsBuilder(type, names.toArray(String[]::new));
        builder.start(path -> ranges.forEach(range -> path.set(range[0], value(path, range[0], range[1], range[2]))));
        for (String branch : branches) {
            builder.loop(path -> {
                Map<String, Term> values = new HashMap<>();
                Stream.of(branch.split(";", -1)).forEach(statement -> new Reader(path, values, statement).statement());
            });
        }
        return new Loop(names, builder.build());
    }

    private static Term value(Path path, String name, String lo, String hi) {
        return lo.equals(hi)
                ? path.constant(Double.parseDouble(lo))
                : path.input(name, Double.parseDouble(lo), Double.parseDouble(hi));
    }

    Polynomial variable(String name) {
        return Polynomial.variable(names.indexOf(name));
    }

    Property bounded() {
        return Property.bounded(0, IntStream.range(0, names.size()).boxed().toList());
    }

    Property squaredNorm() {
        return Property.bound(
                0,
                Quantity.of(
                        names.stream().map(name -> variable(name).pow(2)).reduce(Polynomial.ZERO, Polynomial::plus)));
    }

    private static final class Reader {
        private final Path path;
        private final Map<String, Term> values;
        private final String text;
        private final Deque<String> tokens = new ArrayDeque<>();

        Reader(Path path, Map<String, Term> values, String text) {
            this.path = path;
            this.values = values;
            this.text = text;
            TOKEN.matcher(text).results().map(MatchResult::group).forEach(tokens::add);
        }

        void statement() {
            String[] words = text.trim().split(" +", -1);
            if (text.contains(" in ")) {
                values.put(words[0], value(path, words[0], words[2], words[3]));
            } else if (text.contains("<")) {
                Term left = sum();
                Comparison comparison = tokens.remove().equals("<") ? Comparison.LESS : Comparison.LESS_OR_EQUAL;
                path.guard(left, comparison, sum(), true);
            } else {
                String name = tokens.remove();
                tokens.remove();
                if (name.endsWith("'")) {
                    path.set(name.substring(0, name.length() - 1), sum());
                } else {
                    values.put(name, sum());
                }
            }
        }

        private Term sum() {
            Term sum = product();
            while (isNext("+") || isNext("-")) {
                sum = tokens.remove().equals("+") ? sum.plus(product()) : sum.minus(product());
            }
            return sum;
        }

        private Term product() {
            Term product = factor();
            while (isNext("*") || isNext("/")) {
                product = tokens.remove().equals("*") ? product.times(factor()) : product.dividedBy(factor());
            }
            return product;
        }

        private Term factor() {
            String token = tokens.remove();
            if (token.equals("-")) {
                return path.apply(Operation.NEGATE, factor());
            }
            if (token.equals("(")) {
                return arguments()[0];
            }
            if (!Character.isLetter(token.charAt(0))) {
                return path.constant(Double.parseDouble(token));
            }
            if (isNext("(")) {
                tokens.remove();
                return path.apply(Operation.valueOf(token.toUpperCase(Locale.ROOT)), arguments());
            }
            return values.containsKey(token) ? values.get(token) : path.get(token);
        }

        private Term[] arguments() {
            List<Term> arguments = new ArrayList<>();
            do {
                arguments.add(sum());
            } while (tokens.remove().equals(","));
            return arguments.toArray(Term[]::new);
        }

        private boolean isNext(String token) {
            return token.equals(tokens.peek());
        }
    }
}
