package dev.polyinv.engine.relations;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Trace partitioning: keeps apart the arrivals at a location whose relations would be lost in one set. */
@FunctionalInterface
interface TracePartition {
    TracePartition NONE = (key, branch) -> 0;

    /** A long can be doubled no more often. */
    int MAX_SCALE = Long.SIZE;

    int keyAfter(int key, Branch branch);

    default PartitionNode after(PartitionNode source, Branch branch) {
        return new PartitionNode(branch.to(), branch.isEntry() ? 0 : keyAfter(source.key(), branch));
    }

    /** Those that the system's shape calls for. */
    static List<TracePartition> of(Pps system) {
        List<TracePartition> found = new ArrayList<>();
        IntStream.range(0, system.dimension())
                .filter(k -> IntStream.of(1, -1)
                        .allMatch(way -> system.branches().stream().anyMatch(branch -> scaling(branch, k) == way)))
                .limit(1)
                .forEach(k -> found.add(byScale(k)));
        if (system.branches().stream().anyMatch(branch -> swaps(system, branch))) {
            found.add((key, branch) -> !branch.label().isEmpty() ? 0 : swaps(system, branch) ? 1 - key : key);
        }
        return found;
    }

    /** By how often a variable has been scaled up and not down again, as the divisor of a long division is. */
    private static TracePartition byScale(int variable) {
        return (key, branch) -> branch.keeps(variable) || scaling(branch, variable) != 0
                ? Math.max(0, Math.min(MAX_SCALE, key + scaling(branch, variable)))
                : 0;
    }

    /** 1 if the branch multiplies a whole variable by a constant, -1 if it divides it by one, and else 0. */
    private static int scaling(Branch branch, int variable) {
        if (branch.body().get(branch.results().get(variable)) instanceof Compute compute
                && compute.type().isWhole()
                && compute.operands().stream()
                        .map(branch.body()::get)
                        .allMatch(operand -> operand instanceof Instruction.Constant
                                || (operand instanceof Load load && load.variable() == variable))) {
            return switch (compute.operation().wrapping()) {
                case MULTIPLY -> 1;
                case DIVIDE, FLOOR_DIVIDE -> -1;
                default -> 0;
            };
        }
        return 0;
    }

    /** Whether a whole variable takes over the value of one that moves on. In Euclid's algorithm that turns the signs. */
    private static boolean swaps(Pps system, Branch branch) {
        List<Integer> live = Templates.wholeAt(system, branch.to());
        return branch.label().isEmpty()
                && live.stream()
                        .anyMatch(k -> branch.body().get(branch.results().get(k)) instanceof Load load
                                && live.contains(load.variable())
                                && !branch.keeps(load.variable()));
    }
}
