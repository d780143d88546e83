package dev.polyinv.frontend.value;

import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Op;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Makes terms. It folds constants as the JVM does, and rewrites only what gives the same bits on every operand. */
public final class Terms {
    private final Map<Op, Op> made = new HashMap<>();

    /** Whether an input that is assumed to equal zero has become the constant 0.0. It may really be -0.0. */
    private boolean hasAssumedZero;

    /** The constant for a term whose range is one value. */
    public Constant settle(NumberType type, double value) {
        hasAssumedZero |= type != NumberType.INT && value == 0;
        return new Constant(type, value);
    }

    /** Whether a value is a zero whose sign can't be relied on. */
    public boolean isZeroOfEitherSign(Value value) {
        return hasAssumedZero
                && value instanceof Constant constant
                && constant.type() != NumberType.INT
                && constant.value() == 0;
    }

    public Term apply(Operation operation, NumberType type, List<Term> operands, int line) {
        double[] values = new double[3];
        int constants = 0;
        for (int k = 0; k < operands.size(); k++) {
            if (operands.get(k) instanceof Constant constant) {
                values[k] = constant.value();
                constants++;
            }
        }
        // An operation that stays is enclosed for both zeros.
        if (constants == operands.size() && !(operation == Operation.DIVIDE && isZeroOfEitherSign(operands.get(1)))) {
            return new Constant(type, operation.apply(type, values[0], values[1], values[2]));
        }
        Term first = operands.get(0);
        if (operands.size() == 2 && isNeutral(operation, operands.get(1))) {
            return first;
        } else if (operation == Operation.MULTIPLY && isNeutral(operation, first)) {
            return operands.get(1);
        } else if (operation == Operation.CONVERT && first.type() == type) {
            return first;
        } else if (operation == Operation.CONVERT && isWidened(first, type)) {
            return first.operands().get(0);
        }
        if (made.size() > Limits.OPERATIONS) {
            throw Obstacle.TOO_MANY_OPERATIONS.at(line).refusal();
        }
        return made.computeIfAbsent(new Op(operation, type, operands, line), op -> op);
    }

    /** Replaces the leaves of a term. */
    public Term substitute(Term term, UnaryOperator<Term> replacement) {
        Map<Term, Term> replaced = new HashMap<>();
        for (Term part : Term.closure(List.of(term))) {
            replaced.put(
                    part,
                    part instanceof Op op
                            ? apply(
                                    op.operation(),
                                    op.type(),
                                    op.operands().stream().map(replaced::get).toList(),
                                    op.line())
                            : replacement.apply(part));
        }
        return replaced.getOrDefault(term, term);
    }

    /** Adding a floating-point zero is not neutral: it turns -0.0 into 0.0. */
    private static boolean isNeutral(Operation operation, Term right) {
        return switch (operation) {
            case MULTIPLY, DIVIDE -> right.equals(new Constant(right.type(), 1));
            case ADD -> right.equals(Term.of(0));
            case SUBTRACT -> right.equals(new Constant(right.type(), 0));
            default -> false;
        };
    }

    private static boolean isWidened(Term term, NumberType from) {
        return term instanceof Op op
                && op.operation() == Operation.CONVERT
                && op.type() == NumberType.DOUBLE
                && op.operands().get(0).type() == from;
    }
}
