package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The states that lie in a box and satisfy some clauses. The clauses read only variables with bounded sides. */
public record Region(Box box, List<Clause> clauses) {
    /** Cutting planes can be hundreds. */
    private static final int MAX_ORDERS = 16;

    public Region {
        clauses = List.copyOf(clauses);
    }

    public static Region of(Box box) {
        return new Region(box, List.of());
    }

    public static Region nowhere(int dimension) {
        return new Region(Box.entire(dimension), List.of(Clause.of()));
    }

    /** True only if there is no such state. */
    public boolean isEmpty() {
        return clauses.contains(Clause.of());
    }

    /** Polynomials that are at least zero throughout the region. */
    public List<Polynomial> hypotheses() {
        return new Condition(clauses)
                .conjuncts().stream().map(each -> each.excess().negate()).toList();
    }

    /** The clauses whose alternatives are linear in one or two variables. A branch's enclosures can use these exactly. */
    List<Clause> orders() {
        return clauses.stream()
                .filter(clause -> !clause.alternatives().isEmpty())
                .filter(clause -> clause.alternatives().stream()
                        .allMatch(each -> each.excess().degree() <= 1
                                && each.excess().variables().size() <= 2))
                .limit(MAX_ORDERS)
                .toList();
    }

    /** True only if the clause holds throughout the region. */
    public boolean implies(Clause goal) {
        return implies(goal, () -> false);
    }

    public boolean implies(Clause goal, BooleanSupplier outOfTime) {
        return states(goal) || new Bisection(box, hypotheses(), Bisection.STANDARD_CELLS, outOfTime).shows(goal);
    }

    Region intersect(Region other) {
        List<Clause> all = Stream.concat(clauses.stream(), other.clauses.stream())
                .distinct()
                .toList();
        return box.intersect(other.box)
                .map(common -> new Region(common, all))
                .orElseGet(() -> nowhere(box.dimension()));
    }

    /** A quick {@link #implies}, which reads one clause at a time, or the box alone. */
    public boolean plainlyImplies(Clause goal) {
        return states(goal) || new Bisection(box, List.of(), 1).shows(goal);
    }

    /** Whether one of the clauses is the goal, or is stronger by a constant. */
    private boolean states(Clause goal) {
        return clauses.stream().anyMatch(clause -> clause.implies(goal));
    }
}
