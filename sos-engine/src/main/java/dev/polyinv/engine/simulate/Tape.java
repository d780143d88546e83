package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.LongValues;
import dev.polyinv.model.NumberType;
import dev.polyinv.property.Clause;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The operations and tests of a branch, in flat arrays, to run forward for values and backward for derivatives. */
final class Tape {
    /** The {@link Work} of one instruction, in which the simulator counts its other costs too. */
    static final long INSTRUCTION = 3;

    static final int PASSED = -1;

    /** A long of the new state is no double, so the run can't be followed. */
    static final int LOST = -2;

    // The commonest operations have codes of their own, and the rest go through the model's table.
    private static final int ADD = 0;
    private static final int SUBTRACT = 1;
    private static final int MULTIPLY = 2;
    private static final int FLOAT_ADD = 3;
    private static final int FLOAT_SUBTRACT = 4;
    private static final int FLOAT_MULTIPLY = 5;
    private static final int OTHER = 6;
    private static final int GUARD = 7;
    private static final int CLAUSE = 8;
    private static final int OF_LONGS = 9;

    /** A test that failed: its excess must fall by {@code excess}, whose own rounding error is at most {@code error}. */
    record Miss(double excess, double error) {}

    private final Instruction[] body;
    private final List<Alternatives> clauses = new ArrayList<>();
    private final Work work;
    private final LongValues longs;

    /** The positions of the longs that the results and the assumptions read. */
    private final List<Integer> mustBeHeld;

    // For each entry: what it does, its position in the body, and its first two operands or the index of its clause.
    private final int[] codes;
    private final int[] positions;
    private final int[] lefts;
    private final int[] rights;
    private int size;

    Tape(Branch branch, Work work) {
        this.body = branch.body().toArray(new Instruction[0]);
        this.longs = new LongValues(branch);
        this.mustBeHeld = Stream.concat(
                        branch.results().stream(),
                        branch.body().stream()
                                .filter(Assume.class::isInstance)
                                .flatMap(each -> each.operands().stream()))
                .filter(position -> branch.typeAt(position) == NumberType.LONG)
                .distinct()
                .toList();
        this.work = work;
        int capacity = 0;
        for (Instruction instruction : body) {
            capacity += instruction instanceof Assume assume
                    ? assume.condition().clauses().size()
                    : 1;
        }
        codes = new int[capacity];
        positions = new int[capacity];
        lefts = new int[capacity];
        rights = new int[capacity];
        for (int position = 0; position < body.length; position++) {
            compile(position);
        }
    }

    private void compile(int position) {
        if (body[position] instanceof Compute compute) {
            List<Integer> operands = compute.operands();
            append(
                    longs.concerns(position) ? OF_LONGS : code(compute),
                    position,
                    operands.get(0),
                    operands.get(Math.min(1, operands.size() - 1)));
        } else if (body[position] instanceof Guard guard) {
            append(GUARD, position, guard.left(), guard.right());
        } else if (body[position] instanceof Assume assume) {
            for (Clause clause : assume.condition().clauses()) {
                append(CLAUSE, position, clauses.size(), 0);
                clauses.add(new Alternatives(clause, work));
            }
        }
    }

    private static int code(Compute compute) {
        boolean single = compute.type() == NumberType.FLOAT;
        if (compute.type() == NumberType.INT) {
            return OTHER;
        }
        return switch (compute.operation()) {
            case ADD -> single ? FLOAT_ADD : ADD;
            case SUBTRACT -> single ? FLOAT_SUBTRACT : SUBTRACT;
            case MULTIPLY -> single ? FLOAT_MULTIPLY : MULTIPLY;
            default -> OTHER;
        };
    }

    private void append(int code, int position, int left, int right) {
        codes[size] = code;
        positions[size] = position;
        lefts[size] = left;
        rights[size++] = right;
    }

    int size() {
        return size;
    }

    int position(int entry) {
        return positions[entry];
    }

    /** Whether some assumption is more than a limit on one value. */
    boolean hasShapedAssumption() {
        for (Alternatives clause : clauses) {
            if (!clause.isLimit()) {
                return true;
            }
        }
        return false;
    }

    /** Computes the values bit for bit, and gives the entry of the first test that fails, or {@link #PASSED}. */
    int forward(double[] v) {
        for (int i = 0; i < size; i++) {
            switch (codes[i]) {
                case ADD -> v[positions[i]] = v[lefts[i]] + v[rights[i]];
                case SUBTRACT -> v[positions[i]] = v[lefts[i]] - v[rights[i]];
                case MULTIPLY -> v[positions[i]] = v[lefts[i]] * v[rights[i]];
                case FLOAT_ADD -> v[positions[i]] = (float) (v[lefts[i]] + v[rights[i]]);
                case FLOAT_SUBTRACT -> v[positions[i]] = (float) (v[lefts[i]] - v[rights[i]]);
                case FLOAT_MULTIPLY -> v[positions[i]] = (float) (v[lefts[i]] * v[rights[i]]);
                case OTHER -> v[positions[i]] = other(i, v);
                case OF_LONGS -> v[positions[i]] = longs.compute(positions[i], (Compute) body[positions[i]], v);
                default -> {
                    if (!passes(i, v)) {
                        work.spend(INSTRUCTION * (i + 1));
                        return i;
                    }
                }
            }
        }
        work.spend(INSTRUCTION * size);
        return mustBeHeld.isEmpty() || longs.areHeld(mustBeHeld) ? PASSED : LOST;
    }

    private double other(int entry, double[] v) {
        Compute compute = (Compute) body[positions[entry]];
        double third = compute.operation().arity() == 3 ? v[compute.operands().get(2)] : 0;
        work.spend(INSTRUCTION * 2);
        return compute.operation().apply(compute.type(), v[lefts[entry]], v[rights[entry]], third);
    }

    private boolean passes(int entry, double[] v) {
        if (body[positions[entry]] instanceof Guard guard) {
            return longs.passes(guard, v);
        }
        return clauses.get(lefts[entry]).holdsAt(v);
    }

    /** Adds the gradient of a failed test's excess to the adjoints. */
    Miss seed(int entry, double[] v, double[] adjoints) {
        if (body[positions[entry]] instanceof Guard guard) {
            double sign = guard.outcome() ? 1 : -1;
            adjoints[guard.left()] += sign;
            adjoints[guard.right()] -= sign;
            return new Miss(sign * (v[guard.left()] - v[guard.right()]), 0);
        }
        Alternatives clause = clauses.get(lefts[entry]);
        if (clause.isEmpty()) {
            return new Miss(Double.NaN, 0);
        }
        Excess nearest = clause.nearest(v);
        nearest.addGradient(v, adjoints);
        return new Miss(nearest.valueAt(v), nearest.isLimit() ? 0 : nearest.errorAt(v));
    }

    /** Reverse-mode differentiation of the entries before {@code end}, at the values v. */
    void backward(int end, double[] v, double[] adjoints) {
        for (int i = end - 1; i >= 0; i--) {
            double adjoint = adjoints[positions[i]];
            if (adjoint == 0) {
                continue;
            }
            switch (codes[i]) {
                case ADD, FLOAT_ADD -> {
                    adjoints[lefts[i]] += adjoint;
                    adjoints[rights[i]] += adjoint;
                }
                case SUBTRACT, FLOAT_SUBTRACT -> {
                    adjoints[lefts[i]] += adjoint;
                    adjoints[rights[i]] -= adjoint;
                }
                case MULTIPLY, FLOAT_MULTIPLY -> {
                    adjoints[lefts[i]] += adjoint * v[rights[i]];
                    adjoints[rights[i]] += adjoint * v[lefts[i]];
                }
                default -> backwardOther(i, v, adjoints);
            }
        }
        work.spend(INSTRUCTION * end);
    }

    private void backwardOther(int entry, double[] v, double[] adjoints) {
        int position = positions[entry];
        Compute compute = (Compute) body[position];
        for (int operand = 0; operand < compute.operation().arity(); operand++) {
            double slope = Derivatives.of(compute.operation(), operand, v[lefts[entry]], v[rights[entry]], v[position]);
            adjoints[compute.operands().get(operand)] += adjoints[position] * slope;
        }
    }
}
