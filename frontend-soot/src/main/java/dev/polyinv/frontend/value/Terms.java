package dev.polyinv.frontend.value;
import com.google.common.collect.Iterables;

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

    public Term apply(Operation operation, NumberType type, List<Term> operands, int line) {
        // An operation that stays is enclosed for every JVM.
        if (Iterables.all(operands, Constant.class::isInstance) && !operation.isApproximate()) {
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
