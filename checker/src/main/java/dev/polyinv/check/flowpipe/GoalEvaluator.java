package dev.polyinv.check.flowpipe;

import dev.polyinv.certificate.FlowpipeFact.Goal;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Inequality;
import java.util.List;
import java.util.stream.IntStream;

/** Measures sets against a goal. */
public final class GoalEvaluator {
    private final Goal goal;
    private final List<TaylorEvaluator> forms;
    private final List<List<TaylorEvaluator>> excesses;

    public GoalEvaluator(Goal goal) {
        this.goal = goal;
        forms = goal.forms().stream().map(TaylorEvaluator::new).toList();
        excesses = goal.clauses().stream()
                .map(clause -> clause.alternatives().stream()
                        .map(alternative -> new TaylorEvaluator(alternative.excess()))
                        .toList())
                .toList();
    }

    public Goal goal() {
        return goal;
    }

    /** Holds each form's values on the set. It is bounded only if all that the form reads is finite. */
    public List<Interval> ranges(StateSet set) {
        return forms.stream().map(form -> range(form, set)).toList();
    }

    /** At most zero only if one alternative of a clause holds throughout the set. Otherwise, by how much that fails. */
    public double excess(int clause, StateSet set) {
        List<Inequality> alternatives = goal.clauses().get(clause).alternatives();
        return IntStream.range(0, alternatives.size())
                .mapToDouble(i -> {
                    double most = range(excesses.get(clause).get(i), set).hi();
                    return alternatives.get(i).strict() ? Math.nextUp(most) : most;
                })
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private static Interval range(TaylorEvaluator formula, StateSet set) {
        return formula.at(set.monomials(), set.values()::get).range();
    }
}
