package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Surroundings;
import dev.polyinv.frontend.harm.Demonstration;
import dev.polyinv.frontend.harm.Harm;
import dev.polyinv.frontend.harm.Operand;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.ArrayOf;
import dev.polyinv.frontend.harm.Operand.CallerLambda;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Now;
import dev.polyinv.frontend.harm.Operand.Shared;
import dev.polyinv.frontend.harm.Operand.StringLiteral;
import dev.polyinv.frontend.harm.Scenario;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import dev.polyinv.frontend.harm.Symptom;
import dev.polyinv.model.NumberType;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Writes the calls of an audit's finding as a caller would, and an assertion that the harm fails. */
record HarmReplay(TestClass test, Access access, ClassRepository classes, Harm harm) {
    private static final String OBJECT = "subject";

    /** The test's own clock, in nanoseconds. */
    private static final String CLOCK = "now";

    private static final long NANOS_PER_MILLI = 1_000_000;

    void write() {
        Demonstration shown = harm.witness();
        Scenario scenario = shown.scenario();
        if (shown.ownsClock()) {
            test.helper(List.of("public static long " + CLOCK + " = " + Surroundings.FIRST_NANOS + "L;"));
            replaceClocks(shown.replaced());
        }
        scenario.maker()
                .ifPresent(maker -> test.add(List.of(access.declaredType(shown.receiver()) + " " + OBJECT + " = "
                        + as(shown.receiver(), maker) + ";")));
        List<Stretch> stretches = scenario.stretches();
        boolean checksLastCall = !(shown.symptom() instanceof Symptom.BadState);
        stretches.subList(0, stretches.size() - (checksLastCall ? 1 : 0)).forEach(stretch -> test.add(loop(stretch)));
        Move last = scenario.lastMove();
        String message = Statements.quoted(harm.message().replace("`", ""));
        if (shown.symptom() instanceof Symptom.BadState state) {
            String number = access.read(
                    access.route(state.path(), OBJECT), state.holdsBits() ? NumberType.LONG : NumberType.DOUBLE);
            test.add(List.of("double value = "
                    + (state.holdsBits() ? "Double.longBitsToDouble(" + number + ")" : number) + ";"));
            test.add(List.of("assertTrue(" + within("value", -state.limit(), state.limit()) + ", " + message + ");"));
        } else if (shown.symptom() instanceof Symptom.BadResult range) {
            Type type = last.call().method().returnType();
            String plain = expression(last.call());
            String call = type.getSort() == Type.OBJECT && !type.getClassName().equals("java.time.Duration")
                    ? "((Number) " + plain + ")"
                    : plain;
            test.add(Stream.concat(
                            pause(last),
                            Stream.of(
                                    "double result = "
                                            + (type.getSort() == Type.BOOLEAN
                                                    ? call + " ? 1 : 0"
                                                    : type.getSort() == Type.OBJECT
                                                            ? call
                                                                    + (type.getClassName()
                                                                                    .equals("java.time.Duration")
                                                                            ? ".getSeconds()"
                                                                            : ".doubleValue()")
                                                            : call)
                                            + ";",
                                    "assertTrue(" + within("result", range.low(), range.high()) + ", " + message
                                            + ");"))
                    .toList());
        } else {
            test.add(Stream.concat(
                            pause(last), Stream.of(expression(last.call()) + "; // throws: the index is out of bounds"))
                    .toList());
        }
    }

    private static String within(String value, double low, double high) {
        if (high == Double.MAX_VALUE) {
            return "Double.isFinite(" + value + ")";
        }
        return Double.isInfinite(high)
                ? value + " >= " + low
                : Double.isInfinite(low) ? value + " <= " + high : "Math.abs(" + value + ") <= " + high;
    }

    /** A use that has been replaced no longer counts, so later ones go first. */
    private void replaceClocks(Map<DecodedInstruction, Surroundings.Timing> calls) {
        String millis = Surroundings.FIRST_MILLIS + "L + (" + CLOCK + " - " + Surroundings.FIRST_NANOS + "L) / "
                + NANOS_PER_MILLI;
        calls.values().stream()
                .distinct()
                .forEach(timing -> test.hook(List.of("public static "
                        + switch (timing) {
                            case NANOS -> "long nanos() { return " + CLOCK + "; }";
                            case MILLIS -> "long millis() { return " + millis + "; }";
                            case INSTANT ->
                                "java.time.Instant instant() { return java.time.Instant.ofEpochMilli(" + millis
                                        + "); }";
                            case SLEEP -> "void sleep() {}";
                        })));
        calls.entrySet().stream()
                .sorted(Comparator.comparing(call -> -occurrence(call.getKey())))
                .forEach(call -> test.patch("patcher.feed(" + Hooks.place(call.getKey().method.method) + ", "
                        + Statements.quoted(((MethodInsnNode) call.getKey().node).name) + ", "
                        + occurrence(call.getKey()) + ", false, "
                        + Statements.quoted(call.getValue().name().toLowerCase(Locale.ROOT)) + ");"));
    }

    /** How many uses of a member of the same name come before it in its method. */
    private static long occurrence(DecodedInstruction site) {
        String name = ((MethodInsnNode) site.node).name;
        return site.method
                .method
                .instructions()
                .takeWhile(node -> !node.equals(site.node))
                .filter(node -> (node instanceof MethodInsnNode call && call.name.equals(name))
                        || (node instanceof FieldInsnNode field && field.name.equals(name)))
                .count();
    }

    private List<String> loop(Stretch stretch) {
        List<String> body = stretch.moves().stream()
                .flatMap(move -> Stream.concat(pause(move), Stream.of(expression(move.call()) + ";")))
                .toList();
        if (body.size() == 1) {
            return List.of(Statements.repeated(stretch.times(), body.get(0)));
        }
        return stretch.times() == 1 ? body : TestClass.block(Statements.loop("i", stretch.times()), body);
    }

    private Stream<String> pause(Move move) {
        if (move.pause() == 0) {
            return Stream.empty();
        }
        return Stream.of(
                harm.witness().ownsClock()
                        ? CLOCK + " += "
                                + String.format(Locale.ROOT, "%,d", move.pause())
                                        .replace(',', '_') + "L;"
                        : "Thread.sleep(" + move.pause() / NANOS_PER_MILLI + ");");
    }

    private String expression(Operand operand) {
        if (operand instanceof Amount amount) {
            return literal(amount.type(), amount.value());
        } else if (operand instanceof Now now) {
            return now.unit() == 1 && now.type().getSort() == Type.LONG
                    ? CLOCK
                    : CLOCK + " / " + literal(now.type(), (double) now.unit());
        } else if (operand instanceof StringLiteral text) {
            return Statements.quoted(text.value());
        } else if (operand instanceof Shared shared) {
            return access.declaredType(Type.getObjectType(shared.field().owner())) + "."
                    + shared.field().name();
        } else if (operand instanceof ArrayOf array) {
            return array.elements().stream()
                    .map(this::expression)
                    .collect(joining(", ", "new " + array.type().getClassName() + " {", "}"));
        } else if (operand instanceof CallerLambda callback) {
            return access.cast(
                            callback.type(),
                            IntStream.range(0, callback.arity())
                                    .mapToObj(k -> "p" + k)
                                    .collect(joining(", ", "(", ") -> ")))
                    + (callback.unit() == 0 ? "{}" : callback.unit() == 1 ? CLOCK : CLOCK + " / " + callback.unit());
        }
        Invocation call = (Invocation) operand;
        Method method = call.method();
        Type owner = Type.getObjectType(method.owner());
        Type[] types = Type.getArgumentTypes(method.descriptor());
        String arguments = IntStream.range(0, types.length)
                .mapToObj(k -> argument(types[k], call.arguments().get(k), method))
                .collect(joining(", ", "(", ")"));
        if (method.isConstructor()) {
            return "new " + access.declaredType(owner) + arguments;
        }
        return (method.isStatic()
                        ? access.declaredType(owner)
                        : call.receiver()
                                .map(receiver -> receiver(owner, receiver))
                                .orElse(OBJECT))
                + "." + method.name() + arguments;
    }

    /** Of just the declared type, so that it picks the right overload. */
    private String argument(Type declared, Operand operand, Method method) {
        boolean isGeneric =
                method.node().signature != null && declared.getDescriptor().equals("Ljava/lang/Object;");
        return declared.getSort() != Type.OBJECT || isGeneric ? expression(operand) : as(declared, operand);
    }

    private String as(Type type, Operand operand) {
        return typeOf(operand).equals(type) ? expression(operand) : access.cast(type, expression(operand));
    }

    private String receiver(Type owner, Operand operand) {
        String type = typeOf(operand).getInternalName();
        boolean fits =
                type.equals(owner.getInternalName()) || classes.supertypes(type).contains(owner.getInternalName());
        return fits ? expression(operand) : "(" + access.cast(owner, expression(operand)) + ")";
    }

    private static Type typeOf(Operand operand) {
        if (operand instanceof Invocation call) {
            return call.method().isConstructor()
                    ? Type.getObjectType(call.method().owner())
                    : call.method().returnType();
        } else if (operand instanceof CallerLambda callback) {
            return callback.type();
        }
        return operand instanceof Amount amount
                ? amount.type()
                : operand instanceof Shared shared ? shared.field().type() : Type.getType(String.class);
    }

    private String literal(Type type, double value) {
        return switch (type.getSort()) {
            case Type.OBJECT -> access.enumConstant(type, (int) value);
            case Type.BOOLEAN -> Boolean.toString(value != 0);
            case Type.DOUBLE -> Double.toString(value);
            case Type.FLOAT -> (float) value + "f";
            case Type.LONG -> (long) value + "L";
            case Type.INT -> Long.toString((long) value);
            default -> "(" + type.getClassName() + ") " + (long) value;
        };
    }
}
