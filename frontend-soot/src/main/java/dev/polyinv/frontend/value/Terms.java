package dev.polyinv.frontend.value;

import com.google.common.collect.Iterables;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Op;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Interval;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Makes terms. It folds constants as the JVM does, and rewrites only what gives the same bits on every operand. */
public final class Terms {
    private final Map<Op, Op> made = new HashMap<>();

    /** The methods in whose calls an exact run doesn't round. Empty unless the terms are to stand for that run too. */
    private Optional<Set<Method>> exactCalls = Optional.empty();

    /** From now on, each term and each range is also true of a run that computes exactly within calls of these methods. */
    public void coverExactRuns(Collection<Method> calls) {
        exactCalls = Optional.of(Set.copyOf(calls));
    }

    public boolean coversExactRuns() {
        return exactCalls.isPresent();
    }

    /** Whether the exact run, if there is one, doesn't round within a call of this method from outside. */
    public boolean isExactIn(Method outermost) {
        return exactCalls.isPresent() && exactCalls.get().contains(outermost);
    }

    public Term apply(Operation operation, NumberType type, List<Term> operands, int line) {
        return apply(operation, type, operands, line, coversExactRuns());
    }

    /** @param keepsRounding whether an operation on constants stays, unless it loses nothing */
    Term apply(Operation operation, NumberType type, List<Term> operands, int line, boolean keepsRounding) {
        // An operation that stays is enclosed for every JVM.
        if (Iterables.all(operands, Constant.class::isInstance)
                && !operation.isApproximate()
                && !(keepsRounding && mayRound(operation, type, operands))) {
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

    private static boolean mayRound(Operation operation, NumberType type, List<Term> operands) {
        List<Enclosure> values =
                operands.stream().map(each -> ((Constant) each).enclosure()).toList();
        if (type.isWhole() || operation.ulps() != 0.5 || !values.stream().allMatch(Enclosure::isFinite)) {
            return false;
        }
        Interval real =
                operation.realRange(values.stream().map(Enclosure::range).toList());
        return !real.isPoint() || real.lo() != fold(operation, type, operands).value();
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
