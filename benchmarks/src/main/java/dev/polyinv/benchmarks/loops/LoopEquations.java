package dev.polyinv.benchmarks.loops;

import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A loop, as equations. Expressions are Java.
 *
 * @param init the range of each state variable at the start
 * @param inputs the range of each variable that takes a fresh value at every step
 * @param branches the first whose guard holds is taken
 * @param observed ranges that are known to be reached over the reals, or none
 * @param published by tool, the ranges that it proved, if it did
 */
record LoopEquations(
        String name,
        Truth truth,
        Map<String, Interval> init,
        Map<String, Interval> inputs,
        List<Branch> branches,
        Map<String, Interval> observed,
        Map<String, Map<String, Interval>> published) {

    enum Truth {
        BOUNDED,
        /** Bounded over the reals, with no room for rounding. */
        MARGINAL,
        UNBOUNDED
    }

    /** The updates are simultaneous, and a variable with none keeps its value. */
    record Branch(Optional<String> guard, Map<String, String> update) {}

    /** A bounded loop with one branch. */
    static LoopEquations of(
            String name, Map<String, Interval> init, Map<String, Interval> inputs, Map<String, String> update) {
        return new LoopEquations(
                name, Truth.BOUNDED, init, inputs, List.of(new Branch(Optional.empty(), update)), Map.of(), Map.of());
    }
}
