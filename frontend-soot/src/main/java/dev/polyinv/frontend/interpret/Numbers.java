package dev.polyinv.frontend.interpret;

import static dev.polyinv.frontend.value.Scalars.isLong;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;

import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.LongConstant;
import dev.polyinv.frontend.value.Value.LongTerm;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    Numbers(Workspace workspace, Store store) {
        this.workspace = workspace;
        this.store = store;
    }

    Value binary(Machine machine, String symbol, Value left, Value right) {
        Optional<Value> size = symbol.equals("&")
                ? Bits.clearSign(machine, left, right).or(() -> Bits.clearSign(machine, right, left))
                : Optional.empty();
        if (size.isPresent()) {
            return size.get();
        } else if (symbol.startsWith("cmp")) {
            return compare(machine, symbol, left, right);
        } else if (isLong(left)) {
            return onLongs(machine, symbol, left, right);
        }
        Term a = machine.term(left);
        Term b = machine.term(right);
        Operation operation = OPERATIONS.get(symbol);
        if (operation == null) {
            return Bits.apply(machine, symbol, a, b);
        } else if (a.type() == INT && divides(symbol) && machine.decide(Test.isZero(b))) {
            throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
        } else if (a.type() == INT && a instanceof Constant x && b instanceof Constant y) {
            noticeWrap(machine, symbol, (long) x.value(), (long) y.value(), Integer.SIZE);
        }
        return machine.apply(operation, a.type(), a, b);
    }

    Value negate(Machine machine, Value value) {
        if (isLong(value)) {
            return onLongs(machine, "-", new LongConstant(0), value);
        }
        Term term = machine.term(value);
        return machine.apply(Operation.NEGATE, term.type(), term);
    }

    Value cast(Machine machine, Value value, Type target) {
        if (value instanceof LongConstant constant) {
            return switch (target.getSort()) {
                case Type.FLOAT -> new Constant(NumberType.FLOAT, (float) constant.value());
                case Type.DOUBLE -> Term.of((double) constant.value());
                default -> Term.of((int) constant.value());
            };
        }
        Term term = machine.term(value);
        NumberType type = Path.numberType(target);
        Enclosure allowed = Path.rangeOf(target);
        if (target.getSort() == Type.LONG) {
            return toLong(machine, term);
        } else if (isLong(value)
                && type != DOUBLE
                && !machine.lies(term, type == INT ? allowed.range() : Scalars.EXACT_LONGS)) {
            return unknown(
                    machine,
                    "(" + target.getClassName() + ")",
                    type,
                    type == INT ? allowed : Path.rangeOf(Type.LONG_TYPE));
        } else if (term.type() == INT && type == INT && !machine.lies(term, allowed.range())) {
            if (term instanceof Constant) {
                machine.notice(Script.Hazard.WRAP);
            }
            return truncate(machine, term, allowed.range());
        }
        return machine.apply(Operation.CONVERT, type, term);
    }

    /** Keeps the low bits of an int, as a cast to a narrower type with this range does. */
    private static Term truncate(Machine machine, Term term, Interval range) {
        Term least = Term.of((int) range.lo());
        Term shifted = machine.apply(Operation.SUBTRACT, INT, term, least);
        return machine.apply(
                Operation.ADD, INT, Bits.apply(machine, "&", shifted, Term.of((int) range.width())), least);
    }

    static Value toLong(Machine machine, Term term) {
        if (term instanceof Constant constant) {
            return new LongConstant((long) constant.value());
        }
        Term wide = machine.apply(Operation.CONVERT, DOUBLE, term);
        if (term.type() == INT) {
            return new LongTerm(wide);
        } else if (!machine.decide(
                Comparison.LESS_OR_EQUAL, machine.apply(Operation.ABS, DOUBLE, wide), Term.of(0x1p52))) {
            return new LongTerm(unknown(machine, "(long)", DOUBLE, Path.rangeOf(Type.LONG_TYPE)));
        }
        machine.path.ranges().narrow(wide, Path.between(-0x1p52, 0x1p52));
        boolean whole = wide instanceof Term.Op op
                && List.of(Operation.FLOOR, Operation.CEIL, Operation.RINT).contains(op.operation());
        Term cut = whole
                ? wide
                : machine.apply(
                        machine.decide(Comparison.LESS, wide, Term.of(0.0)) ? Operation.CEIL : Operation.FLOOR,
                        DOUBLE,
                        wide);
        return new LongTerm(positiveZero(machine, cut));
    }

    private Value compare(Machine machine, String symbol, Value left, Value right) {
        if (left instanceof LongConstant a && right instanceof LongConstant b) {
            return Term.of(Long.compare(a.value(), b.value()));
        }
        Term a = machine.term(left);
        Term b = machine.term(right);
        boolean exact = !isLong(left) || (machine.lies(a, Scalars.EXACT_LONGS) && machine.lies(b, Scalars.EXACT_LONGS));
        return new Ordering(a, b, symbol.equals("cmpl") ? -1 : 1, exact ? 0 : machine.path.nextInexactTest());
    }

    private Value onLongs(Machine machine, String symbol, Value left, Value right) {
        Term a = machine.term(left);
        Term b = machine.term(right);
        if (divides(symbol) && machine.decide(new Test(Comparison.EQUAL, b, Term.of(0.0)))) {
            throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
        } else if (left instanceof LongConstant x
                && b instanceof Constant count
                && (right instanceof LongConstant || machine.lies(b, Scalars.EXACT_LONGS))) {
            long y = right instanceof LongConstant constant ? constant.value() : (long) count.value();
            noticeWrap(machine, symbol, x.value(), y, Long.SIZE);
            return new LongConstant(Bits.fold(symbol, x.value(), y, Long.SIZE));
        }
        Operation operation = OPERATIONS.get(symbol);
        if (operation != null && operation != Operation.DIVIDE) {
            Term result = machine.apply(operation, DOUBLE, a, b);
            boolean additive = operation == Operation.ADD || operation == Operation.SUBTRACT;
            if (List.of(a, b, result).stream().allMatch(each -> machine.lies(each, Scalars.EXACT_LONGS))) {
                return new LongTerm(additive ? result : positiveZero(machine, result));
            } else if (additive
                    && a instanceof Term.State counter
                    && !workspace.precision().largeLongs.has(counter.name())
                    && right instanceof LongConstant stride
                    && Interval.symmetric(MAX_STRIDE).contains((double) stride.value())) {
                workspace.notes().longCounters.add(counter);
                return new LongTerm(result);
            }
        }
        return new LongTerm(unknown(machine, "long " + symbol, DOUBLE, Path.rangeOf(Type.LONG_TYPE)));
    }

    /** A long has no -0.0. */
    private static Term positiveZero(Machine machine, Term whole) {
        return machine.apply(Operation.ADD, DOUBLE, whole, Term.of(0.0));
    }

    private static boolean divides(String symbol) {
        return symbol.equals("/") || symbol.equals("%");
    }

    static Term unknown(Machine machine, String operator, NumberType type, Enclosure range) {
        machine.symbolicSteps++;
        return machine.path.unknown(
                "(result of " + operator + ")",
                type,
                range,
                Obstacle.WIDE_ARITHMETIC.at(machine.line(), "`" + operator + "`" + machine.where()));
    }

    /** Tells a concrete run if a sum, a difference or a product of whole numbers doesn't fit in so many bits. */
    private void noticeWrap(Machine machine, String symbol, long a, long b, int bits) {
        if (machine.isConcrete()
                && "+-*".contains(symbol)
                && !workspace.program().isJdk(machine.top().code.method().owner())) {
            BigInteger x = BigInteger.valueOf(a);
            BigInteger y = BigInteger.valueOf(b);
            if ((symbol.equals("*") ? x.multiply(y) : symbol.equals("+") ? x.add(y) : x.subtract(y)).bitLength()
                    >= bits) {
                machine.notice(Script.Hazard.WRAP);
            }
        }
    }
}
