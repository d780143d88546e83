package dev.polyinv.frontend.concrete;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.Taint.NonFinite;
import dev.polyinv.frontend.concrete.Taint.Wrapped;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The functions of {@link Math} that are native, or through which a taint must pass whole. The others are evaluated. */
final class MathIntrinsics {
    private MathIntrinsics() {}

    static Optional<Intrinsic> of(Method method) {
        Type type = method.returnType();
        return Optional.ofNullable(
                switch (method.name()) {
                    case "min" -> (evaluator, x) -> extreme(evaluator, type, x[0], x[1], true);
                    case "max" -> (evaluator, x) -> extreme(evaluator, type, x[0], x[1], false);
                    case "abs" -> (evaluator, x) -> abs(evaluator, type, x[0]);
                    case "random" ->
                        (evaluator, x) ->
                                Datum.real(evaluator.surroundings.chance().nextDouble(), null);
                    case "round" ->
                        (evaluator, x) -> new Datum(
                                type.getSort() == Type.INT ? Math.round((float) x[0].real()) : Math.round(x[0].real()),
                                x[0].ref() instanceof NonFinite ? null : x[0].ref());
                    case "fma" -> (evaluator, x) -> fused(evaluator, type, x);
                    default -> function(method);
                });
    }

    private static @Nullable Intrinsic function(Method method) {
        DoubleBinaryOperator function = switch (method.name()) {
            case "sin" -> (a, b) -> Math.sin(a);
            case "cos" -> (a, b) -> Math.cos(a);
            case "tan" -> (a, b) -> Math.tan(a);
            case "asin" -> (a, b) -> Math.asin(a);
            case "acos" -> (a, b) -> Math.acos(a);
            case "atan" -> (a, b) -> Math.atan(a);
            case "sinh" -> (a, b) -> Math.sinh(a);
            case "cosh" -> (a, b) -> Math.cosh(a);
            case "tanh" -> (a, b) -> Math.tanh(a);
            case "exp" -> (a, b) -> Math.exp(a);
            case "expm1" -> (a, b) -> Math.expm1(a);
            case "log" -> (a, b) -> Math.log(a);
            case "log10" -> (a, b) -> Math.log10(a);
            case "log1p" -> (a, b) -> Math.log1p(a);
            case "sqrt" -> (a, b) -> Math.sqrt(a);
            case "cbrt" -> (a, b) -> Math.cbrt(a);
            case "floor" -> (a, b) -> Math.floor(a);
            case "ceil" -> (a, b) -> Math.ceil(a);
            case "rint" -> (a, b) -> Math.rint(a);
            case "pow" -> Math::pow;
            case "atan2" -> Math::atan2;
            case "hypot" -> Math::hypot;
            case "IEEEremainder" -> Math::IEEEremainder;
            default -> null;
        };
        if (function == null) {
            return null;
        }
        boolean takesAngle = method.name().equals("sin") || method.name().equals("cos");
        return (evaluator, x) -> {
            evaluator.seen.isGrownAnAngle |= takesAngle && x[0].ref() instanceof Taint.Grown;
            Datum result = apply(evaluator, function, x[0], x[x.length - 1]);
            return takesAngle && result.ref() instanceof Taint.Grown ? Datum.real(result.real(), null) : result;
        };
    }

    private static Datum apply(Evaluator evaluator, DoubleBinaryOperator function, Datum a, Datum b) {
        double result = function.applyAsDouble(a.real(), b.real());
        evaluator.seen.calculations++;
        if (!Double.isFinite(result)) {
            return Datum.real(
                    result, TaintedArithmetic.nonFinite(evaluator.caller(), a.real(), b.real(), a.taint(), b.taint()));
        } else if (a.ref() instanceof Wrapped || b.ref() instanceof Wrapped) {
            double exact = function.applyAsDouble(
                    TaintedArithmetic.exact(a.real(), a.ref()), TaintedArithmetic.exact(b.real(), b.ref()));
            return Datum.real(result, TaintedArithmetic.differing(a.taint(), b.taint(), exact, result));
        }
        return Datum.real(result, TaintedArithmetic.derived(a.taint(), b.taint()));
    }

    private static Datum fused(Evaluator evaluator, Type type, Datum[] x) {
        double addend = x[2].real();
        Datum result = apply(
                evaluator,
                (a, b) -> type.getSort() == Type.FLOAT
                        ? Math.fma((float) a, (float) b, (float) addend)
                        : Math.fma(a, b, addend),
                x[0],
                x[1]);
        return Double.isFinite(addend) ? result : Datum.real(result.real(), x[2].taint());
    }

    private static Datum extreme(Evaluator evaluator, Type type, Datum a, Datum b, boolean isLeast) {
        double x = a.number(type);
        double y = b.number(type);
        evaluator.seen.guard(x, y, a.ref(), b.ref(), false);
        long bits = Datum.isReal(type)
                ? Double.doubleToRawLongBits(isLeast ? Math.min(x, y) : Math.max(x, y))
                : isLeast ? Math.min(a.bits(), b.bits()) : Math.max(a.bits(), b.bits());
        Datum chosen = bits == a.bits() || Double.isNaN(x) ? a : b;
        if (a.ref() instanceof Wrapped || b.ref() instanceof Wrapped) {
            double p = TaintedArithmetic.exact(x, a.ref());
            double q = TaintedArithmetic.exact(y, b.ref());
            return new Datum(
                    bits,
                    TaintedArithmetic.differing(
                            a.taint(), b.taint(), isLeast ? Math.min(p, q) : Math.max(p, q), chosen.number(type)));
        }
        return chosen;
    }

    private static Datum abs(Evaluator evaluator, Type type, Datum a) {
        double value = a.number(type);
        long bits = Datum.isReal(type)
                ? Double.doubleToRawLongBits(Math.abs(value))
                : type.getSort() == Type.INT ? Math.abs((int) a.bits()) : Math.abs(a.bits());
        if (a.ref() instanceof Wrapped wrapped) {
            return new Datum(
                    bits,
                    TaintedArithmetic.differing(
                            wrapped,
                            null,
                            Math.abs(wrapped.exact()),
                            Datum.whole(bits).number(type)));
        }
        return new Datum(
                bits,
                bits < 0 && !Datum.isReal(type)
                        ? new Wrapped(evaluator.caller(), value, value, -value, Wrapped.Stage.FRESH)
                        : a.ref());
    }
}
