package dev.polyinv.engine.lure;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** What the values of one branch read of the state, and what its guards test. */
final class BranchReading {
    private final Branch branch;
    private final List<BitSet> reads = new ArrayList<>();
    private final List<Guard> guards = new ArrayList<>();
    private final List<Integer> tested;

    BranchReading(Branch branch, IntPredicate isTracked) {
        this.branch = branch;
        for (Instruction instruction : branch.body()) {
            BitSet read = new BitSet();
            instruction.operands().forEach(operand -> read.or(reads.get(operand)));
            reads.add(read);
            if (instruction instanceof Load load) {
                read.set(load.variable(), isTracked.test(load.variable()));
            } else if (instruction instanceof Guard guard) {
                guards.add(guard);
            }
        }
        tested = guards.stream().map(this::subject).distinct().toList();
    }

    Branch branch() {
        return branch;
    }

    /** How many tracked variables a value depends on. */
    int reads(int position) {
        return reads.get(position).cardinality();
    }

    /** The values that the guards test, in order. */
    List<Integer> tested() {
        return tested;
    }

    /** Those of the guards on the tested values up to this one. */
    List<Boolean> outcomes(int last) {
        return guards.stream()
                .filter(guard -> tested.indexOf(subject(guard)) <= last)
                .map(Guard::outcome)
                .toList();
    }

    private int subject(Guard guard) {
        if (isBetweenStates(guard)) {
            return Math.max(origin(guard.left()), origin(guard.right()));
        }
        int position = reads(guard.right()) > 0 || isConstant(guard.left()) ? guard.right() : guard.left();
        while (does(position, Operation.ABS, Operation.NEGATE, Operation.CONVERT)) {
            position = operands(position).get(0);
        }
        return position;
    }

    /** The values of the state that the first guard on a tested value compares, or whose difference that is. */
    List<Integer> compared(int subject) {
        Guard first = guards.stream()
                .filter(guard -> subject(guard) == subject)
                .findFirst()
                .orElseThrow();
        Instruction comparison = does(subject, Operation.SUBTRACT) && !isBetweenStates(first)
                ? branch.body().get(subject)
                : first;
        return isBetweenStates(comparison) ? origins(comparison.operands().stream()) : List.of();
    }

    /** The values of the state that a minimum or a maximum chooses from, through one more that is nested in it. */
    List<Integer> extremes(int position) {
        return origins(choices(position).flatMap(this::choices));
    }

    private Stream<Integer> choices(int position) {
        return does(position, Operation.MIN, Operation.MAX)
                        && isBetweenStates(branch.body().get(position))
                ? operands(position).stream()
                : Stream.of(position);
    }

    private List<Integer> origins(Stream<Integer> positions) {
        return positions.map(this::origin).distinct().toList();
    }

    /** The value to which this one adds a constant, or else this one. */
    private int origin(int position) {
        List<Integer> varying =
                operands(position).stream().filter(k -> !isConstant(k)).toList();
        return does(position, Operation.ADD, Operation.SUBTRACT) && varying.size() == 1 ? varying.get(0) : position;
    }

    private boolean isBetweenStates(Instruction instruction) {
        return instruction.operands().stream().allMatch(operand -> reads(operand) > 0);
    }

    private boolean isConstant(int position) {
        return branch.body().get(position) instanceof Constant;
    }

    private boolean does(int position, Operation... operations) {
        return branch.body().get(position) instanceof Compute compute
                && List.of(operations).contains(compute.operation());
    }

    private List<Integer> operands(int position) {
        return branch.body().get(position).operands();
    }
}
