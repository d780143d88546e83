package dev.polyinv.frontend.interpret;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.LONG;

import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Interval;
import java.util.Map;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** The JVM's arithmetic and casts, on values. Operators go by their Java symbols. */
final class Numbers {
    /** The largest constant by which a long may be stepped and still be taken for a counter. */
    private static final long MAX_STRIDE = 1 << 20;

    private static final Map<String, Operation> OPERATIONS = Map.of(
            "+", Operation.ADD,
            "-", Operation.SUBTRACT,
            "*", Operation.MULTIPLY,
            "/", Operation.DIVIDE,
            "%", Operation.REMAINDER);

    private final Workspace workspace;
    private final Store store;
    private final NumberChecks checks;

    Numbers(Workspace workspace, Store store) {
        this.workspace = workspace;
        this.store = store;
        checks = new NumberChecks(workspace.hazards());
    }

    Value binary(Machine machine, String symbol, Value left, Value right) {
        Term a = machine.term(left);
        Term b = machine.term(right);
        if (symbol.startsWith("cmp")) {
            return new Ordering(a, b, symbol.equals("cmpl") ? -1 : 1);
        }
        if (symbol.equals("<<")) {
            checks.whole(machine, Operation.SHIFT_LEFT, a, machine.cast(b, a.type()));
        }
        Operation operation = OPERATIONS.get(symbol);
        return operation == null ? Bits.apply(machine, symbol, a, b) : apply(machine, operation, a, b);
    }

    Term apply(Machine machine, Operation operation, Term a, Term b) {
        if (!a.type().isWhole()) {
            Term result = machine.apply(operation, a.type(), a, b);
            checks.floating(machine, operation, result, a, b);
            return result;
        } else if (operation.divides() && isZero(machine, operation, b)) {
            throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
        } else if (a instanceof Constant x && b instanceof Constant y) {
            noticeWrap(machine, operation, x, y);
        } else if ((operation == Operation.ADD || operation == Operation.SUBTRACT)
                && a instanceof Term.State counter
                && isSmallStep(counter, b)
                && mayOverflow(machine, operation, a, b)) {
            workspace.notes().longCounters.add(counter);
            return machine.apply(saturated(operation), LONG, a, b);
        }
        checks.whole(machine, operation, a, b);
        return machine.apply(operation, a.type(), a, b);
    }

    /** A run that has come to a hazard which is ruled out need not be followed further. */
    private boolean isZero(Machine machine, Operation operation, Term divisor) {
        checks.divisor(machine, operation, divisor);
        if (divisor instanceof Constant
                || machine.isConcrete()
                || !workspace.hazards().counts(machine, Hazard.EXCEPTION)) {
            return machine.decide(Test.isZero(divisor));
        }
        return machine.path.outcome(Test.isZero(divisor)).orElse(false);
    }

    private boolean isSmallStep(Term.State counter, Term stride) {
        return counter.type() == LONG
                && !workspace.precision().largeLongs.has(counter.name())
                && stride instanceof Constant constant
                && Math.abs(constant.value()) <= MAX_STRIDE;
    }

    /** {@code Math.addExact} and its kin. A result that wraps is off by 2^32 or more, which doubles are good enough to see. */
    Term exact(Machine machine, Operation operation, Term a, Term b) {
        NumberType type = a.type();
        Term wrapped = machine.apply(operation, type, a, b);
        if (!mayOverflow(machine, operation, a, b)) {
            return wrapped;
        }
        Term estimate = machine.apply(operation, DOUBLE, machine.cast(a, DOUBLE), machine.cast(b, DOUBLE));
        Term gap = machine.apply(Operation.SUBTRACT, DOUBLE, estimate, machine.cast(wrapped, DOUBLE));
        if (!machine.decide(
                Comparison.LESS,
                machine.apply(Operation.ABS, DOUBLE, gap),
                Term.of(type.range().hi()))) {
            throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
        }
        return machine.apply(saturated(operation), type, a, b);
    }

    private static Operation saturated(Operation operation) {
        return switch (operation) {
            case ADD -> Operation.SATURATED_ADD;
            case SUBTRACT -> Operation.SATURATED_SUBTRACT;
            default -> Operation.SATURATED_MULTIPLY;
        };
    }

    private static boolean mayOverflow(Machine machine, Operation operation, Term a, Term b) {
        return WholeNumbers.mayOverflow(
                operation,
                a.type(),
                Stream.of(a, b)
                        .map(term -> machine.path.ranges().of(term).range())
                        .toList());
    }

    Value negate(Machine machine, Value value) {
        Term term = machine.term(value);
        if (term.type().isWhole()) {
            checks.whole(machine, Operation.NEGATE, term);
        }
        return machine.apply(Operation.NEGATE, term.type(), term);
    }

    Value cast(Machine machine, Value value, Type target) {
        Term term = machine.term(value);
        NumberType type = Path.numberType(target);
        Interval allowed = Path.rangeOf(target).range();
        if (type.isWhole()) {
            checks.cast(machine, term, target);
        } else if (term.type() == DOUBLE && type == NumberType.FLOAT) {
            checks.floating(machine, Operation.CONVERT, machine.cast(term, type), term);
        }
        if (term.type() != INT || type != INT || machine.lies(term, allowed)) {
            return machine.cast(term, type);
        } else if (term instanceof Constant) {
            machine.notice(Script.Hazard.WRAP);
        }
        Term least = Term.of((int) allowed.lo());
        Term shifted = machine.apply(Operation.SUBTRACT, INT, term, least);
        return machine.apply(
                Operation.ADD,
                INT,
                machine.apply(Operation.FLOOR_MOD, INT, shifted, Term.of((int) allowed.width() + 1)),
                least);
    }

    /** Tells a concrete run if a sum, a difference or a product of whole numbers doesn't fit its type. */
    private void noticeWrap(Machine machine, Operation operation, Constant a, Constant b) {
        if (machine.isConcrete()
                && !operation.divides()
                && WholeNumbers.apply(operation, a.type(), a.whole(), b.whole())
                        != WholeNumbers.apply(saturated(operation), a.type(), a.whole(), b.whole())
                && !workspace.program().isJdk(machine.top().code.method().owner())) {
            machine.notice(Script.Hazard.WRAP);
        }
    }
}
