package dev.polyinv.engine.box;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the state variables that a value of a branch stands for. */
final class Holders {
    private static final int DEPTH = 4;

    private Holders() {}

    /** The variables that hold the value before or after the step, apart from casts and constant offsets and factors. */
    static IntStream of(Branch branch, int position) {
        return of(branch, position, DEPTH);
    }

    private static IntStream of(Branch branch, int position, int depth) {
        Instruction instruction = branch.body().get(position);
        if (instruction instanceof Load load) {
            return IntStream.of(load.variable());
        } else if (instruction instanceof Constant) {
            return IntStream.empty();
        }
        IntStream after = IntStream.range(0, branch.results().size())
                .filter(k -> branch.results().get(k) == position);
        List<Integer> varying = instruction.operands().stream()
                .filter(k -> !(branch.body().get(k) instanceof Constant))
                .toList();
        return varying.size() == 1 && depth > 0
                ? IntStream.concat(after, of(branch, varying.get(0), depth - 1))
                : after;
    }
}
