package dev.polyinv.model;

import static com.google.common.base.Preconditions.checkArgument;

import dev.polyinv.property.Condition;
import java.util.List;

/**
 * One step of a branch. A value is named by the position of the instruction that gives it. A line is a source line, or 0
 * where that is unknown.
 */
public sealed interface Instruction {
    /** The positions of the values that this instruction reads. */
    default List<Integer> operands() {
        return List.of();
    }

    /** An instruction that gives a value. */
    sealed interface Value extends Instruction {
        NumberType type();
    }

    /** A state variable, as it is when the branch starts. */
    record Load(int variable, NumberType type) implements Value {}

    /** A long that is no double is written as the sum of two constants. */
    record Constant(NumberType type, double value) implements Value {
        public Constant {
            checkArgument(
                    type.represents(value)
                            && (type != NumberType.LONG || value < type.range().hi()),
                    "%s is not a value of type %s",
                    value,
                    type);
        }
    }

    /**
     * Any value of the type, NaN and infinities included, unless an assumption or a guard says otherwise. In one step,
     * inputs of the same name in different branches are the same value.
     *
     * @param realizable whether the program can really be given each value that the assumptions admit. It is false for
     *     the result of code that isn't modelled, and a run that depends on such a value is no counterexample
     */
    record Input(String name, NumberType type, boolean realizable, int line) implements Value {}

    record Compute(Operation operation, NumberType type, List<Integer> operands, int line) implements Value {
        public Compute {
            operands = List.copyOf(operands);
            checkArgument(operands.size() == operation.arity(), "%s has the wrong number of operands", operation);
            checkArgument(operation.existsFor(type), "there is no %s for type %s", operation, type);
        }
    }

    /** The branch is taken only if Java's comparison of the two values gives {@code outcome}. */
    record Guard(Comparison comparison, int left, int right, boolean outcome, int line) implements Instruction {
        @Override
        public List<Integer> operands() {
            return List.of(left, right);
        }
    }

    /** The branch is taken only if this holds exactly. Variable {@code k} of the condition is the value at position k. */
    record Assume(Condition condition) implements Instruction {
        @Override
        public List<Integer> operands() {
            return condition.variables().asList();
        }
    }

    /**
     * One side of a condition that isn't modelled, such as a counter's. A proof must cover it at any time. A real run is
     * known to be able to take it only after at least {@code from} and fewer than {@code until} steps since it came to
     * the branch's source from elsewhere.
     */
    record Choice(String description, long from, long until) implements Instruction {
        public static Choice realizable(String description) {
            return new Choice(description, 0, Long.MAX_VALUE);
        }

        public static Choice unrealizable(String description) {
            return new Choice(description, 0, 0);
        }

        public boolean realizableAfter(long steps) {
            return from <= steps && steps < until;
        }
    }
}
