package dev.polyinv.frontend.interpret;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Memory;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A {@code Duration} that the code makes is one long, its nanoseconds. The ends of that type, some 292 years, stand for
 * all that lies beyond them, and what is computed from those is unknown.
 */
record Durations(Store store, NumberChecks checks) {
    static final String TYPE = "java/time/Duration";

    private static final Hidden NANOS = new Hidden(" in nanoseconds");
    private static final String UNKNOWN = "(duration)";
    private static final long SECOND = 1_000_000_000L;
    private static final Term ZERO = Term.of(0L);
    private static final Pattern WITH_UNIT =
            Pattern.compile("(of|to|plus|minus)(Nanos|Millis|Seconds|Minutes|Hours|Days)");
    private static final ImmutableMap<String, Long> UNITS = ImmutableMap.of(
            "Nanos",
            1L,
            "Millis",
            1_000_000L,
            "Seconds",
            SECOND,
            "Minutes",
            60 * SECOND,
            "Hours",
            3600 * SECOND,
            "Days",
            86_400 * SECOND);

    /** Completes the call, unless it is given a duration from elsewhere, or has no model. */
    boolean apply(Machine machine, Call call) {
        String name = call.reference().name();
        List<Value> arguments = call.arguments();
        if (name.equals("<init>")) {
            // Only the class's initialiser gets here, to make ZERO.
            boolean isZero = call.declaredArguments().equals(List.of(ZERO, Term.of(0)));
            if (isZero) {
                machine.heap.set((Ref) arguments.get(0), NANOS, ZERO);
                machine.complete(Optional.empty());
            }
            return isZero;
        } else if (!arguments.stream()
                .allMatch(each -> each instanceof Term
                        || (each instanceof Ref duration
                                && machine.heap.get(duration, NANOS).isPresent()))) {
            return false;
        }
        Term[] x = arguments.stream()
                .map(each -> machine.term(
                        each instanceof Ref ? store.memory().read(machine, each, NANOS, Type.LONG_TYPE) : each))
                .toArray(Term[]::new);
        Term result = compute(machine, name, x);
        if (result != null) {
            machine.complete(Optional.of(
                    call.reference().returnType().getSort() == Type.OBJECT ? make(machine, result) : result));
        }
        return result != null;
    }

    private @Nullable Term compute(Machine machine, String name, Term[] x) {
        Matcher parts = WITH_UNIT.matcher(name);
        if (parts.matches()) {
            long unit = UNITS.getOrDefault(parts.group(2), 1L);
            return switch (parts.group(1)) {
                case "of" -> scale(machine, x[0], unit);
                case "to" -> count(machine, x[0], unit);
                default -> compute(machine, parts.group(1), new Term[] {x[0], scale(machine, x[1], unit)});
            };
        }
        return switch (name) {
            case "plus" -> combine(machine, Operation.SATURATED_ADD, x[0], x[1]);
            case "minus" -> combine(machine, Operation.SATURATED_SUBTRACT, x[0], x[1]);
            case "negated" -> combine(machine, Operation.SATURATED_SUBTRACT, ZERO, x[0]);
            case "abs" -> machine.decide(Comparison.LESS, x[0], ZERO) ? compute(machine, "negated", x) : x[0];
            case "multipliedBy" -> combine(machine, Operation.SATURATED_MULTIPLY, x[0], x[1]);
            case "dividedBy" -> {
                checks.divisor(machine, Operation.DIVIDE, x[1]);
                if (machine.decide(Test.isZero(x[1]))) {
                    throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
                }
                yield combine(machine, Operation.DIVIDE, x[0], x[1]);
            }
            case "getSeconds" -> count(machine, x[0], SECOND);
            case "isZero" -> flag(machine.decide(Test.isZero(x[0])));
            case "isNegative" -> flag(machine.decide(Comparison.LESS, x[0], ZERO));
            case "isPositive" -> flag(machine.decide(Comparison.LESS, ZERO, x[0]));
            case "compareTo" -> compare(machine, x[0], x[1]);
            default -> null;
        };
    }

    /** The seconds of a duration are a long, so only larger units can overflow. */
    private Term scale(Machine machine, Term count, long unit) {
        Term nanos =
                unit == 1 ? count : machine.apply(Operation.SATURATED_MULTIPLY, NumberType.LONG, count, Term.of(unit));
        if (unit > SECOND && isBeyond(machine, nanos)) {
            riskOverflow(machine);
        }
        return nanos;
    }

    /** Whole seconds are rounded down, and each other unit towards zero: from the seconds, if it is larger. */
    private Term count(Machine machine, Term nanos, long unit) {
        if (isUnknown(nanos)) {
            riskOverflow(machine);
            return unknown(machine, NumberType.LONG, Enclosure.any(NumberType.LONG));
        } else if (isBeyond(machine, nanos)) {
            boolean isNegative = machine.decide(Comparison.LESS, nanos, ZERO);
            long count = Long.MAX_VALUE / unit;
            double least = Math.nextDown((double) count);
            Interval all = Enclosure.any(NumberType.LONG).range();
            riskOverflow(machine);
            return unknown(
                    machine,
                    NumberType.LONG,
                    isNegative
                            ? Path.between(all.lo(), -Math.floor(least))
                            : Path.between(Math.floor(least), all.hi()));
        } else if (unit < SECOND) {
            return machine.apply(Operation.DIVIDE, NumberType.LONG, nanos, Term.of(unit));
        }
        Term seconds = machine.apply(Operation.FLOOR_DIVIDE, NumberType.LONG, nanos, Term.of(SECOND));
        return machine.apply(Operation.DIVIDE, NumberType.LONG, seconds, Term.of(unit / SECOND));
    }

    private Term combine(Machine machine, Operation operation, Term a, Term b) {
        if (isUnknown(a) || isUnknown(b) || isBeyond(machine, a) || isBeyond(machine, b)) {
            riskOverflow(machine);
            return unknown(machine, NumberType.LONG, Enclosure.any(NumberType.LONG));
        }
        Term result = machine.apply(operation, NumberType.LONG, a, b);
        if (operation == Operation.SATURATED_MULTIPLY && isBeyond(machine, result)) {
            riskOverflow(machine);
        }
        return result;
    }

    /** Only the sign of the result is specified. */
    private static Term compare(Machine machine, Term a, Term b) {
        if (machine.decide(Comparison.LESS, a, b)) {
            return unknown(machine, NumberType.INT, Path.between(-SECOND, -1));
        } else if (machine.decide(Comparison.LESS, b, a)) {
            return unknown(machine, NumberType.INT, Path.between(1, SECOND));
        }
        return isBeyond(machine, a) ? unknown(machine, NumberType.INT, Path.between(-SECOND, SECOND)) : Term.of(0);
    }

    /** What has once gone beyond is not tested again, which would triple the paths at each operation. */
    private static boolean isUnknown(Term nanos) {
        return nanos instanceof Term.Input input && input.name().startsWith(UNKNOWN);
    }

    private static boolean isBeyond(Machine machine, Term nanos) {
        return !machine.decide(Comparison.LESS, nanos, Term.of(Long.MAX_VALUE))
                || !machine.decide(Comparison.LESS, Term.of(Long.MIN_VALUE), nanos);
    }

    /** A concrete run can't tell whether the JDK throws here, so it shows nothing. */
    private void riskOverflow(Machine machine) {
        if (machine.isConcrete()) {
            throw new Environment.Impossible();
        }
        store.exceptions().risk(machine, Exceptions.ARITHMETIC, "a duration overflows");
    }

    private static Term unknown(Machine machine, NumberType type, Enclosure range) {
        machine.symbolicSteps++;
        return machine.path.input(UNKNOWN, type, Source.UNMODELLED, range, machine.line());
    }

    private static Term flag(boolean holds) {
        return Term.of(holds ? 1 : 0);
    }

    private static Ref make(Machine machine, Term nanos) {
        Ref duration = Memory.allocate(machine, new Header(TYPE, machine.top().site()));
        machine.heap.set(duration, NANOS, nanos);
        return duration;
    }
}
