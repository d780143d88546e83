package dev.polyinv.frontend.interpret;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;

import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.LongConstant;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    /** Functions of which only a bound on the size is known, with a margin for their error. */
    private static final Map<String, Double> BOUNDED = Map.of("atan2", 3.1416, "asin", 1.5708, "acos", 3.1416);

    private final Workspace workspace;
    private final Store store;

    MathModels(Workspace workspace, Store store) {
        this.store = store;
        this.workspace = workspace;
    }

    Optional<Value> apply(Machine machine, Reference method, List<Value> arguments, boolean hasReceiver) {
        Class<?> owner = PURE_CLASSES.get(method.owner());
        if (owner == null || hasReceiver || !method.descriptor().matches("\\([DFIJ]+\\)[DFIJZ]")) {
            return Optional.empty();
        }
        List<Value> known = arguments.stream()
                .map(value -> Scalars.isLong(value) ? value : machine.term(value))
                .toList();
        boolean doubtful = showsSignOfZero(method.name(), known);
        if (doubtful && method.name().equals("pow")) {
            return Optional.empty();
        } else if (!doubtful
                && known.stream().allMatch(value -> value instanceof Constant || value instanceof LongConstant)) {
            Optional<Value> result = evaluate(machine, owner, method, known);
            if (result.isPresent()) {
                return result;
            }
        }
        if (method.name().matches("(double|float)ToRaw.*Bits")) {
            return Optional.of(Bits.of(machine, (Term) known.get(0)));
        } else if (method.name().matches(".*BitsTo(Double|Float)")) {
            return machine.path.numberOf(known.get(0)).map(Value.class::cast);
        } else if (method.name().equals("clamp") && method.descriptor().equals("(JII)I")) {
            Term[] wide = known.stream()
                    .map(value -> machine.apply(Operation.CONVERT, DOUBLE, machine.term(value)))
                    .toArray(Term[]::new);
            return Optional.of(machine.apply(Operation.CONVERT, INT, clamp(machine, wide[0], wide[1], wide[2])));
        } else if (!method.owner().endsWith("Math") || known.stream().anyMatch(Scalars::isLong)) {
            return Optional.empty();
        }
        return onTerms(machine, method, known.stream().map(Term.class::cast).toArray(Term[]::new));
    }

    /** Whether the result may differ in more than the sign of a zero, if an argument's zero has the other sign. */
    private boolean showsSignOfZero(String method, List<Value> arguments) {
        return method.equals("pow")
                ? workspace.terms().isZeroOfEitherSign(arguments.get(0))
                        && arguments.get(1) instanceof Constant exponent
                        && exponent.value() < 0
                : method.matches("copySign|atan2|compare|hashCode|.*Bits")
                        && arguments.stream().anyMatch(workspace.terms()::isZeroOfEitherSign);
    }

    /** Empty if the running JDK is too old to have the method. */
    private Optional<Value> evaluate(Machine machine, Class<?> owner, Reference method, List<Value> arguments) {
        Class<?>[] types =
                MethodType.fromMethodDescriptorString(method.descriptor(), null).parameterArray();
        try {
            Object result = owner.getMethod(method.name(), types)
                    .invoke(null, arguments.stream().map(MathModels::box).toArray());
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

    private static Object box(Value value) {
        if (value instanceof Constant constant) {
            return switch (constant.type()) {
                case DOUBLE -> (Object) constant.value();
                case FLOAT -> (Object) (float) constant.value();
                case INT -> (Object) (int) constant.value();
            };
        }
        return ((LongConstant) value).value();
    }

    private Optional<Value> onTerms(Machine machine, Reference method, Term[] x) {
        NumberType type = x[0].type();
        Optional<Operation> operation = Arrays.stream(Operation.values())
                .filter(each -> each.name().toLowerCase(Locale.ROOT).equals(method.name()))
                .findFirst();
        if (operation.isPresent()) {
            return Optional.of(machine.apply(operation.get(), type, x));
        }
        return switch (method.name()) {
            case "clamp" -> Optional.of(clamp(machine, x[0], x[1], x[2]));
            case "copySign" -> Optional.of(copySign(machine, x[0], x[1]));
            case "round" -> Optional.of(round(machine, x[0]));
            default -> Optional.ofNullable(BOUNDED.get(method.name())).map(size -> bounded(machine, method, size, x));
        };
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
    private static Value round(Machine machine, Term value) {
        Term wide = machine.apply(Operation.CONVERT, DOUBLE, value);
        Term floor = machine.apply(Operation.FLOOR, DOUBLE, wide);
        boolean up = machine.decide(
                Comparison.LESS_OR_EQUAL, Term.of(0.5), machine.apply(Operation.SUBTRACT, DOUBLE, wide, floor));
        Term nearest = up ? machine.apply(Operation.CEIL, DOUBLE, wide) : floor;
        return value.type() == DOUBLE
                ? Numbers.toLong(machine, nearest)
                : machine.apply(Operation.CONVERT, INT, nearest);
    }

    private static Term bounded(Machine machine, Reference method, double size, Term[] x) {
        Interval domain = x.length == 1 ? Interval.symmetric(1) : Interval.ENTIRE;
        boolean defined = Arrays.stream(x).allMatch(term -> machine.lies(term, domain));
        Reason reason = Obstacle.JDK_RESULT.at(machine.line(), "`" + method + "`" + machine.where());
        machine.symbolicSteps++;
        return machine.path.unknown(method + "()", DOUBLE, new Enclosure(Interval.symmetric(size), !defined), reason);
    }
}
