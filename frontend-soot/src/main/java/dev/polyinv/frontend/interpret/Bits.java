package dev.polyinv.frontend.interpret;

import com.google.common.math.LongMath;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.Optional;

/** Shifts and bitwise operators, written as arithmetic wherever that is exact. */
final class Bits {
    private static final Interval BOOLEANS = new Interval(0, 1);

    private Bits() {}

    static Term apply(Machine machine, String symbol, Term a, Term b) {
        NumberType type = a.type();
        Operation operation = switch (symbol) {
            case "&" -> Operation.AND;
            case "|" -> Operation.OR;
            case "^" -> Operation.XOR;
            case "<<" -> Operation.SHIFT_LEFT;
            case ">>" -> Operation.SHIFT_RIGHT;
            default -> Operation.UNSIGNED_SHIFT_RIGHT;
        };
        if (a instanceof Constant && b instanceof Constant) {
            return machine.apply(operation, type, a, machine.cast(b, type));
        } else if (symbol.length() > 1) {
            return shift(machine, operation, a, machine.cast(b, type));
        } else if (a instanceof Constant) {
            return apply(machine, symbol, b, a);
        } else if (machine.lies(a, BOOLEANS) && machine.lies(b, BOOLEANS)) {
            return switch (operation) {
                case AND -> machine.apply(Operation.MIN, type, a, b);
                case OR -> machine.apply(Operation.MAX, type, a, b);
                default -> machine.apply(Operation.ABS, type, machine.apply(Operation.SUBTRACT, type, a, b));
            };
        } else if (operation == Operation.XOR && b.equals(Term.whole(type, -1))) {
            return machine.apply(Operation.SUBTRACT, type, b, a);
        }
        return operation == Operation.AND && b instanceof Constant mask
                ? mask(machine, a, mask)
                : machine.apply(operation, type, a, b);
    }

    private static Term shift(Machine machine, Operation operation, Term a, Term distance) {
        NumberType type = a.type();
        Term scale = machine.apply(Operation.SHIFT_LEFT, type, Term.whole(type, 1), distance);
        if (operation == Operation.SHIFT_LEFT) {
            return machine.apply(Operation.MULTIPLY, type, a, scale);
        }
        boolean keepsSign = operation == Operation.SHIFT_RIGHT
                || machine.path.ranges().of(a).range().lo() >= 0;
        return keepsSign && scale instanceof Constant divisor && divisor.whole() > 0
                ? machine.apply(Operation.FLOOR_DIVIDE, type, a, scale)
                : machine.apply(keepsSign ? Operation.SHIFT_RIGHT : operation, type, a, distance);
    }

    /** Low bits are a remainder, and high bits are what is left. */
    private static Term mask(Machine machine, Term a, Constant mask) {
        NumberType type = a.type();
        Constant low = Term.whole(type, mask.whole() + 1);
        Constant high = Term.whole(type, -mask.whole());
        Optional<Term> number = machine.path.numberOf(a);
        if (number.isPresent() && mask.whole() > 0 && low.whole() < 0) {
            return of(machine, machine.apply(Operation.ABS, number.get().type(), number.get()));
        } else if (LongMath.isPowerOfTwo(low.whole())) {
            return machine.apply(Operation.FLOOR_MOD, type, a, low);
        } else if (LongMath.isPowerOfTwo(high.whole())) {
            return machine.apply(Operation.MULTIPLY, type, machine.apply(Operation.FLOOR_DIVIDE, type, a, high), high);
        }
        return machine.apply(Operation.AND, type, a, mask);
    }

    /** The bits of a double or a float. Only the way back is modelled, and an absolute value by a mask. */
    static Term of(Machine machine, Term number) {
        machine.symbolicSteps++;
        return machine.path.bitsOf(
                number,
                Obstacle.BIT_PATTERN.at(machine.line(), "the bit pattern of a " + number.type() + machine.where()));
    }

    /** Whether two whole numbers are equal. Patterns differ if their numbers do. */
    static boolean areEqual(Machine machine, Term a, Term b) {
        Optional<Term> x = machine.path.numberOf(a);
        Optional<Term> y = machine.path.numberOf(b);
        if (a.equals(b) || x.isEmpty() || y.isEmpty()) {
            return machine.decide(Comparison.EQUAL, a, b);
        }
        return !machine.decide(Comparison.LESS, x.get(), y.get())
                && !machine.decide(Comparison.LESS, y.get(), x.get())
                && machine.decide(Comparison.EQUAL, a, b);
    }
}
