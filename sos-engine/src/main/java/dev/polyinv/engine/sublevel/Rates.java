package dev.polyinv.engine.sublevel;

import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Monomial;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/**
 * The rate λ of each kind of step, as its decay 1 − λ.
 *
 * @param common the decay of a kind that isn't listed
 */
record Rates(double common, Map<Kind, Double> listed) {
    /** A branch, and the terms of its updates. Unlike the number of a case, these stay the same when the box changes. */
    record Kind(Branch branch, List<Set<Monomial>> terms) {
        static Kind of(NoisyTransition step) {
            return new Kind(
                    step.transition().branch(),
                    step.transition().updates().stream()
                            .<Set<Monomial>>map(update -> update.value().terms().keySet())
                            .toList());
        }
    }

    double decay(NoisyTransition step) {
        return decay(Kind.of(step));
    }

    double decay(Kind kind) {
        return listed.getOrDefault(kind, common);
    }

    Rates times(double factor) {
        return map(decay -> Math.min(1, factor * decay));
    }

    /** The common decay for every step. */
    Rates uniform() {
        return map(decay -> common);
    }

    private Rates map(DoubleUnaryOperator change) {
        Map<Kind, Double> changed = new LinkedHashMap<>(listed);
        changed.replaceAll((kind, decay) -> change.applyAsDouble(decay));
        return new Rates(change.applyAsDouble(common), changed);
    }
}
