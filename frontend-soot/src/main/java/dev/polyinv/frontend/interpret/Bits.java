package dev.polyinv.frontend.interpret;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;

import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.Optional;
import org.objectweb.asm.Type;

/** Shifts and bitwise operators on ints, written as arithmetic wherever that is exact. */
final class Bits {
    private static final Interval BOOLEANS = new Interval(0, 1);
    private static final Interval NATURALS = new Interval(0, Integer.MAX_VALUE);

    private Bits() {}

    static Term apply(Machine machine, String symbol, Term a, Term b) {
        if (a instanceof Constant x && b instanceof Constant y) {
            return Term.of((int) fold(symbol, (long) x.value(), (long) y.value(), Integer.SIZE));
        } else if (symbol.length() == 1 && a instanceof Constant) {
            return apply(machine, symbol, b, a);
        } else if (symbol.length() == 1 && machine.lies(a, BOOLEANS) && machine.lies(b, BOOLEANS)) {
            return switch (symbol) {
                case "&" -> machine.apply(Operation.MIN, INT, a, b);
                case "|" -> machine.apply(Operation.MAX, INT, a, b);
                default -> machine.apply(Operation.ABS, INT, machine.apply(Operation.SUBTRACT, INT, a, b));
            };
        } else if (b instanceof Constant constant) {
            return withConstant(machine, symbol, a, (int) constant.value());
        }
        return unknown(machine, symbol, a, b);
    }

    /** The result of {@code & | ^} has no more bits than its operands, and a sign only if one of them may. */
    private static Term unknown(Machine machine, String symbol, Term a, Term b) {
        Interval both = machine.path
                .ranges()
                .of(a)
                .range()
                .hull(machine.path.ranges().of(b).range());
        long bits = (long) Math.max(both.hi(), -both.lo() - 1);
        double largest = bits == 0 ? 0 : 2.0 * Long.highestOneBit(bits) - 1;
        Enclosure range =
                symbol.length() == 1 ? Path.between(both.lo() < 0 ? -largest - 1 : 0, largest) : Enclosure.any(INT);
        return Numbers.unknown(machine, symbol, INT, range);
    }

    /** The bits of a double or a float. They aren't modelled, but libraries take an absolute value through them. */
    static Value of(Machine machine, Term number) {
        boolean wide = number.type() == DOUBLE;
        Term bits = Numbers.unknown(
                machine, "taking bits", wide ? DOUBLE : INT, Path.rangeOf(wide ? Type.LONG_TYPE : Type.INT_TYPE));
        machine.path.noteBits(bits, number);
        return wide ? new Value.LongTerm(bits) : bits;
    }

    /** The result of {@code bits & mask}, if that clears the sign of a known number. */
    static Optional<Value> clearSign(Machine machine, Value bits, Value mask) {
        return machine.path
                .numberOf(bits)
                .filter(number ->
                        mask.equals(new Value.LongConstant(Long.MAX_VALUE)) || mask.equals(Term.of(Integer.MAX_VALUE)))
                .map(number -> of(machine, machine.apply(Operation.ABS, number.type(), number)));
    }

    /** The operator on integers of this many bits, held in longs. An int's result is still to be cut to 32 bits. */
    static long fold(String symbol, long a, long b, int bits) {
        int distance = (int) (b & (bits - 1));
        return switch (symbol) {
            case "+" -> a + b;
            case "-" -> a - b;
            case "*" -> a * b;
            case "/" -> a / b;
            case "%" -> a % b;
            case "&" -> a & b;
            case "|" -> a | b;
            case "^" -> a ^ b;
            case "<<" -> a << distance;
            case ">>" -> a >> distance;
            default -> (a & (-1L >>> (Long.SIZE - bits))) >>> distance;
        };
    }

    private static Term withConstant(Machine machine, String symbol, Term a, int b) {
        boolean natural = machine.lies(a, NATURALS);
        if (symbol.equals("<<")) {
            return machine.apply(Operation.MULTIPLY, INT, a, Term.of(1 << b));
        } else if (symbol.equals(">>") || (symbol.equals(">>>") && natural)) {
            return floorDivide(machine, a, b & (Integer.SIZE - 1));
        } else if (symbol.equals("^") && b == -1) {
            return machine.apply(Operation.SUBTRACT, INT, Term.of(-1), a);
        } else if (!symbol.equals("&") || b < 0) {
            return unknown(machine, symbol, a, Term.of(b));
        } else if (Integer.bitCount(b + 1) != 1 || b == Integer.MAX_VALUE) {
            return Numbers.unknown(machine, symbol, INT, Path.between(0, b));
        } else if (natural) {
            return machine.apply(Operation.REMAINDER, INT, a, Term.of(b + 1));
        }
        Term high =
                machine.apply(Operation.MULTIPLY, INT, floorDivide(machine, a, Integer.bitCount(b)), Term.of(b + 1));
        Term low = machine.apply(Operation.SUBTRACT, INT, a, high);
        machine.path.ranges().narrow(low, Path.between(0, b));
        return low;
    }

    private static Term floorDivide(Machine machine, Term a, int bits) {
        Term scaled = machine.apply(
                Operation.MULTIPLY,
                DOUBLE,
                machine.apply(Operation.CONVERT, DOUBLE, a),
                Term.of(Math.scalb(1.0, -bits)));
        return machine.apply(Operation.CONVERT, INT, machine.apply(Operation.FLOOR, DOUBLE, scaled));
    }
}
