package dev.polyinv.frontend.value;

import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Op;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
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
        hasAssumedZero |= !type.isWhole() && value == 0;
        return new Constant(type, value);
    }

    /** Whether a value is a zero whose sign can't be relied on. */
    public boolean isZeroOfEitherSign(Value value) {
        return hasAssumedZero
                && value instanceof Constant constant
                && !constant.type().isWhole()
                && constant.value() == 0;
    }

    public Term apply(Operation operation, NumberType type, List<Term> operands, int line) {
        // An operation that stays is enclosed for both zeros, and for every JVM.
        if (operands.stream().allMatch(Constant.class::isInstance)
                && !operation.isApproximate()
                && !showsSignOfZero(operation, operands)) {
            return fold(operation, type, operands);
        }
        Term first = operands.get(0);
        if (operands.size() == 2 && isNeutral(operation, operands.get(1))) {
            return first;
        } else if (operation == Operation.MULTIPLY && isNeutral(operation, first)) {
            return operands.get(1);
        } else if (operation.isCast() && first.type() == type) {
            return first;
        } else if (operation.isCast() && isWidened(first, type)) {
            return first.operands().get(0);
        }
        if (made.size() > Limits.OPERATIONS) {
            throw Obstacle.TOO_MANY_OPERATIONS.at(line).refusal();
        }
        return made.computeIfAbsent(new Op(operation, type, operands, line), op -> op);
    }

    /** Whether the result may differ in more than the sign of a zero, if an operand's zero has the other sign. */
    public boolean showsSignOfZero(Operation operation, List<? extends Value> operands) {
        return switch (operation) {
            case DIVIDE -> isZeroOfEitherSign(operands.get(1));
            case POW ->
                isZeroOfEitherSign(operands.get(0))
                        && operands.get(1) instanceof Constant exponent
                        && exponent.value() < 0;
            case ATAN2 -> operands.stream().anyMatch(this::isZeroOfEitherSign);
            default -> false;
        };
    }

    private static Constant fold(Operation operation, NumberType type, List<Term> operands) {
        Constant a = (Constant) operands.get(0);
        Constant b = (Constant) operands.get(Math.min(1, operands.size() - 1));
        if (type.isWhole() && operation != Operation.CONVERT) {
            return Term.whole(type, WholeNumbers.apply(operation, type, a.whole(), b.whole()));
        } else if (operation == Operation.FROM_LONG && type == NumberType.FLOAT) {
            return new Constant(type, (float) a.whole());
        }
        return new Constant(
                type,
                operation.apply(type, a.value(), b.value(), ((Constant) operands.get(operands.size() - 1)).value()));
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
            case MULTIPLY, DIVIDE, FLOOR_DIVIDE -> right.equals(new Constant(right.type(), 1));
            case ADD -> right.type().isWhole() && right.equals(new Constant(right.type(), 0));
            case SUBTRACT -> right.equals(new Constant(right.type(), 0));
            default -> false;
        };
    }

    private static boolean isWidened(Term term, NumberType from) {
        return term instanceof Op op
                && (op.operation() == Operation.CONVERT
                        ? op.type() == NumberType.DOUBLE
                        : op.operation() == Operation.RESIZE && op.type() == NumberType.LONG)
                && op.operands().get(0).type() == from;
    }
}
