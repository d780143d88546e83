package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * A branch, compiled. It keeps the values of its last run, which the other methods read. Inputs come in an array that
 * all branches share the layout of: each name has a slot.
 */
final class Routine {
    /** The work of a call, apart from its instructions. */
    private static final int CALL_WORK = 8;

    final int index;
    final Branch branch;
    final List<Input> inputs;
    final int[] slots;
    final int[] inputPositions;

    private final Tape tape;
    private final Work work;
    private final double[] values;
    private final double[] adjoints;
    private final int[] results;
    private final int[] loadPositions;
    private final int[] loadVariables;
    private final boolean[] varies;
    private final boolean[] readsInput;
    private boolean affine = true;
    private long realFrom = 0;
    private long realUntil = Long.MAX_VALUE;

    Routine(int index, Branch branch, ToIntFunction<Input> slotOf, Work work) {
        this.index = index;
        this.branch = branch;
        this.work = work;
        int size = branch.body().size();
        tape = new Tape(branch, work);
        values = new double[size];
        adjoints = new double[size];
        varies = new boolean[size];
        readsInput = new boolean[size];
        results = new int[branch.results().size()];
        Arrays.setAll(results, branch.results()::get);
        inputs = branch.inputs();
        slots = new int[inputs.size()];
        Arrays.setAll(slots, i -> slotOf.applyAsInt(inputs.get(i)));
        inputPositions = positionsOf(Input.class);
        loadPositions = positionsOf(Load.class);
        loadVariables = new int[loadPositions.length];
        Arrays.setAll(loadVariables, i -> ((Load) branch.body().get(loadPositions[i])).variable());
        for (int position = 0; position < size; position++) {
            survey(position, branch.body().get(position));
        }
    }

    private int[] positionsOf(Class<? extends Instruction> kind) {
        int[] positions = new int[values.length];
        int count = 0;
        for (int position = 0; position < values.length; position++) {
            if (kind.isInstance(branch.body().get(position))) {
                positions[count++] = position;
            }
        }
        return Arrays.copyOf(positions, count);
    }

    private void survey(int position, Instruction instruction) {
        varies[position] = instruction instanceof Load || instruction instanceof Input;
        readsInput[position] = instruction instanceof Input;
        for (int operand : instruction.operands()) {
            varies[position] |= varies[operand];
            readsInput[position] |= readsInput[operand];
        }
        if (instruction instanceof Constant constant) {
            values[position] = constant.value();
        } else if (instruction instanceof Choice choice) {
            realFrom = Math.max(realFrom, choice.from());
            realUntil = Math.min(realUntil, choice.until());
        } else if (instruction instanceof Input input && !input.realizable()) {
            realUntil = 0;
        } else if (instruction instanceof Compute compute && varies[position]) {
            List<Integer> operands = compute.operands();
            affine &= switch (compute.operation().wrapping()) {
                case ADD, SUBTRACT, NEGATE, CONVERT, FROM_LONG, RESIZE -> true;
                case MULTIPLY, FMA -> !varies[operands.get(0)] || !varies[operands.get(1)];
                case DIVIDE, FLOOR_DIVIDE -> !varies[operands.get(1)];
                default -> false;
            };
        }
    }

    /** Whether the derivatives are the same everywhere, so that any run that passed serves to compute them. */
    boolean isAffine() {
        return affine;
    }

    boolean hasShapedAssumption() {
        return tape.hasShapedAssumption();
    }

    /** Whether a real run can take this branch after this many steps at its source. */
    boolean isRealAfter(long dwell) {
        return realFrom <= dwell && dwell < realUntil;
    }

    boolean isAlwaysReal() {
        return realFrom == 0 && realUntil == Long.MAX_VALUE;
    }

    /** Runs the branch, and gives the first test that fails, or {@link Tape#PASSED}. */
    int run(double[] state, double[] inputValues) {
        for (int i = 0; i < loadPositions.length; i++) {
            values[loadPositions[i]] = state[loadVariables[i]];
        }
        for (int i = 0; i < slots.length; i++) {
            values[inputPositions[i]] = inputValues[slots[i]];
        }
        work.spend(Tape.INSTRUCTION * (CALL_WORK + loadPositions.length + slots.length));
        return tape.forward(values);
    }

    boolean passes(double[] state, double[] inputValues) {
        return run(state, inputValues) == Tape.PASSED;
    }

    void copyResults(double[] state) {
        for (int k = 0; k < results.length; k++) {
            state[k] = values[results[k]];
        }
    }

    double resultsTimes(double[] costate) {
        double sum = 0;
        for (int k = 0; k < results.length; k++) {
            sum += costate[k] == 0 ? 0 : costate[k] * values[results[k]];
        }
        return sum;
    }

    /** Differentiates the product of the results and the costate. */
    void differentiate(double[] costate) {
        Arrays.fill(adjoints, 0);
        for (int k = 0; k < results.length; k++) {
            adjoints[results[k]] += costate[k];
        }
        work.spend(Tape.INSTRUCTION * (CALL_WORK + results.length));
        tape.backward(tape.size(), values, adjoints);
    }

    boolean inputsAffect(int test) {
        return test != Tape.LOST && readsInput[tape.position(test)];
    }

    /** Differentiates the excess of a test that failed. */
    Tape.Miss differentiateMiss(int test) {
        Arrays.fill(adjoints, 0);
        Tape.Miss miss = tape.seed(test, values, adjoints);
        tape.backward(test, values, adjoints);
        return miss;
    }

    /** The last derivative by this branch's input number {@code i}. */
    double inputSlope(int i) {
        return adjoints[inputPositions[i]];
    }

    /** The last derivatives by the state. */
    void copyStateSlopes(double[] slopes) {
        Arrays.fill(slopes, 0);
        for (int i = 0; i < loadPositions.length; i++) {
            slopes[loadVariables[i]] += adjoints[loadPositions[i]];
        }
    }
}
