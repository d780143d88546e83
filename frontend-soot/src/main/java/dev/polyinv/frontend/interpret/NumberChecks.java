package dev.polyinv.frontend.interpret;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.LONG;

import dev.polyinv.frontend.machine.Hazards;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Risk.Act;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Says, for each operation on numbers, which value must lie in which range if it is to come to no hazard. */
record NumberChecks(Hazards hazards) {
    /**
     * An operation on longs is estimated in doubles. Near 2^63, the two casts and the operation err by less than 2^12
     * together, so a result whose estimate is in this range is a long.
     */
    private static final Interval SURE_LONGS = Interval.symmetric(0x1p63 - 0x1p13);

    /** The doubles that a cast to a long only truncates. */
    private static final Interval CAST_TO_LONG = new Interval(-0x1p63, Math.nextDown(0x1p63));

    private static final Interval CAST_TO_INT = new Interval(Math.nextUp(-0x1p31 - 1), Math.nextDown(0x1p31));
    private static final Interval FROM_ONE = new Interval(1, Double.POSITIVE_INFINITY);
    private static final Interval POSITIVE = new Interval(Double.MIN_VALUE, Double.POSITIVE_INFINITY);

    /** The finite arguments for which a function is finite. */
    private static final Map<String, Interval> DOMAINS = Map.of(
            "sqrt",
            new Interval(0, Double.POSITIVE_INFINITY),
            "log",
            POSITIVE,
            "log10",
            POSITIVE,
            "asin",
            Interval.symmetric(1),
            "acos",
            Interval.symmetric(1));

    /** Functions that are finite for all finite arguments, or that compute nothing. */
    private static final Set<String> TOTAL = Set.of(
            "abs",
            "min",
            "max",
            "clamp",
            "signum",
            "copySign",
            "floor",
            "ceil",
            "rint",
            "sin",
            "cos",
            "tan",
            "atan",
            "atan2",
            "tanh",
            "cbrt",
            "ulp",
            "longBitsToDouble",
            "intBitsToFloat");

    /** Before a division of whole numbers. */
    void divisor(Machine machine, Operation operation, Term divisor) {
        if (hazards.counts(machine, Hazard.EXCEPTION)
                && machine.path.outcome(Test.isZero(divisor)).orElse(true)) {
            NumberType wide = divisor.type() == INT ? LONG : DOUBLE;
            hazards.require(
                    machine,
                    risk(machine, Hazard.EXCEPTION, act(operation), divisor),
                    machine.apply(Operation.ABS, wide, machine.cast(divisor, wide)),
                    FROM_ONE);
        }
    }

    /** An operation on whole numbers, with a divisor that isn't zero. */
    void whole(Machine machine, Operation operation, Term... operands) {
        NumberType type = operands[0].type();
        if (!hazards.counts(machine, Hazard.WRAP)
                || !WholeNumbers.mayOverflow(
                        operation,
                        type,
                        Stream.of(operands).map(each -> range(machine, each)).toList())) {
            return;
        }
        Risk risk = risk(machine, Hazard.WRAP, act(operation), operands[0]);
        if (operands[0] instanceof Constant a && operands[operands.length - 1] instanceof Constant b) {
            if (wraps(operation, a, b)) {
                hazards.fail(machine, risk);
            }
            return;
        }
        NumberType wide = type == INT ? LONG : DOUBLE;
        Term[] widened =
                Stream.of(operands).map(each -> machine.cast(each, wide)).toArray(Term[]::new);
        if (operation == Operation.SHIFT_LEFT) {
            Term scale = machine.apply(operation, type, Term.whole(type, 1), operands[1]);
            widened[1] = machine.apply(Operation.ABS, wide, machine.cast(scale, wide));
        }
        Operation exact = switch (operation) {
            case SHIFT_LEFT -> Operation.MULTIPLY;
            case FLOOR_DIVIDE -> Operation.DIVIDE;
            default -> operation;
        };
        Term value = machine.apply(exact, wide, widened);
        if (type == INT || machine.isConcrete() || !(operation == Operation.ADD || operation == Operation.SUBTRACT)) {
            hazards.require(machine, risk, value, type == INT ? INT.range() : SURE_LONGS);
        } else if (operation == Operation.SUBTRACT) {
            hazards.requireIf(machine, risk, signsDiffer(machine, operands[0], operands[1]), value, SURE_LONGS);
        } else if (!hasRoom(machine, operands[0], operands[1]) && !hasRoom(machine, operands[1], operands[0])) {
            hazards.require(machine, risk, value, SURE_LONGS);
        }
    }

    /** The difference of two longs that aren't negative, such as two times, is a long. An estimate can't show that. */
    private static List<Test> signsDiffer(Machine machine, Term a, Term b) {
        Term other = range(machine, a).lo() >= 0 ? b : a;
        return range(machine, a).lo() >= 0 || range(machine, b).lo() >= 0
                ? List.of(new Test(Comparison.LESS, other, Term.of(0L)))
                : List.of();
    }

    /** Whether the code has tested that {@code a <= Long.MAX_VALUE - b}, of a long b that isn't negative. */
    private static boolean hasRoom(Machine machine, Term a, Term b) {
        return range(machine, b).lo() >= 0
                && machine.path
                        .outcome(new Test(
                                Comparison.LESS_OR_EQUAL,
                                a,
                                machine.apply(Operation.SUBTRACT, LONG, Term.of(Long.MAX_VALUE), b)))
                        .orElse(false);
    }

    private static boolean wraps(Operation operation, Constant a, Constant b) {
        NumberType type = a.type();
        long result = WholeNumbers.apply(operation, type, a.whole(), b.whole());
        return switch (operation) {
            case ADD -> result != WholeNumbers.apply(Operation.SATURATED_ADD, type, a.whole(), b.whole());
            case SUBTRACT -> result != WholeNumbers.apply(Operation.SATURATED_SUBTRACT, type, a.whole(), b.whole());
            case MULTIPLY ->
                type == INT
                        ? result != a.whole() * b.whole()
                        : Math.multiplyHigh(a.whole(), b.whole()) != result >> (Long.SIZE - 1);
            case SHIFT_LEFT -> WholeNumbers.apply(Operation.SHIFT_RIGHT, type, result, b.whole()) != a.whole();
            case NEGATE, ABS -> a.whole() < 0 && result < 0;
            case DIVIDE, FLOOR_DIVIDE -> a.whole() < 0 && b.whole() < 0 && result < 0;
            default -> false;
        };
    }

    /** A cast to a whole type. */
    void cast(Machine machine, Term value, Type target) {
        NumberType type = Path.numberType(target);
        if (hazards.counts(machine, Hazard.WRAP)
                && !(value.type().isWhole()
                        && (type == LONG || (value.type() == INT && target.getSort() == Type.INT)))) {
            hazards.require(
                    machine,
                    hazards.risk(machine, Hazard.WRAP, Act.CAST, typeOf(value), target),
                    value,
                    value.type().isWhole() ? Path.rangeOf(target).range() : type == INT ? CAST_TO_INT : CAST_TO_LONG);
        }
    }

    /** An operator or a cast that has given a floating-point number. */
    void floating(Machine machine, Operation operation, Term result, Term... operands) {
        if (hazards.counts(machine, Hazard.NONFINITE)) {
            finite(machine, act(operation), List.of(operands), result);
        }
    }

    /** A function of the JDK that has given a floating-point number. */
    void function(Machine machine, String name, List<Term> arguments, Term result) {
        if (!hazards.counts(machine, Hazard.NONFINITE) || TOTAL.contains(name)) {
            return;
        }
        Interval domain = DOMAINS.get(name);
        if (domain == null) {
            finite(machine, Act.FUNCTION, arguments, result);
        } else {
            if (!domain.contains(range(machine, arguments.get(0)))) {
                hazards.requireOfFinite(
                        machine,
                        risk(machine, Hazard.NONFINITE, Act.FUNCTION, result),
                        arguments,
                        arguments.get(0),
                        domain);
            }
            hazards.noteResult(machine, arguments, result);
        }
    }

    private void finite(Machine machine, Act act, List<Term> operands, Term result) {
        if (machine.path.ranges().of(result).isFinite() || operands.contains(result)) {
            return;
        } else if (machine.isConcrete() || !staysFinite(machine, operands, result)) {
            hazards.requireOfFinite(
                    machine,
                    hazards.risk(machine, Hazard.NONFINITE, act, typeOf(operands.get(0)), typeOf(result)),
                    operands,
                    result,
                    Interval.ENTIRE);
        }
        hazards.noteResult(machine, operands, result);
    }

    /** Whether all finite operands give a finite result, as they do in a product with a gain of at most 1. */
    private static boolean staysFinite(Machine machine, List<Term> operands, Term result) {
        return result instanceof Term.Op op
                && op.operands().equals(operands)
                && Rounding.enclose(
                                op.operation(),
                                op.type(),
                                operands.stream()
                                        .map(each -> finitePart(machine, each))
                                        .toList(),
                                Arithmetic.JVM)
                        .isFinite();
    }

    private static Enclosure finitePart(Machine machine, Term term) {
        Interval finite = Interval.symmetric(term.type().floor(Double.MAX_VALUE));
        return new Enclosure(range(machine, term).intersect(finite).orElse(finite), false);
    }

    private static Interval range(Machine machine, Term term) {
        return machine.path.ranges().of(term).range();
    }

    private Risk risk(Machine machine, Hazard hazard, Act act, Term operand) {
        return hazards.risk(machine, hazard, act, typeOf(operand), typeOf(operand));
    }

    private static Act act(Operation operation) {
        return switch (operation) {
            case ADD -> Act.ADD;
            case SUBTRACT -> Act.SUBTRACT;
            case MULTIPLY -> Act.MULTIPLY;
            case DIVIDE, FLOOR_DIVIDE -> Act.DIVIDE;
            case REMAINDER, FLOOR_MOD -> Act.REMAINDER;
            case SHIFT_LEFT -> Act.SHIFT;
            case NEGATE, ABS -> Act.NEGATE;
            default -> Act.CAST;
        };
    }

    private static Type typeOf(Term term) {
        return switch (term.type()) {
            case DOUBLE -> Type.DOUBLE_TYPE;
            case FLOAT -> Type.FLOAT_TYPE;
            case INT -> Type.INT_TYPE;
            case LONG -> Type.LONG_TYPE;
        };
    }
}
