package dev.polyinv.engine.sublevel;

import dev.polyinv.check.sublevel.Step;
import java.util.Map;
import java.util.TreeMap;

/**
 * The rate λ of each step, as its decay 1 − λ.
 *
 * @param common the decay of a step that isn't named
 */
record Rates(double common, Map<String, Double> named) {
    double decay(Step step) {
        return Math.min(1, named.getOrDefault(step.name(), common));
    }

    Rates times(double factor) {
        Map<String, Double> scaled = new TreeMap<>();
        named.forEach((name, decay) -> scaled.put(name, Math.min(1, factor * decay)));
        return new Rates(Math.min(1, factor * common), scaled);
    }

    /** The common decay for every step. */
    Rates uniform() {
        Map<String, Double> same = new TreeMap<>(named);
        same.replaceAll((name, decay) -> common);
        return new Rates(common, same);
    }
}
