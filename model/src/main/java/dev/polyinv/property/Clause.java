package dev.polyinv.property;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.function.IntFunction;

/** At least one of these inequalities holds. With none, the clause is false. */
public record Clause(List<Inequality> alternatives) {
    public Clause {
        alternatives = List.copyOf(alternatives);
    }

    public static Clause of(Inequality... alternatives) {
        return new Clause(List.of(alternatives));
    }

    public boolean holdsAt(double[] point) {
        return alternatives.stream().anyMatch(alternative -> alternative.holdsAt(point));
    }

    /** True only if each alternative here {@linkplain Inequality#implies implies} one of the other clause. */
    public boolean implies(Clause other) {
        return alternatives.stream()
                .allMatch(mine -> other.alternatives.stream().anyMatch(mine::implies));
    }

    public ImmutableSortedSet<Integer> variables() {
        return ImmutableSortedSet.copyOf(alternatives.stream()
                .flatMap(alternative -> alternative.excess().variables().stream())
                .iterator());
    }

    public Clause substitute(IntFunction<Polynomial> replacement) {
        return new Clause(alternatives.stream()
                .map(alternative -> alternative.substitute(replacement))
                .toList());
    }

    public String format(IntFunction<String> names) {
        return switch (alternatives.size()) {
            case 0 -> "1 <= 0";
            case 1 -> alternatives.get(0).format(names);
            default -> alternatives.stream().map(each -> each.format(names)).collect(joining(" || ", "(", ")"));
        };
    }
}
