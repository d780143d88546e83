package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Load;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A branch, with what each execution of it needs to know. */
final class Route {
    private final Branch branch;
    private final int[] uses;
    private final Map<Integer, Integer> loads = new HashMap<>();
    private final Map<Integer, List<List<Formula>>> clauses = new HashMap<>();

    Route(Branch branch) {
        this.branch = branch;
        uses = new int[branch.body().size()];
        branch.results().forEach(position -> uses[position] += 2);
        for (int position = 0; position < uses.length; position++) {
            Instruction instruction = branch.body().get(position);
            instruction.operands().forEach(operand -> uses[operand]++);
            if (instruction instanceof Load load) {
                loads.put(position, load.variable());
            } else if (instruction instanceof Assume assume) {
                clauses.put(
                        position,
                        assume.condition().clauses().stream()
                                .filter(clause -> clause.variables().size() > 1)
                                .map(clause -> clause.alternatives().stream()
                                        .map(alternative -> new Formula(alternative.excess()))
                                        .toList())
                                .toList());
            }
        }
    }

    Branch branch() {
        return branch;
    }

    /** Whether the value may be used more than once, here or in a later step. */
    boolean isShared(int position) {
        return uses[position] > 1;
    }

    /** By position, the state variables that it reads. */
    Map<Integer, Value> read(StateSet set) {
        Map<Integer, Value> read = new HashMap<>();
        loads.forEach((position, variable) -> read.put(position, set.values().get(variable)));
        return read;
    }

    /** The excesses of an assumption's clauses that relate values. Enclosures deal with the others. */
    List<List<Formula>> clauses(int position) {
        return clauses.getOrDefault(position, List.of());
    }
}
