package dev.polyinv.property;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** All of these clauses hold. With none, the condition is true. */
public record Condition(List<Clause> clauses) {
    public static final Condition TRUE = new Condition(List.of());
    public static final Condition FALSE = new Condition(List.of(Clause.of()));

    /** Disjunctions multiply clauses, so their number needs a ceiling. Twelve nested choices fit. */
    public static final int MAX_CLAUSES = 4096;

    public Condition {
        clauses = List.copyOf(clauses);
    }

    /** Decides an inequality between constants on the spot. */
    public static Condition of(Inequality inequality) {
        if (inequality.excess().isConstant()) {
            return inequality.admitsSign(inequality.excess().constantTerm().signum()) ? TRUE : FALSE;
        }
        return new Condition(List.of(Clause.of(inequality)));
    }

    /** {@code lo <= value <= hi}. */
    public static Condition between(double lo, Polynomial value, double hi) {
        return of(Inequality.atLeast(value, lo)).and(of(Inequality.atMost(value, hi)));
    }

    public Condition and(Condition other) {
        TooLargeException.check(clauses.size() + other.clauses.size(), MAX_CLAUSES, "clauses");
        return new Condition(union(clauses, other.clauses));
    }

    public Condition or(Condition other) {
        TooLargeException.check((long) clauses.size() * other.clauses.size(), MAX_CLAUSES, "clauses");
        List<Clause> product = new ArrayList<>();
        for (Clause left : clauses) {
            for (Clause right : other.clauses) {
                product.add(new Clause(union(left.alternatives(), right.alternatives())));
            }
        }
        return new Condition(product.stream().distinct().toList());
    }

    /** The complement among points whose coordinates are finite. */
    public Condition negate() {
        Condition someClauseFails = FALSE;
        for (Clause clause : clauses) {
            Condition fails = TRUE;
            for (Inequality alternative : clause.alternatives()) {
                fails = fails.and(of(alternative.negate()));
            }
            someClauseFails = someClauseFails.or(fails);
        }
        return someClauseFails;
    }

    /** Exact. */
    public boolean holdsAt(double[] point) {
        return clauses.stream().allMatch(clause -> clause.holdsAt(point));
    }

    /** The inequalities that hold outright, being alone in their clause. */
    public List<Inequality> conjuncts() {
        return clauses.stream()
                .filter(clause -> clause.alternatives().size() == 1)
                .map(clause -> clause.alternatives().get(0))
                .toList();
    }

    public ImmutableSortedSet<Integer> variables() {
        return ImmutableSortedSet.copyOf(
                clauses.stream().flatMap(clause -> clause.variables().stream()).iterator());
    }

    public Condition substitute(IntFunction<Polynomial> replacement) {
        return new Condition(
                clauses.stream().map(clause -> clause.substitute(replacement)).toList());
    }

    public String format(IntFunction<String> names) {
        return clauses.isEmpty()
                ? "0 <= 0"
                : clauses.stream().map(clause -> clause.format(names)).collect(joining(" && "));
    }

    private static <T> List<T> union(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
