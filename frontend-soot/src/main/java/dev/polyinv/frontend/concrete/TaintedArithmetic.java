package dev.polyinv.frontend.concrete;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.F2I;
import static org.objectweb.asm.Opcodes.F2L;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2F;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.L2F;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LSHL;

import dev.polyinv.frontend.concrete.Taint.Grown;
import dev.polyinv.frontend.concrete.Taint.NonFinite;
import dev.polyinv.frontend.concrete.Taint.Passed;
import dev.polyinv.frontend.concrete.Taint.Wrapped;
import dev.polyinv.frontend.concrete.Taint.Wrapped.Stage;
import org.jspecify.annotations.Nullable;

/** The JVM's arithmetic on the operand stack, and the taint of each result. The result replaces the first operand. */
final class TaintedArithmetic {
    /** Exact values are doubles, so a difference of two longs that have wrapped is this uncertain. */
    private static final double LONG_SLACK = 0x1p20;

    private static final double RELATIVE_SLACK = 1e-6;

    /** A number swamps one that is this many times smaller. */
    private static final double SWAMPING = 4;

    private final Evaluator evaluator;
    private final long[] bits;
    private final @Nullable Object[] refs;

    TaintedArithmetic(Evaluator evaluator, long[] bits, @Nullable Object[] refs) {
        this.evaluator = evaluator;
        this.bits = bits;
        this.refs = refs;
    }

    /** @param operation the opcode for {@code int}, also if the operands are {@code long} */
    void whole(DecodedInstruction at, int operation, boolean isLong, int left, int right) {
        long a = bits[left];
        long b = bits[right];
        if (b == 0 && (operation == IDIV || operation == IREM)) {
            throw evaluator.raise("java/lang/ArithmeticException");
        }
        int distance = (int) b & (isLong ? 63 : 31);
        long wide = switch (operation) {
            case IADD -> a + b;
            case ISUB -> a - b;
            case IMUL -> a * b;
            case IDIV -> a / b;
            case IREM -> a % b;
            case ISHL -> a << distance;
            case ISHR -> a >> distance;
            case IUSHR -> (isLong ? a : a & 0xFFFF_FFFFL) >>> distance;
            case IAND -> a & b;
            case IOR -> a | b;
            default -> a ^ b;
        };
        long result = isLong ? wide : (int) wide;
        boolean wraps = switch (operation) {
            case IADD -> wide != result || ((a ^ wide) & (b ^ wide)) < 0;
            case ISUB -> wide != result || ((a ^ b) & (a ^ wide)) < 0;
            case IMUL -> wide != result || Math.multiplyHigh(a, b) != wide >> 63;
            case ISHL -> a != 0 && b > 0 && (b != distance || result >> distance != a);
            default -> false;
        };
        Observations seen = evaluator.seen;
        if (operation == IREM || operation == IAND) {
            seen.guard((double) a, operation == IAND ? b + 1.0 : (double) b, null, null, true);
            seen.negativeRemainder = operation == IREM ? result : 0;
        }
        bits[left] = result;
        if (!at.method.owner.isJdk) {
            seen.operations++;
            boolean isOfArgument = operation <= ISUB && (Taint.isFed(refs[left]) || Taint.isFed(refs[right]));
            seen.calculations +=
                    !at.method.mixesBits && (isOfArgument || (operation >= IMUL && operation <= ISHL)) ? 1 : 0;
        }
        if (wraps || refs[left] != null || refs[right] != null) {
            Taint x = (Taint) refs[left];
            Taint y = (Taint) refs[right];
            if (x instanceof Wrapped || y instanceof Wrapped) {
                refs[left] = carry(operation, isLong, (double) a, (double) b, x, y, (double) result);
            } else if (wraps && mayWrap(at)) {
                refs[left] = new Wrapped(
                        evaluator.site(at),
                        (double) a,
                        (double) b,
                        exactly(operation, (double) a, (double) b),
                        Stage.FRESH);
            } else {
                refs[left] = inherit(operation, (double) a, (double) b, x, y);
            }
        }
    }

    /** The JDK wraps on purpose, but for what it computes on the caller's behalf. */
    private static boolean mayWrap(DecodedInstruction at) {
        LinkedMethod method = at.method;
        return !method.owner.isJdk
                || method.owner.name.startsWith("java/util/concurrent/atomic/Atomic")
                || method.method.name().startsWith("getAndAdd")
                || method.method.name().equals("sum")
                || method.method.name().equals("intValue");
    }

    void real(DecodedInstruction at, int operation, boolean isDouble, int left, int right) {
        double a = Double.longBitsToDouble(bits[left]);
        double b = Double.longBitsToDouble(bits[right]);
        // A double has over twice the digits of a float, so rounding twice is the same as rounding once.
        double result = isDouble ? exactly(operation, a, b) : (float) exactly(operation, a, b);
        Taint x = (Taint) refs[left];
        Taint y = (Taint) refs[right];
        if (operation == IREM) {
            evaluator.seen.guard(Math.abs(a), Math.abs(b), null, null, false);
        }
        evaluator.seen.calculations += at.method.owner.isJdk ? 0 : 1;
        bits[left] = Double.doubleToRawLongBits(result);
        if (!Double.isFinite(result)) {
            refs[left] = nonFinite(evaluator.site(at), a, b, x, y);
        } else if (x instanceof Wrapped || y instanceof Wrapped) {
            refs[left] = differing(x, y, exactly(operation, exact(a, x), exact(b, y)), result);
        } else if (x != null || y != null) {
            refs[left] = inherit(operation, a, b, x, y);
        }
    }

    private static double exactly(int operation, double a, double b) {
        return switch (operation) {
            case IADD -> a + b;
            case ISUB -> a - b;
            case IMUL -> a * b;
            case IDIV -> a / b;
            case IREM -> a % b;
            case ISHL -> Math.scalb(a, (int) b);
            default -> Math.floor(Math.scalb(a, (int) -b));
        };
    }

    static double exact(double value, @Nullable Object taint) {
        return taint instanceof Wrapped wrapped ? wrapped.exact() : value;
    }

    /** NaN that the code wrote itself has no taint, and neither has what follows from it. */
    static @Nullable Taint nonFinite(
            DecodedInstruction site, double a, double b, @Nullable Taint x, @Nullable Taint y) {
        if (Double.isFinite(a) && Double.isFinite(b)) {
            return new NonFinite(site, a, b, x, y);
        }
        return x instanceof NonFinite && !(y instanceof NonFinite && Double.isNaN(b) && !Double.isNaN(a))
                ? x
                : y instanceof NonFinite ? y : null;
    }

    /** Code that masks or mixes bits, or that brings a remainder back into range, expects the wrap. */
    private static @Nullable Taint carry(
            int operation, boolean isLong, double a, double b, @Nullable Taint x, @Nullable Taint y, double result) {
        Wrapped origin = (Wrapped) requireNonNull(x instanceof Wrapped ? x : y);
        int first = origin.site().opcode;
        if (operation >= IUSHR || (operation == ISHR && (first == ISHL || first == LSHL))) {
            return null;
        }
        double exact = exactly(operation, exact(a, x), exact(b, y));
        if (operation == IREM || origin.stage() == Stage.REMAINDER) {
            return result < 0 && exact >= 0 ? origin.then(exact, Stage.REMAINDER) : null;
        } else if (isLong && operation <= ISUB && Math.abs(exact - result) < LONG_SLACK) {
            return null;
        }
        return differing(x, y, operation == IDIV ? exact - exact % 1 : exact, result);
    }

    /** The taint of a result that would be another without a wrap in an operand. */
    static @Nullable Taint differing(@Nullable Taint x, @Nullable Taint y, double exact, double result) {
        Wrapped origin = (Wrapped) requireNonNull(x instanceof Wrapped ? x : y);
        boolean isRemainder = origin.stage() == Stage.REMAINDER;
        return Math.abs(exact - result) > RELATIVE_SLACK * Math.abs(result) && !(isRemainder && result >= 0)
                ? origin.then(exact, isRemainder ? Stage.REMAINDER : Stage.USED)
                : null;
    }

    private @Nullable Taint inherit(int operation, double a, double b, @Nullable Taint x, @Nullable Taint y) {
        Observations seen = evaluator.seen;
        if (x instanceof Grown || y instanceof Grown) {
            Grown grown = (Grown) requireNonNull(x instanceof Grown ? x : y);
            boolean swamps = x instanceof Grown
                    ? y != null && y.weight() == Passed.SIGNAL && Math.abs(a) > SWAMPING * Math.abs(b)
                    : x != null && x.weight() == Passed.SIGNAL && Math.abs(b) > SWAMPING * Math.abs(a);
            boolean scales = operation == IMUL
                    && (x instanceof Grown ? y : x) instanceof Passed other
                    && other.weight() == Passed.SIGNAL;
            if ((operation <= ISUB && swamps) || scales) {
                return new Grown(grown.sums() + 1);
            }
            return operation == IREM
                            || (operation == IDIV && !(y instanceof Passed) && Math.abs(b) > Math.sqrt(Math.abs(a)))
                    ? null
                    : grown;
        } else if (operation == ISUB
                && x instanceof Passed one
                && y instanceof Passed other
                && one.isIntact()
                && other.isIntact()
                && one.source().equals(other.source())) {
            seen.differenced.add(one.source());
        }
        return derived(x, y);
    }

    /** The taint of a finite result that no wrap has touched. */
    static @Nullable Taint derived(@Nullable Taint x, @Nullable Taint y) {
        Taint heavier = x == null || (y != null && y.weight() > x.weight()) ? y : x;
        if (heavier instanceof Passed passed) {
            return passed.isIntact() ? passed.derived() : passed;
        }
        return heavier instanceof NonFinite ? null : heavier;
    }

    void negate(int opcode, int slot) {
        long a = bits[slot];
        bits[slot] = opcode == INEG ? -(int) a : opcode == LNEG ? -a : a ^ Long.MIN_VALUE;
        if (refs[slot] instanceof Wrapped wrapped) {
            refs[slot] = wrapped.stage() == Stage.REMAINDER ? null : wrapped.then(-wrapped.exact(), Stage.USED);
        }
    }

    void convert(DecodedInstruction at, int slot) {
        long whole = bits[slot];
        double real = Double.longBitsToDouble(whole);
        long result = switch (at.opcode) {
            case I2F, L2F -> Double.doubleToRawLongBits((float) whole);
            case I2D, L2D -> Double.doubleToRawLongBits((double) whole);
            case D2F -> Double.doubleToRawLongBits((float) real);
            case F2I, D2I -> (int) real;
            case F2L, D2L -> (long) real;
            case L2I -> (int) whole;
            case I2S -> (short) whole;
            case I2C -> (char) whole;
            case I2B -> (byte) whole;
            default -> whole;
        };
        bits[slot] = result;
        Object taint = refs[slot];
        switch (at.opcode) {
            case D2F -> {
                if (Double.isFinite(real) && Float.isInfinite((float) real)) {
                    refs[slot] = new NonFinite(evaluator.site(at), real, real, null, null);
                }
            }
            case F2I, D2I, F2L, D2L ->
                refs[slot] = taint instanceof Wrapped wrapped
                        ? differing(wrapped, null, wrapped.exact() - wrapped.exact() % 1, (double) result)
                        : taint instanceof NonFinite ? null : taint;
            case L2I, I2S -> {
                if (result != whole && !(taint instanceof Wrapped) && mayWrap(at)) {
                    refs[slot] = new Wrapped(
                            evaluator.site(at), (double) whole, (double) whole, (double) whole, Stage.FRESH);
                }
            }
            case I2C, I2B -> refs[slot] = result == whole ? taint : null;
            default -> {}
        }
    }

    /** The sign of the difference of two whole numbers. */
    int compare(long a, long b, @Nullable Object x, @Nullable Object y) {
        return observe(Long.compare(a, b), (double) a, (double) b, x, y);
    }

    int compareReals(int left, int right, int ifUnordered) {
        double a = Double.longBitsToDouble(bits[left]);
        double b = Double.longBitsToDouble(bits[right]);
        return observe(a < b ? -1 : a > b ? 1 : a == b ? 0 : ifUnordered, a, b, refs[left], refs[right]);
    }

    private int observe(int sign, double a, double b, @Nullable Object x, @Nullable Object y) {
        Observations seen = evaluator.seen;
        seen.guard(a, b, x, y, false);
        if (!(x instanceof Wrapped || y instanceof Wrapped)) {
            return sign;
        }
        Wrapped wrapped = (Wrapped) requireNonNull(x instanceof Wrapped ? x : y);
        double other = x instanceof Wrapped ? b : a;
        boolean isOverflowTest = wrapped.stage() == Stage.REMAINDER
                || (wrapped.stage() == Stage.FRESH
                        && (other == 0 || other == wrapped.left() || other == wrapped.right()));
        int exactSign = (int) Math.signum(exact(a, x) - exact(b, y));
        if (isOverflowTest || exactSign == sign) {
            return sign;
        } else if (seen.misleading == null) {
            seen.misleading = wrapped;
        }
        return seen.followsExactValues ? exactSign : sign;
    }
}
