package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** A branch, with what each execution of it needs to know. */
final class PreparedBranch {
    private final Branch branch;
    private final List<String> inputs;
    private final List<Hoisting.Use> hoisted;
    private final int[] uses;
    private final BitSet tested = new BitSet();

    /** The body up to its last guard or assumption. */
    private final Branch tests;

    private final Map<Integer, Integer> loads = new HashMap<>();
    private final Map<Integer, List<List<TaylorEvaluator>>> clauses = new HashMap<>();

    /** @param inputs the names of those that have a symbol set aside */
    PreparedBranch(Branch branch, List<String> inputs, Hoisting hoisting) {
        hoisted = hoisting.uses(branch);
        this.inputs = inputs;
        this.branch = branch;
        int end = branch.body().size();
        while (end > 0
                && !(branch.body().get(end - 1) instanceof Guard
                        || branch.body().get(end - 1) instanceof Assume)) {
            end--;
        }
        tests = new Branch(
                branch.label(), branch.from(), branch.to(), branch.body().subList(0, end), List.of());
        uses = new int[branch.body().size()];
        branch.results().forEach(position -> uses[position] += 2);
        for (int index = 0; index < hoisted.size(); index++) {
            int position = hoisted.get(index).position();
            if (position >= 0) {
                uses[position] += 2;
                loads.put(position, branch.results().size() + index);
            }
        }
        for (int position = 0; position < uses.length; position++) {
            Instruction instruction = branch.body().get(position);
            instruction.operands().forEach(operand -> uses[operand]++);
            if (instruction instanceof Load load) {
                loads.put(position, load.variable());
            } else if (instruction instanceof Guard guard) {
                guard.operands().forEach(tested::set);
            } else if (instruction instanceof Assume assume) {
                clauses.put(
                        position,
                        assume.condition().clauses().stream()
                                .filter(clause -> clause.variables().size() > 1)
                                .map(clause -> clause.alternatives().stream()
                                        .map(alternative -> new TaylorEvaluator(alternative.excess()))
                                        .toList())
                                .toList());
            }
        }
    }

    Branch branch() {
        return branch;
    }

    /** By position, enclosures of the values on the runs from a box that take the branch. Empty only if none does. */
    Optional<IntFunction<Enclosure>> bounds(Box states, Arithmetic arithmetic) {
        return BranchBounds.of(tests, states, arithmetic)
                .map(bounds -> position -> position < tests.body().size()
                        ? bounds.at(position)
                        : plain(branch.body().get(position), states));
    }

    private static Enclosure plain(Instruction instruction, Box states) {
        if (instruction instanceof Load load) {
            Interval side = states.side(load.variable());
            return load.type().isWhole()
                    ? Enclosure.of(side.intersect(load.type().range()).orElse(side))
                    : Enclosure.of(side);
        }
        return instruction instanceof Constant constant
                ? Enclosure.of(constant.value())
                : Enclosure.any(((Instruction.Value) instruction).type());
    }

    List<String> inputs() {
        return inputs;
    }

    boolean isTested(int position) {
        return tested.get(position);
    }

    /** Whether the value may be used more than once, here or in a later step. */
    boolean isShared(int position) {
        return uses[position] > 1;
    }

    List<Hoisting.Use> hoisted() {
        return hoisted;
    }

    /** By position, the state variables and the hoisted values that it reads. */
    Map<Integer, TaylorValue> read(StateSet set) {
        Map<Integer, TaylorValue> read = new HashMap<>();
        loads.forEach((position, variable) -> read.put(position, set.values().get(variable)));
        return read;
    }

    /** The excesses of an assumption's clauses that relate values. Enclosures deal with the others. */
    List<List<TaylorEvaluator>> clauses(int position) {
        return clauses.getOrDefault(position, List.of());
    }
}
