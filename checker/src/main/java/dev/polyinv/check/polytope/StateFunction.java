package dev.polyinv.check.polytope;

import dev.polyinv.check.cells.AffineEvaluator;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.List;

/** A function of the followed variables: the least of one or more polynomials. */
public interface StateFunction {
    /** A form for each of the polynomials, given one for each variable. Later forms are ignored. */
    List<AffineForm> alternatives(List<AffineForm> state);

    /** The polynomials must read only these variables. */
    static StateFunction least(List<Polynomial> values, List<Integer> variables) {
        List<AffineEvaluator> formulas = values.stream()
                .map(value -> new AffineEvaluator(value, variables::indexOf))
                .toList();
        return state -> formulas.stream().map(formula -> formula.on(state::get)).toList();
    }

    /** The clause holds where this is at most {@link #allowedExcess}. */
    static StateFunction excess(Clause clause, List<Integer> variables) {
        return least(clause.alternatives().stream().map(Inequality::excess).toList(), variables);
    }

    static double allowedExcess(Clause clause) {
        return clause.alternatives().stream().anyMatch(Inequality::strict) ? -Double.MIN_VALUE : 0;
    }
}
