package dev.polyinv.check.error;

import com.google.common.base.Suppliers;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A branch that a run takes, and one that its twin may take at the same time. They share one list of nodes: the body of
 * the first, and then the values that only the second has.
 */
final class Pair {
    final Branch run;
    final Branch twin;
    final List<Instruction> nodes;

    /** The operands of each node. */
    final int[][] operands;

    /** The nodes that are loads or inputs. */
    final int[] leaves;

    /** The guards of the run that the twin fails. Empty if both take one branch. */
    final List<Guard> flipped;

    /** Over the nodes. */
    final List<Guard> twinGuards = new ArrayList<>();

    private final int[] ofTwin;
    private final Supplier<Crossing> crossing = Suppliers.memoize(() -> new Crossing(this));

    /** The numbers tell the values of the two bodies apart: equal ones are the same function of the same leaves. */
    Pair(Branch run, int[] runNumbers, Branch twin, int[] twinNumbers, List<Guard> flipped) {
        this.run = run;
        this.twin = twin;
        this.flipped = flipped;
        nodes = new ArrayList<>(run.body());
        Map<Integer, Integer> positions = new HashMap<>();
        for (int position = 0; position < runNumbers.length; position++) {
            positions.putIfAbsent(runNumbers[position], position);
        }
        ofTwin = IntStream.range(0, twinNumbers.length).toArray();
        for (int position = 0; position < ofTwin.length; position++) {
            Instruction instruction = twin.body().get(position);
            if (instruction instanceof Guard guard) {
                twinGuards.add(new Guard(
                        guard.comparison(),
                        ofTwin[guard.left()],
                        ofTwin[guard.right()],
                        guard.outcome(),
                        guard.line()));
            } else if (instruction instanceof Value && !flipped.isEmpty()) {
                ofTwin[position] = positions.computeIfAbsent(twinNumbers[position], number -> add(instruction));
            }
        }
        operands = nodes.stream()
                .map(node -> node.operands().stream().mapToInt(k -> k).toArray())
                .toArray(int[][]::new);
        leaves = IntStream.range(0, nodes.size())
                .filter(k -> nodes.get(k) instanceof Load || nodes.get(k) instanceof Input)
                .toArray();
    }

    private int add(Instruction value) {
        nodes.add(
                value instanceof Compute compute
                        ? new Compute(
                                compute.operation(),
                                compute.type(),
                                compute.operands().stream().map(k -> ofTwin[k]).toList(),
                                compute.line())
                        : value);
        return nodes.size() - 1;
    }

    /** The node of a value in the twin's body. */
    int ofTwin(int position) {
        return ofTwin[position];
    }

    int result(int variable) {
        return run.results().get(variable);
    }

    int twinResult(int variable) {
        return ofTwin[twin.results().get(variable)];
    }

    /** Whether the JVM computes this node. */
    boolean isRun(int node) {
        return node < run.body().size();
    }

    boolean parts() {
        return !flipped.isEmpty();
    }

    /** The line of the first test at which the two part. */
    int line() {
        return flipped.get(0).line();
    }

    Crossing crossing() {
        return crossing.get();
    }
}
