package dev.polyinv.check.flowpipe;

import dev.polyinv.check.premise.Region;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is true of all the states of some sets at one location.
 *
 * @param ranges of the goal's forms
 * @param clauses those of the goal that hold
 */
record Extent(GoalEvaluator evaluator, Box box, Box ranges, List<Clause> clauses) {
    static Extent of(StateSet set, int dimension, GoalEvaluator evaluator) {
        List<Clause> asked = evaluator.goal().clauses();
        List<Clause> holding = IntStream.range(0, asked.size())
                .filter(clause -> evaluator.excess(clause, set) <= 0)
                .mapToObj(asked::get)
                .toList();
        return new Extent(evaluator, set.box(dimension), new Box(evaluator.ranges(set)), holding);
    }

    Extent hull(Extent other) {
        return new Extent(
                evaluator,
                box.hull(other.box),
                ranges.hull(other.ranges),
                clauses.equals(other.clauses)
                        ? clauses
                        : clauses.stream().filter(other.clauses::contains).toList());
    }

    Region region() {
        List<Clause> all = new ArrayList<>(clauses);
        for (int i = 0; i < ranges.dimension(); i++) {
            Polynomial form = evaluator.goal().forms().get(i);
            Interval range = ranges.side(i);
            if (range.isBounded()) {
                all.add(Clause.of(Inequality.atLeast(form, range.lo())));
                all.add(Clause.of(Inequality.atMost(form, range.hi())));
            }
        }
        all.removeIf(clause -> !box.bounds(clause.variables()));
        return new Region(box, all);
    }
}
