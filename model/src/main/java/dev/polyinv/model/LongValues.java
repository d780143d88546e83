package dev.polyinv.model;

import static dev.polyinv.model.NumberType.LONG;

import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import java.util.List;

/**
 * The exact longs of one run of a branch, beside the doubles that hold its values. A state and an input are doubles
 * alone, with 2^63 for {@code Long.MAX_VALUE}, so a run can't be followed past a state with any other long.
 */
public final class LongValues {
    private final Branch branch;
    private final long[] exact;
    private final boolean[] computed;

    public LongValues(Branch branch) {
        this.branch = branch;
        exact = new long[branch.body().size()];
        computed = new boolean[exact.length];
        for (int position = 0; position < exact.length; position++) {
            computed[position] = branch.body().get(position) instanceof Compute compute && compute.type() == LONG;
        }
    }

    /** Whether a double is the long, or stands for it. */
    public static boolean isHeld(long value) {
        return (long) (double) value == value;
    }

    /** Whether the instruction at a position reads or gives a long. */
    public boolean concerns(int position) {
        return computed[position]
                || branch.body().get(position).operands().stream().anyMatch(k -> branch.typeAt(k) == LONG);
    }

    /** The value of an operation that {@linkplain #concerns concerns} longs. A long is kept, and comes out rounded. */
    public double compute(int position, Compute compute, double[] values) {
        long a = at(compute.operands().get(0), values);
        long b = at(compute.operands().get(compute.operands().size() - 1), values);
        if (compute.operation() == Operation.FROM_LONG) {
            return compute.type() == NumberType.FLOAT ? (double) (float) a : (double) a;
        }
        exact[position] = compute.operation() == Operation.CONVERT
                ? a
                : WholeNumbers.apply(compute.operation(), compute.type(), a, b);
        return (double) exact[position];
    }

    public boolean passes(Guard guard, double[] values) {
        int left = guard.left();
        int right = guard.right();
        boolean holds = (values[left] == values[right] && (computed[left] || computed[right]))
                ? guard.comparison().test(at(left, values), at(right, values))
                : guard.comparison().test(values[left], values[right]);
        return holds == guard.outcome();
    }

    /** Whether the doubles at these positions are the values themselves. */
    public boolean areHeld(List<Integer> positions) {
        for (int position : positions) {
            if (computed[position] && !isHeld(exact[position])) {
                return false;
            }
        }
        return true;
    }

    private long at(int position, double[] values) {
        return computed[position] ? exact[position] : (long) values[position];
    }
}
