package dev.polyinv.check.premise;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The states that lie in a box and satisfy some clauses. The clauses read only variables with bounded sides. */
public record Region(Box box, List<Clause> clauses) {
    /** Cutting planes can be hundreds. */
    private static final int MAX_RELATIONS = 16;

    private static final int MAX_SIMPLE_TERMS = 5;

    public Region {
        clauses = List.copyOf(clauses);
    }

    public static Region of(Box box) {
        return new Region(box, List.of());
    }

    /** The states of the box at which each of these quantities lies in its range, as far as that is bounded. */
    public static Region of(Box box, List<Polynomial> values, List<Interval> ranges) {
        List<Clause> clauses = new ArrayList<>();
        for (int k = 0; k < values.size(); k++) {
            Interval range = ranges.get(k);
            if (range.isBounded()) {
                clauses.addAll(
                        Condition.between(range.lo(), values.get(k), range.hi()).clauses());
            }
        }
        return new Region(box, clauses);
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

    /** The clauses that a branch's enclosures can use: orders between two variables, and short sums of squares. */
    public List<Clause> relations() {
        return clauses.stream()
                .filter(clause -> !clause.alternatives().isEmpty())
                .filter(clause ->
                        clause.alternatives().stream().map(Inequality::excess).allMatch(Region::isSimple))
                .limit(MAX_RELATIONS)
                .toList();
    }

    private static boolean isSimple(Polynomial excess) {
        return excess.degree() <= 1
                ? excess.variables().size() <= 2
                : excess.degree() <= 3 && excess.terms().size() <= MAX_SIMPLE_TERMS;
    }

    /** True only if the clause holds throughout the region. */
    public boolean implies(Clause goal) {
        return implies(goal, Work.unlimited());
    }

    public boolean implies(Clause goal, Work work) {
        return states(goal) || new Bisection(box, hypotheses(), Bisection.STANDARD_CELLS, work).shows(goal);
    }

    public Region intersect(Region other) {
        List<Clause> all = Stream.concat(clauses.stream(), other.clauses.stream())
                .distinct()
                .toList();
        return box.intersect(other.box)
                .map(common -> new Region(common, all))
                .orElseGet(() -> nowhere(box.dimension()));
    }

    /** Holds both regions. It keeps their common clauses, and the weaker of two that differ by a constant. */
    public Region hull(Region other) {
        Set<Clause> shared = new LinkedHashSet<>();
        for (int k = 0; k < clauses.size(); k++) {
            Clause mine = clauses.get(k);
            // The spans of one fact have their clauses in one order.
            Stream.concat(other.clauses.stream().skip(k).limit(1), other.clauses.stream())
                    .map(theirs -> theirs.implies(mine)
                            ? Optional.of(mine)
                            : Optional.of(theirs).filter(mine::implies))
                    .filter(Optional::isPresent)
                    .findFirst()
                    .ifPresent(weaker -> shared.add(weaker.get()));
        }
        Box both = box.hull(other.box);
        return new Region(
                both,
                shared.stream()
                        .filter(clause -> both.bounds(clause.variables()))
                        .toList());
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
