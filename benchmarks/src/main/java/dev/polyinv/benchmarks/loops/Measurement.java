package dev.polyinv.benchmarks.loops;

import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What became of one program.
 *
 * @param reached the ranges of real runs of the compiled code
 */
record Measurement(LoopProgram program, PropertyResult result, Map<String, Interval> reached) {
    /** A file's observed ranges have seven digits. */
    private static final double PRINTED_ERROR = 1e-6;

    /** They are also over the reals, and rounding the coefficients to floats moves them. */
    private static final double FLOAT_ERROR = 1e-3;

    boolean isProved() {
        return result.outcome() instanceof Outcome.Proved;
    }

    Map<String, Interval> proved() {
        return result.outcome() instanceof Outcome.Proved proved ? proved.ranges() : Map.of();
    }

    /** The ranges to compare with: the file's, or else those of the analyzer's simulation. */
    Map<String, Interval> observed() {
        return program.loop().observed().isEmpty()
                ? simulated()
                : program.loop().observed();
    }

    private Map<String, Interval> simulated() {
        return result.observed().ranges();
    }

    OptionalDouble gap() {
        return isProved() ? gap(proved(), observed()) : OptionalDouble.empty();
    }

    /** How far the analyzer's simulation falls short of the file's ranges, if there are any. */
    OptionalDouble shortfall() {
        return simulated().isEmpty()
                ? OptionalDouble.empty()
                : gap(program.loop().observed(), simulated());
    }

    Optional<String> loosestVariable() {
        return isProved() ? loosest(proved(), observed()) : Optional.empty();
    }

    /** The largest, over the variables, of the outer width divided by the inner width, less one. */
    static OptionalDouble gap(Map<String, Interval> outer, Map<String, Interval> inner) {
        return loosest(outer, inner).stream()
                .mapToDouble(name -> excess(name, outer, inner))
                .findFirst();
    }

    private static Optional<String> loosest(Map<String, Interval> outer, Map<String, Interval> inner) {
        return outer.isEmpty()
                ? Optional.empty()
                : inner.keySet().stream().max(Comparator.comparingDouble(name -> excess(name, outer, inner)));
    }

    private static double excess(String name, Map<String, Interval> outer, Map<String, Interval> inner) {
        Interval least = inner.getOrDefault(name, Interval.ZERO);
        double extra = outer.getOrDefault(name, Interval.ENTIRE).width() - least.width();
        // A variable that keeps one value has no width to compare with.
        return extra / (least.isPoint() ? Math.max(1, least.magnitude()) : least.width());
    }

    /** Each way in which the answer is known to be wrong. */
    List<String> faults() {
        List<String> faults = new ArrayList<>();
        LoopEquations loop = program.loop();
        if (isProved() && loop.truth() == LoopEquations.Truth.UNBOUNDED) {
            faults.add("it is proved, and labelled unbounded");
        }
        if (result.outcome() instanceof Outcome.Violated && loop.truth() == LoopEquations.Truth.BOUNDED) {
            faults.add("it is violated, and labelled bounded");
        }
        if (result.outcome() instanceof Outcome.Crashed crashed) {
            faults.add(crashed.reason());
        }
        double error = program.type() == NumberType.FLOAT ? FLOAT_ERROR : PRINTED_ERROR;
        proved().forEach((name, range) -> {
            Interval run = reached.get(name);
            if (run != null && !range.contains(run)) {
                faults.add(name + " is proved to be in " + range + ", and real runs reach " + run);
            }
            Interval known = loop.observed().get(name);
            if (known != null && !range.widen(error * known.magnitude()).contains(known)) {
                faults.add(name + " is proved to be in " + range + ", and the file says that it reaches " + known);
            }
        });
        return faults;
    }
}
