package dev.polyinv.frontend.concrete;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Method;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;

/** Texts are the host's strings. They are mostly messages, so an object within one is written as a question mark. */
final class TextIntrinsics {
    /** These take time in step with their operands, and touch nothing else. */
    private static final ImmutableSet<String> PURE = ImmutableSet.of(
            "length",
            "isEmpty",
            "isBlank",
            "charAt",
            "equalsIgnoreCase",
            "compareTo",
            "startsWith",
            "endsWith",
            "contains",
            "indexOf",
            "lastIndexOf",
            "substring",
            "trim",
            "concat",
            "toString",
            "intern");

    private static final int REFLECTION_WORK = 50;
    private static final int MAX_LENGTH = 10_000;
    private static final char ARGUMENT_MARK = 1;

    private TextIntrinsics() {}

    static Intrinsic ofString(Method method) {
        Type[] types = Type.getArgumentTypes(method.descriptor());
        if (method.name().equals("valueOf")) {
            return (evaluator, x) -> Datum.of(text(types[0], x[0]));
        } else if (method.name().startsWith("format")) {
            return (evaluator, x) -> Datum.of("?");
        }
        return switch (method.name()) {
            case "equals" -> (evaluator, x) -> Datum.truth(Objects.equals(x[0].ref(), x[1].ref()));
            case "hashCode" -> (evaluator, x) -> Datum.whole(Objects.hashCode(x[0].ref()));
            default -> (evaluator, x) -> onHost(evaluator, method, types, x);
        };
    }

    private static Datum onHost(Evaluator evaluator, Method method, Type[] types, Datum[] x) {
        if (!PURE.contains(method.name())) {
            throw new Abandoned("String." + method.name());
        }
        evaluator.charge(REFLECTION_WORK);
        Object[] arguments = IntStream.range(0, types.length)
                .mapToObj(k -> types[k].getSort() == Type.INT ? (Object) (int) x[k + 1].bits() : x[k + 1].ref())
                .toArray();
        try {
            Object result = String.class
                    .getMethod(
                            method.name(),
                            MethodType.fromMethodDescriptorString(method.descriptor(), null)
                                    .parameterArray())
                    .invoke(x[0].ref(), arguments);
            if (result instanceof String text) {
                return bounded(evaluator, text);
            }
            return result instanceof Boolean truth
                    ? Datum.truth(truth)
                    : Datum.whole(result instanceof Character letter ? letter : ((Number) result).longValue());
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new Abandoned("String." + method.name());
        }
    }

    /** A builder keeps its text in its first cell. */
    static Intrinsic ofBuilder(Method method) {
        Type[] types = Type.getArgumentTypes(method.descriptor());
        return (evaluator, x) -> {
            Instance builder = x[0].instance();
            if (method.isConstructor()) {
                builder.refs[0] = x[x.length - 1].ref() instanceof String text ? text : "";
            } else if (method.name().equals("append") && types.length == 1) {
                builder.set(0, bounded(evaluator, builder.refs[0] + text(types[0], x[1])));
            } else if (method.name().equals("toString")) {
                return builder.get(0);
            } else {
                throw new Abandoned(method.toString());
            }
            return x[0];
        };
    }

    static Intrinsic concatenation(String recipe, Type[] types) {
        return (evaluator, x) -> {
            StringBuilder text = new StringBuilder();
            int next = 0;
            for (int k = 0; k < recipe.length(); k++) {
                if (recipe.charAt(k) == ARGUMENT_MARK) {
                    text.append(text(types[next], x[next]));
                    next++;
                } else {
                    text.append(recipe.charAt(k));
                }
            }
            return bounded(evaluator, text.toString());
        };
    }

    private static Datum bounded(Evaluator evaluator, String text) {
        evaluator.charge(text.length());
        if (text.length() > MAX_LENGTH) {
            throw new Abandoned("a long text");
        }
        return Datum.of(text);
    }

    private static String text(Type type, Datum value) {
        return switch (type.getSort()) {
            case Type.OBJECT, Type.ARRAY -> value.ref() instanceof String text ? text : "?";
            case Type.DOUBLE -> Double.toString(value.real());
            case Type.FLOAT -> Float.toString((float) value.real());
            case Type.CHAR -> Character.toString((char) value.bits());
            case Type.BOOLEAN -> Boolean.toString(value.bits() != 0);
            default -> Long.toString(value.bits());
        };
    }
}
