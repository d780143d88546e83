package dev.polyinv.frontend.concrete;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A value outside the operand stack.
 *
 * @param bits a whole number, or the bits of a {@code double}. A {@code float} is widened first
 * @param ref an object, or the {@link Taint} of a number
 */
public record Datum(long bits, @Nullable Object ref) {
    /** Also stands for null, false and no result. */
    public static final Datum ZERO = new Datum(0, null);

    public static Datum of(@Nullable Object object) {
        return new Datum(0, object);
    }

    static Datum whole(long value) {
        return new Datum(value, null);
    }

    static Datum truth(boolean value) {
        return whole(value ? 1 : 0);
    }

    public static Datum real(double value, @Nullable Taint taint) {
        return new Datum(Double.doubleToRawLongBits(value), taint);
    }

    public static boolean isReal(Type type) {
        return type.getSort() == Type.FLOAT || type.getSort() == Type.DOUBLE;
    }

    public double real() {
        return Double.longBitsToDouble(bits);
    }

    public double number(Type type) {
        return isReal(type) ? real() : (double) bits;
    }

    public @Nullable Taint taint() {
        return ref instanceof Taint taint ? taint : null;
    }

    Instance instance() {
        if (ref instanceof Instance instance) {
            return instance;
        }
        throw new Abandoned("an object that isn't followed");
    }
}
