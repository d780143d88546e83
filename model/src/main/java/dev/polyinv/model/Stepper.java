package dev.polyinv.model;

import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.Ints;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** Runs one branch bit for bit, as the JVM would. Only one thread may use a stepper. */
public final class Stepper {
    private final Branch branch;
    private final double[] values;

    /** For each assumption, the operands on which it last held. The exact test is dear, and long runs repeat inputs. */
    private final double[][] admitted;

    private final int[][] operands;
    private final LongValues longs;
    private final boolean[] ofLongs;

    public Stepper(Branch branch) {
        this.branch = branch;
        this.values = new double[branch.body().size()];
        this.admitted = new double[values.length][];
        this.operands = branch.body().stream()
                .map(instruction -> Ints.toArray(instruction.operands()))
                .toArray(int[][]::new);
        this.longs = new LongValues(branch);
        this.ofLongs = new boolean[values.length];
        for (int position = 0; position < values.length; position++) {
            ofLongs[position] = longs.concerns(position);
        }
    }

    /**
     * The state after the branch, whatever its choices. Empty if a guard or an assumption fails, or if an input isn't
     * given or isn't a value of its type, or if a {@linkplain LongValues long} of the new state is no double. An entry branch ignores the state.
     */
    public Optional<ImmutableDoubleArray> step(ImmutableDoubleArray state, Map<String, Double> inputs) {
        for (int position = 0; position < values.length; position++) {
            if (!execute(position, state, inputs)) {
                return Optional.empty();
            }
        }
        if (!longs.areHeld(branch.results())) {
            return Optional.empty();
        }
        ImmutableDoubleArray.Builder next =
                ImmutableDoubleArray.builder(branch.results().size());
        branch.results().forEach(position -> next.add(values[position]));
        return Optional.of(next.build());
    }

    private boolean execute(int position, ImmutableDoubleArray state, Map<String, Double> inputs) {
        Instruction instruction = branch.body().get(position);
        if (instruction instanceof Load load) {
            values[position] = state.get(load.variable());
        } else if (instruction instanceof Constant constant) {
            values[position] = constant.value();
        } else if (instruction instanceof Input input) {
            Double value = inputs.get(input.name());
            if (value == null || !input.type().represents(value)) {
                return false;
            }
            values[position] = value;
        } else if (instruction instanceof Compute compute) {
            values[position] = ofLongs[position]
                    ? longs.compute(position, compute, values)
                    : compute.operation()
                            .apply(compute.type(), operand(position, 0), operand(position, 1), operand(position, 2));
        } else if (instruction instanceof Guard guard) {
            return longs.passes(guard, values);
        } else if (instruction instanceof Assume assume) {
            double[] read = new double[operands[position].length];
            Arrays.setAll(read, index -> operand(position, index));
            if ((ofLongs[position] && !longs.areHeld(assume.operands()))
                    || (!Arrays.equals(read, admitted[position])
                            && !assume.condition().holdsAt(values))) {
                return false;
            }
            admitted[position] = read;
        }
        return true;
    }

    private double operand(int position, int index) {
        return index < operands[position].length ? values[operands[position][index]] : 0;
    }
}
