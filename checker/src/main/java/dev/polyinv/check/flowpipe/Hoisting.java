package dev.polyinv.check.flowpipe;

import com.google.common.primitives.Ints;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Expressions that a loop computes again and again from variables that it keeps. A set holds their values after those of
 * the variables, so that each turn sees the same rounding, and the same side of a test.
 */
final class Hoisting {
    private static final int MAX_HOISTED = 16;

    /** Stands for a value that the state doesn't determine. */
    private static final int UNDETERMINED = -1;

    private final Map<List<?>, Integer> numbers = new HashMap<>();

    /** By an expression's number, the state variables that it reads. */
    private final List<Set<Integer>> reads = new ArrayList<>();

    private final List<Integer> hoisted = new ArrayList<>();

    Hoisting(List<Branch> branches) {
        for (Branch branch : branches) {
            int[] expressions = number(branch);
            for (int position = 0; position < expressions.length; position++) {
                if (!isKept(expressions[position], branch)) {
                    for (int operand : branch.body().get(position).operands()) {
                        if (branch.body().get(operand) instanceof Compute
                                && isKept(expressions[operand], branch)
                                && !hoisted.contains(expressions[operand])
                                && hoisted.size() < MAX_HOISTED) {
                            hoisted.add(expressions[operand]);
                        }
                    }
                }
            }
        }
    }

    /** By position, numbers that are equal only for values that are equal in any one state. */
    private int[] number(Branch branch) {
        int[] expressions = new int[branch.body().size()];
        for (int position = 0; position < expressions.length; position++) {
            Instruction instruction = branch.body().get(position);
            List<Integer> operands =
                    instruction.operands().stream().map(k -> expressions[k]).toList();
            if (instruction instanceof Load load) {
                expressions[position] = number(List.of(load), Set.of(load.variable()));
            } else if (instruction instanceof Constant constant) {
                expressions[position] = number(List.of(constant), Set.of());
            } else if (instruction instanceof Compute compute
                    && !compute.operation().isApproximate()
                    && !operands.contains(UNDETERMINED)) {
                Set<Integer> variables = new HashSet<>();
                operands.forEach(operand -> variables.addAll(reads.get(operand)));
                expressions[position] = number(List.of(compute.operation(), compute.type(), operands), variables);
            } else {
                expressions[position] = UNDETERMINED;
            }
        }
        return expressions;
    }

    private int number(List<?> key, Set<Integer> variables) {
        return numbers.computeIfAbsent(key, unused -> {
            reads.add(variables);
            return reads.size() - 1;
        });
    }

    private boolean isKept(int expression, Branch branch) {
        return expression != UNDETERMINED && reads.get(expression).stream().allMatch(branch::keeps);
    }

    /**
     * What a branch does with one hoisted expression.
     *
     * @param position where it computes it, or -1
     * @param kept whether its value after the branch is that before it
     */
    record Use(int position, boolean kept) {}

    List<Use> uses(Branch branch) {
        List<Integer> expressions = hoisted.isEmpty() ? List.of() : Ints.asList(number(branch));
        return hoisted.stream()
                .map(expression -> new Use(expressions.indexOf(expression), isKept(expression, branch)))
                .toList();
    }
}
