package dev.polyinv.frontend.interpret;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.LONG;

import com.google.common.base.CaseFormat;
import com.google.common.base.Enums;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The numeric functions of the JDK. On constants they are simply called, and on terms they are the model's operations. */
final class MathModels {
    private static final Map<String, Class<?>> PURE_CLASSES = Map.of(
            "java/lang/Math", Math.class,
            "java/lang/StrictMath", StrictMath.class,
            "java/lang/Double", Double.class,
            "java/lang/Float", Float.class,
            "java/lang/Integer", Integer.class,
            "java/lang/Long", Long.class);

    /** {@link Math} lets each JVM round these in its own way. */
    private static final Set<String> INEXACT = Set.of(
            "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "expm1", "log",
            "log10", "log1p", "pow", "cbrt", "hypot");

    private static final Pattern DIVISIONS =
            Pattern.compile("(floor|ceil)(Div|Mod)(Exact)?|divideExact|(divide|remainder)Unsigned");

    private final Workspace workspace;
    private final Store store;
    private final Numbers numbers;
    private final NumberChecks checks;

    MathModels(Workspace workspace, Store store) {
        this.store = store;
        this.workspace = workspace;
        numbers = new Numbers(workspace, store);
        checks = new NumberChecks(workspace.hazards());
    }

    Optional<Value> apply(Machine machine, Reference method, List<Value> arguments, boolean hasReceiver) {
        Class<?> owner = PURE_CLASSES.get(method.owner());
        if (owner == null || hasReceiver || !method.descriptor().matches("\\([DFIJ]+\\)[DFIJZ]")) {
            return Optional.empty();
        }
        List<Term> known = arguments.stream().map(machine::term).toList();
        if (workspace.hazards().isAsked()) {
            checkArguments(machine, method, known);
        }
        Optional<Value> result = compute(machine, owner, method, known);
        if (result.orElse(null) instanceof Term number && !number.type().isWhole()) {
            checks.function(machine, method.name(), known, number);
        }
        return result;
    }

    /** The functions that may wrap around, or divide by zero. One of constants is called, and so passes no other check. */
    private void checkArguments(Machine machine, Reference method, List<Term> x) {
        Term first = x.get(0);
        String name = method.name();
        if (name.equals("abs") && first.type().isWhole()) {
            checks.whole(machine, Operation.ABS, first);
        } else if (name.equals("round")) {
            checks.cast(machine, first, method.returnType());
        } else if (DIVISIONS.matcher(name).matches()) {
            boolean isQuotient = name.contains("Div") || name.startsWith("div");
            checks.divisor(machine, isQuotient ? Operation.DIVIDE : Operation.REMAINDER, x.get(1));
            if (name.endsWith("Div") && x.get(1) instanceof Constant) {
                checks.whole(machine, Operation.DIVIDE, first, machine.cast(x.get(1), first.type()));
            }
        }
    }

    private Optional<Value> compute(Machine machine, Class<?> owner, Reference method, List<Term> known) {
        boolean mayRound = !known.get(0).type().isWhole()
                && !Path.numberType(method.returnType()).isWhole();
        if (known.stream().allMatch(Constant.class::isInstance) && !(mayRound && machine.keepsRounding())) {
            Optional<Value> result = evaluate(machine, owner, method, known);
            if (result.isPresent()) {
                return result;
            }
        }
        Term[] x = known.toArray(Term[]::new);
        return Optional.ofNullable(
                method.owner().endsWith("Math") ? ofMath(machine, method, x) : ofBox(machine, method, x));
    }

    /** Empty if the running JDK is too old to have the method. */
    private Optional<Value> evaluate(Machine machine, Class<?> owner, Reference method, List<Term> arguments) {
        Class<?>[] types =
                MethodType.fromMethodDescriptorString(method.descriptor(), null).parameterArray();
        try {
            Object result = owner.getMethod(method.name(), types)
                    .invoke(
                            null,
                            arguments.stream().map(term -> box((Constant) term)).toArray());
            if (owner == Math.class && INEXACT.contains(method.name())) {
                workspace.notes().evaluated.add(method.toString());
            }
            return Optional.of(Scalars.constant(result));
        } catch (InvocationTargetException e) {
            throw store.exceptions()
                    .raise(
                            machine,
                            Type.getInternalName(
                                    e.getCause() == null
                                            ? e.getClass()
                                            : e.getCause().getClass()));
        } catch (ReflectiveOperationException e) {
            return Optional.empty();
        }
    }

    private static Object box(Constant constant) {
        return switch (constant.type()) {
            case DOUBLE -> (Object) constant.value();
            case FLOAT -> (Object) (float) constant.value();
            case INT -> (Object) (int) constant.whole();
            case LONG -> (Object) constant.whole();
        };
    }

    /** The static methods of {@link Double}, {@link Long} and their kin. */
    private static @Nullable Term ofBox(Machine machine, Reference method, Term[] x) {
        NumberType type = x[0].type();
        return switch (method.name()) {
            case "doubleToRawLongBits", "floatToRawIntBits", "doubleToLongBits", "floatToIntBits" ->
                Bits.of(machine, x[0]);
            case "longBitsToDouble", "intBitsToFloat" ->
                machine.path.numberOf(x[0]).orElse(null);
            case "signum" -> machine.cast(machine.apply(Operation.SIGNUM, type, x[0]), INT);
            case "toUnsignedLong" ->
                machine.apply(Operation.FLOOR_MOD, LONG, machine.cast(x[0], LONG), Term.of(1L << 32));
            case "compare" -> type.isWhole() ? machine.term(new Ordering(x[0], x[1], 1)) : compare(machine, method, x);
            case "bitCount", "numberOfLeadingZeros", "numberOfTrailingZeros" -> within(machine, method, 0, type.bits());
            default -> null;
        };
    }

    /** It differs from {@code <} only on NaN and on the two zeros. */
    private static Term compare(Machine machine, Reference method, Term[] x) {
        if (machine.decide(Comparison.LESS, x[0], x[1])) {
            return Term.of(-1);
        } else if (machine.decide(Comparison.LESS, x[1], x[0])) {
            return Term.of(1);
        }
        return machine.decide(Comparison.EQUAL, x[0], x[1]) && !machine.decide(Test.isZero(x[0]))
                ? Term.of(0)
                : within(machine, method, -1, 1);
    }

    private @Nullable Term ofMath(Machine machine, Reference method, Term[] x) {
        NumberType type = x[0].type();
        NumberType result = Path.numberType(method.returnType());
        Term one = new Constant(type, 1);
        Term zero = new Constant(type, 0);
        return switch (method.name()) {
            case "clamp" ->
                machine.cast(clamp(machine, x[0], machine.cast(x[1], type), machine.cast(x[2], type)), result);
            case "copySign" -> copySign(machine, x[0], x[1]);
            case "round" -> machine.cast(round(machine, x[0]), result);
            case "IEEEremainder" -> machine.apply(Operation.IEEE_REMAINDER, type, x);
            case "scalb" ->
                machine.cast(
                        machine.apply(Operation.SCALB, DOUBLE, machine.cast(x[0], DOUBLE), machine.cast(x[1], DOUBLE)),
                        type);
            case "nextDown" -> nextDown(machine, x[0]);
            case "nextAfter" -> nextAfter(machine, x[0], x[1]);
            case "getExponent" -> within(machine, method, Double.MIN_EXPONENT - 1, Double.MAX_EXPONENT + 1);
            case "floorDiv" -> numbers.apply(machine, Operation.FLOOR_DIVIDE, x[0], machine.cast(x[1], type));
            case "floorMod" ->
                machine.cast(numbers.apply(machine, Operation.FLOOR_MOD, x[0], machine.cast(x[1], type)), result);
            case "multiplyFull" ->
                machine.apply(Operation.MULTIPLY, LONG, machine.cast(x[0], LONG), machine.cast(x[1], LONG));
            case "addExact" -> numbers.exact(machine, Operation.ADD, x[0], x[1]);
            case "subtractExact" -> numbers.exact(machine, Operation.SUBTRACT, x[0], x[1]);
            case "multiplyExact" -> numbers.exact(machine, Operation.MULTIPLY, x[0], machine.cast(x[1], type));
            case "incrementExact" -> numbers.exact(machine, Operation.ADD, x[0], one);
            case "decrementExact" -> numbers.exact(machine, Operation.SUBTRACT, x[0], one);
            case "negateExact" -> numbers.exact(machine, Operation.SUBTRACT, zero, x[0]);
            case "absExact" ->
                machine.decide(Comparison.LESS, x[0], zero)
                        ? numbers.exact(machine, Operation.SUBTRACT, zero, x[0])
                        : x[0];
            case "toIntExact" -> toIntExact(machine, x[0]);
            default ->
                Enums.getIfPresent(
                                Operation.class, CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_UNDERSCORE, method.name()))
                        .toJavaUtil()
                        .map(operation -> machine.apply(operation, type, x))
                        .orElse(null);
        };
    }

    private Term toIntExact(Machine machine, Term wide) {
        if (machine.decide(Comparison.LESS, wide, Term.of((long) Integer.MIN_VALUE))
                || machine.decide(Comparison.LESS, Term.of((long) Integer.MAX_VALUE), wide)) {
            throw store.exceptions().raise(machine, Exceptions.ARITHMETIC);
        }
        return machine.cast(wide, INT);
    }

    private Term clamp(Machine machine, Term value, Term min, Term max) {
        if (!machine.decide(Comparison.LESS_OR_EQUAL, min, max)) {
            throw store.exceptions().raise(machine, "java/lang/IllegalArgumentException");
        }
        return machine.apply(Operation.MIN, value.type(), max, machine.apply(Operation.MAX, value.type(), value, min));
    }

    /** Comparisons can't see the sign of a zero or of NaN. */
    private static Term copySign(Machine machine, Term magnitude, Term sign) {
        Term zero = new Constant(sign.type(), 0);
        boolean negative = machine.decide(Comparison.LESS, sign, zero)
                || (!machine.decide(Comparison.LESS, zero, sign) && machine.guess("the sign bit is set"));
        Term size = machine.apply(Operation.ABS, magnitude.type(), magnitude);
        return negative ? machine.apply(Operation.NEGATE, size.type(), size) : size;
    }

    /** Adding a half first would round 0.49999999999999994 up. */
    private static Term round(Machine machine, Term value) {
        Term wide = machine.cast(value, DOUBLE);
        Term floor = machine.apply(Operation.FLOOR, DOUBLE, wide);
        boolean up = machine.decide(
                Comparison.LESS_OR_EQUAL, Term.of(0.5), machine.apply(Operation.SUBTRACT, DOUBLE, wide, floor));
        return up ? machine.apply(Operation.CEIL, DOUBLE, wide) : floor;
    }

    private static Term nextDown(Machine machine, Term value) {
        NumberType type = value.type();
        return machine.apply(
                Operation.NEGATE,
                type,
                machine.apply(Operation.NEXT_UP, type, machine.apply(Operation.NEGATE, type, value)));
    }

    private static Term nextAfter(Machine machine, Term start, Term direction) {
        Term wide = machine.cast(start, DOUBLE);
        if (machine.decide(Comparison.LESS, wide, direction)) {
            return machine.apply(Operation.NEXT_UP, start.type(), start);
        } else if (machine.decide(Comparison.LESS, direction, wide)) {
            return nextDown(machine, start);
        }
        return machine.decide(Comparison.EQUAL, wide, direction)
                ? machine.cast(direction, start.type())
                : new Constant(start.type(), Double.NaN);
    }

    /** An int of which only the range is known. */
    private static Term within(Machine machine, Reference method, int least, int greatest) {
        Reason reason = Obstacle.JDK_RESULT.at(machine.line(), "`" + method + "`" + machine.where());
        machine.symbolicSteps++;
        return machine.path.unknown(method + "()", INT, Path.between(least, greatest), reason);
    }
}
