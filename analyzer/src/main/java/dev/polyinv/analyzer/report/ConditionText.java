package dev.polyinv.analyzer.report;

import static java.util.stream.Collectors.joining;

import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** A condition as people write it: {@code 0.9 <= x <= 1.1}, and not {@code 0.9 - x <= 0 && -1.1 + x <= 0}. */
final class ConditionText {
    /** {@code value <= limit} if upper, and {@code value >= limit} if not. */
    private record Limit(String value, boolean upper, boolean strict, String limit) {
        static Limit of(Inequality inequality, IntFunction<String> names) {
            Polynomial excess = inequality.excess();
            boolean upper = excess.isConstant()
                    || excess.terms().values().asList().reverse().get(0).signum() > 0;
            Polynomial difference = upper ? excess : excess.negate();
            Polynomial limit = Polynomial.constant(difference.constantTerm().negate());
            return new Limit(
                    difference.withoutConstant().format(names), upper, inequality.strict(), limit.format(names));
        }

        String relation() {
            return strict ? " " : "= ";
        }

        String text() {
            return value + (upper ? " <" : " >") + relation() + limit;
        }
    }

    private ConditionText() {}

    /** One line for each part that must hold. */
    static List<String> of(Condition condition, IntFunction<String> names) {
        List<Limit> limits = new ArrayList<>(condition.conjuncts().stream()
                .map(inequality -> Limit.of(inequality, names))
                .toList());
        List<String> lines = new ArrayList<>();
        while (!limits.isEmpty()) {
            Limit first = limits.remove(0);
            Optional<Limit> other = limits.stream()
                    .filter(each -> each.value.equals(first.value) && each.upper != first.upper)
                    .findFirst();
            other.ifPresent(limits::remove);
            lines.add(other.map(second -> first.upper ? between(second, first) : between(first, second))
                    .orElse(first.text()));
        }
        for (Clause clause : condition.clauses()) {
            if (clause.alternatives().isEmpty()) {
                lines.add("false");
            } else if (clause.alternatives().size() > 1) {
                lines.add(clause.alternatives().stream()
                        .map(alternative -> Limit.of(alternative, names).text())
                        .collect(joining(" || ")));
            }
        }
        return lines;
    }

    private static String between(Limit lower, Limit upper) {
        return lower.limit.equals(upper.limit) && !lower.strict && !upper.strict
                ? lower.value + " == " + lower.limit
                : lower.limit + " <" + lower.relation() + upper.text();
    }
}
