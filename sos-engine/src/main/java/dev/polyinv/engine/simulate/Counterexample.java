package dev.polyinv.engine.simulate;

import java.util.List;
import java.util.Map;

/**
 * A run that the code can really take, whose last state breaks the property or isn't finite.
 *
 * @param start the entry branch's inputs, and the state that it leaves, by name. An input hides a variable of its name
 * @param inputs the steps, with equal neighbours merged
 * @param location where the run ends
 * @param state the last state, by name
 * @param entry the entry branch, as an index into the system's branches
 */
public record Counterexample(
        Map<String, Double> start,
        List<Stretch> inputs,
        long steps,
        int location,
        Map<String, Double> state,
        int entry) {

    /**
     * Steps in a row that have the same inputs and make the same free choices.
     *
     * @param call the label of the branches taken, which may be empty
     * @param branch the first step's branch, as an index into the system's. Guards may send later steps along others
     */
    public record Stretch(String call, Map<String, Double> values, long repeat, int branch) {}
}
