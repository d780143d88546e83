package dev.polyinv.model;

import static dev.polyinv.model.NumberType.INT;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import com.google.common.math.BigIntegerMath;
import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import dev.polyinv.polynomial.Interval;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The operations on ints and longs: their values, and their exact ranges. A division by zero gives zero. */
public final class WholeNumbers {
    private WholeNumbers() {}

    /** The JVM's result for operands that are whole too. */
    public static long apply(Operation operation, NumberType type, long a, long b) {
        int distance = (int) (b & (type.bits() - 1));
        long wide = switch (b == 0 && operation.divides() ? Operation.MULTIPLY : operation) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
            case FLOOR_DIVIDE -> Math.floorDiv(a, b);
            case FLOOR_MOD -> Math.floorMod(a, b);
            case RESIZE -> a;
            case NEGATE -> -a;
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIGNUM -> Long.signum(a);
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHIFT_LEFT -> a << distance;
            case SHIFT_RIGHT -> a >> distance;
            case UNSIGNED_SHIFT_RIGHT -> (type == INT ? Integer.toUnsignedLong((int) a) : a) >>> distance;
            case SATURATED_ADD -> LongMath.saturatedAdd(a, b);
            case SATURATED_SUBTRACT -> LongMath.saturatedSubtract(a, b);
            case SATURATED_MULTIPLY -> LongMath.saturatedMultiply(a, b);
            default -> throw new IllegalArgumentException(operation + " isn't for whole numbers");
        };
        return type != INT ? wide : operation.wrapping() == operation ? (int) wide : Ints.saturatedCast(wide);
    }

    /** Holds every result for whole operands in these ranges. */
    static Interval enclose(Operation operation, NumberType type, List<Interval> operands) {
        Span ideal = ideal(operation, type, operands);
        Span all = Span.of(type);
        return (all.contains(ideal) || operation.wrapping() != operation ? ideal.clampedTo(all) : all).outward();
    }

    /** Whether, for some whole operands in these ranges, the result may wrap around or saturate. */
    public static boolean mayOverflow(Operation operation, NumberType type, List<Interval> operands) {
        return !Span.of(type).contains(ideal(operation, type, operands));
    }

    /** The results, if the type had no ends. Most operations are monotone in each operand while the other stays. */
    private static Span ideal(Operation operation, NumberType type, List<Interval> operands) {
        Span all = Span.of(operation == Operation.RESIZE ? NumberType.LONG : type);
        Span a = Span.within(operands.get(0)).clampedTo(all);
        Span b = Span.within(operands.get(operands.size() - 1)).clampedTo(all);
        return switch (operation.wrapping()) {
            case ADD -> a.corners(b, BigInteger::add);
            case SUBTRACT -> a.corners(b, BigInteger::subtract);
            case MULTIPLY -> a.corners(b, BigInteger::multiply);
            case DIVIDE -> byDivisor(b, part -> quotient(a, part, RoundingMode.DOWN));
            case FLOOR_DIVIDE -> byDivisor(b, part -> quotient(a, part, RoundingMode.FLOOR));
            case REMAINDER -> byDivisor(b, part -> remainder(a, part, RoundingMode.DOWN));
            case FLOOR_MOD -> byDivisor(b, part -> remainder(a, part, RoundingMode.FLOOR));
            case RESIZE -> a;
            case NEGATE -> a.negate();
            case ABS ->
                new Span(a.lo.max(a.hi.negate()).max(ZERO), a.lo.negate().max(a.hi));
            case MIN -> a.corners(b, BigInteger::min);
            case MAX -> a.corners(b, BigInteger::max);
            case SIGNUM -> Span.of(a.lo.signum(), a.hi.signum());
            case AND -> and(a, b);
            case OR -> and(a.not(), b.not()).not();
            case XOR -> xor(a, b);
            case SHIFT_LEFT -> a.corners(distance(b, type), (x, n) -> x.shiftLeft(n.intValue()));
            case SHIFT_RIGHT -> a.corners(distance(b, type), (x, n) -> x.shiftRight(n.intValue()));
            case UNSIGNED_SHIFT_RIGHT ->
                unsigned(a, type).corners(distance(b, type), (x, n) -> x.shiftRight(n.intValue()));
            default -> throw new IllegalArgumentException(operation + " isn't for whole numbers");
        };
    }

    private static Span byDivisor(Span divisor, UnaryOperator<Span> results) {
        Stream.Builder<Span> parts = Stream.builder();
        if (divisor.hi.signum() > 0) {
            parts.add(results.apply(new Span(divisor.lo.max(ONE), divisor.hi)));
        }
        if (divisor.lo.signum() < 0) {
            parts.add(results.apply(new Span(divisor.lo, divisor.hi.min(ONE.negate()))));
        }
        if (divisor.contains(Span.of(0, 0))) {
            parts.add(Span.of(0, 0));
        }
        return parts.build().reduce(Span::hull).orElseThrow();
    }

    private static Span quotient(Span a, Span b, RoundingMode rounding) {
        return a.corners(b, (x, y) -> BigIntegerMath.divide(x, y, rounding));
    }

    /** It is a - qb and is smaller than b. It has the sign of b if the quotient is rounded down, and else that of a. */
    private static Span remainder(Span a, Span b, RoundingMode rounding) {
        BigInteger largest = b.lo.abs().max(b.hi.abs()).subtract(ONE);
        Span sign = rounding == RoundingMode.FLOOR ? b : a;
        Span limits = new Span(sign.lo.signum() < 0 ? largest.negate() : ZERO, sign.hi.signum() > 0 ? largest : ZERO);
        Span multiples = quotient(a, b, rounding).corners(b, BigInteger::multiply);
        Span result = a.corners(multiples, BigInteger::subtract).clampedTo(limits);
        return rounding == RoundingMode.DOWN ? result.clampedTo(a.hull(Span.of(0, 0))) : result;
    }

    /** Clearing bits makes a number smaller, unless it clears the sign. The sign stays only if both have it. */
    private static Span and(Span a, Span b) {
        BigInteger lo = a.lo.signum() < 0 && b.lo.signum() < 0
                ? ONE.shiftLeft(a.lo.min(b.lo).bitLength()).negate()
                : ZERO;
        BigInteger hi = a.hi.min(b.hi);
        hi = a.lo.signum() < 0 && b.hi.signum() >= 0 ? hi.max(b.hi) : hi;
        hi = b.lo.signum() < 0 && a.hi.signum() >= 0 ? hi.max(a.hi) : hi;
        return new Span(lo, hi);
    }

    /** It has no more bits than its operands, and a sign only if theirs may differ. */
    private static Span xor(Span a, Span b) {
        Span both = a.hull(b);
        BigInteger size = ONE.shiftLeft(Math.max(both.lo.bitLength(), both.hi.bitLength()));
        return new Span(both.lo.signum() < 0 && both.hi.signum() >= 0 ? size.negate() : ZERO, size.subtract(ONE));
    }

    /** The JVM takes only the low bits of a shift's distance. */
    private static Span distance(Span given, NumberType type) {
        return remainder(given, Span.of(type.bits(), type.bits()), RoundingMode.FLOOR);
    }

    private static Span unsigned(Span a, NumberType type) {
        BigInteger modulus = ONE.shiftLeft(type.bits());
        return remainder(a, new Span(modulus, modulus), RoundingMode.FLOOR);
    }

    /** The whole numbers from one to another. */
    private record Span(BigInteger lo, BigInteger hi) {
        static Span of(long lo, long hi) {
            return new Span(BigInteger.valueOf(lo), BigInteger.valueOf(hi));
        }

        static Span of(NumberType type) {
            return within(type.range());
        }

        /** Holds the longs in a range. If there is none, any span does. */
        static Span within(Interval range) {
            long lo = (long) Math.ceil(range.lo());
            return of(lo, Math.max(lo, (long) Math.floor(range.hi())));
        }

        Span corners(Span other, BinaryOperator<BigInteger> function) {
            BigInteger a = function.apply(lo, other.lo);
            BigInteger b = function.apply(lo, other.hi);
            BigInteger c = function.apply(hi, other.lo);
            BigInteger d = function.apply(hi, other.hi);
            return new Span(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        }

        Span negate() {
            return new Span(hi.negate(), lo.negate());
        }

        Span not() {
            return new Span(hi.not(), lo.not());
        }

        Span hull(Span other) {
            return new Span(lo.min(other.lo), hi.max(other.hi));
        }

        Span clampedTo(Span limits) {
            return new Span(lo.max(limits.lo).min(limits.hi), hi.max(limits.lo).min(limits.hi));
        }

        boolean contains(Span other) {
            return lo.compareTo(other.lo) <= 0 && other.hi.compareTo(hi) <= 0;
        }

        Interval outward() {
            return new Interval(
                    BigIntegerMath.roundToDouble(lo, RoundingMode.FLOOR),
                    BigIntegerMath.roundToDouble(hi, RoundingMode.CEILING));
        }
    }
}
