package dev.polyinv.engine.box;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Sorts the states of a location into parts that each get a box: by the value of a flag or a phase, and by whether a count,
 * or a number that the code tests for equality, is 0 or -1. An empty accumulator then doesn't blur one that is in use.
 */
final class Modes {
    /** One box of a location. */
    record Part(int location, int index) implements Comparable<Part> {
        @Override
        public int compareTo(Part other) {
            return location != other.location
                    ? Integer.compare(location, other.location)
                    : Integer.compare(index, other.index);
        }
    }

    /** Further modes of a location share one box. */
    private static final int MAX_PARTS = 16;

    /** What code uses for "none yet" and "no more". */
    private static final Set<Double> SENTINELS = Set.of(0.0, -1.0);

    private final List<Integer> phases;
    private final List<Integer> counts;
    private final Map<Integer, List<List<Double>>> seen = new HashMap<>();

    private Modes(List<Integer> phases, List<Integer> counts) {
        this.phases = phases;
        this.counts = counts;
    }

    /** One box for each location. */
    static Modes none() {
        return new Modes(List.of(), List.of());
    }

    static Modes of(Pps system) {
        List<Integer> phases = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int k : IntStream.range(0, system.dimension()).toArray()) {
            if (system.branches().stream().allMatch(branch -> branch.keeps(k) || setsToConstant(branch, k))) {
                phases.add(k);
            } else if (!system.isParameter(k)
                    && (system.variables().get(k).type().isWhole()
                            || system.branches().stream().anyMatch(branch -> testsOrCounts(branch, k)))) {
                counts.add(k);
            }
        }
        return new Modes(phases, counts);
    }

    boolean isEmpty() {
        return phases.isEmpty() && counts.isEmpty();
    }

    Part partOf(int location, Box states) {
        List<Double> mode = new ArrayList<>();
        phases.forEach(k -> mode.add(states.side(k).isPoint() ? states.side(k).lo() : Double.NaN));
        counts.forEach(k -> mode.add(
                states.side(k).isPoint() && SENTINELS.contains(states.side(k).lo())
                        ? states.side(k).lo()
                        : 1.0));
        List<List<Double>> modes = seen.computeIfAbsent(location, unused -> new ArrayList<>());
        if (!modes.contains(mode) && modes.size() < MAX_PARTS) {
            modes.add(mode);
        }
        return new Part(location, modes.contains(mode) ? modes.indexOf(mode) : MAX_PARTS);
    }

    private static boolean setsToConstant(Branch branch, int variable) {
        return branch.body().get(branch.results().get(variable)) instanceof Constant;
    }

    /** Whether the branch compares a floating-point variable for equality, or adds a constant to it. */
    private static boolean testsOrCounts(Branch branch, int variable) {
        Instruction result = branch.body().get(branch.results().get(variable));
        return (reads(branch, result, variable)
                        && result.operands().stream()
                                .anyMatch(k -> branch.body().get(k) instanceof Constant one && one.value() == 1))
                || branch.body().stream()
                        .anyMatch(each -> each instanceof Guard guard
                                && guard.comparison() == Comparison.EQUAL
                                && reads(branch, guard, variable));
    }

    private static boolean reads(Branch branch, Instruction instruction, int variable) {
        return instruction.operands().stream()
                .anyMatch(k -> branch.body().get(k) instanceof Load load && load.variable() == variable);
    }
}
