package dev.polyinv.engine.time;

import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Quantity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The functions of the state whose ranges, step by step, decide a task. */
public final class Observables {
    /** With so many directions, a polygon is within 0.5% of the circle inside it. */
    private static final int DIRECTIONS = 16;

    /** A nonlinear quantity of more variables gets only the diagonals of each pair. */
    private static final int MAX_PAIRED = 4;

    private Observables() {}

    /** What the task asks about, with no constant term, and only one of each two that differ in sign. */
    static List<Polynomial> asked(Task task) {
        Stream<Polynomial> demanded = task.property().sites().stream()
                .flatMap(site -> site.condition().clauses().stream())
                .flatMap(clause -> clause.alternatives().stream())
                .map(Inequality::excess);
        Stream<Polynomial> bounded = Stream.concat(task.property().objective().stream(), task.templates().stream())
                .flatMap(quantity -> quantity.pieces().stream())
                .map(Quantity.Piece::value);
        return Stream.concat(demanded, bounded)
                .filter(each -> !each.isConstant())
                .map(Observables::normal)
                .distinct()
                .toList();
    }

    static Polynomial normal(Polynomial value) {
        Polynomial moving = value.withoutConstant();
        return moving.terms().values().asList().get(0).signum() > 0 ? moving : moving.negate();
    }

    /** The task's linear forms of several variables, with doubles for coefficients. */
    public static List<Polynomial> linear(Task task) {
        return asked(task).stream()
                .filter(value -> value.degree() == 1 && value.variables().size() > 1)
                .map(value -> value.variables().stream()
                        .map(k -> Polynomial.variable(k)
                                .times(value.linearCoefficient(k).approximate()))
                        .reduce(Polynomial.ZERO, Polynomial::plus))
                .toList();
    }

    /** Those, and a polygon for each curve. */
    static List<Polynomial> withPolygons(Task task) {
        Set<Polynomial> forms = new LinkedHashSet<>(linear(task));
        for (Polynomial value : asked(task)) {
            List<Integer> read = value.degree() > 1 && value.variables().size() <= MAX_PAIRED
                    ? value.variables().asList()
                    : List.of();
            for (int first = 0; first < read.size(); first++) {
                for (int second = first + 1; second < read.size(); second++) {
                    forms.addAll(polygon(read.get(first), read.get(second), read.size() == 2 ? DIRECTIONS : 4));
                }
            }
        }
        return List.copyOf(forms);
    }

    private static List<Polynomial> polygon(int x, int y, int directions) {
        return IntStream.range(1, directions)
                .filter(k -> 2 * k != directions)
                .mapToObj(k -> Polynomial.variable(x)
                        .plus(Polynomial.variable(y).times((float) StrictMath.tan(Math.PI * k / directions))))
                .toList();
    }
}
