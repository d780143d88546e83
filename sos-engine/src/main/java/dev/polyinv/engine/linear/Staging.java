package dev.polyinv.engine.linear;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * The places outside the heap where each thread keeps the operands of its present native call. An array would be
 * copied in and out again on every call, which can take as long as the product.
 */
enum Staging {
    LEFT,
    RIGHT,
    RESULT;

    @SuppressWarnings({"ImmutableEnumChecker", "ThreadLocalUsage"}) // One for each constant, so as good as static.
    private final ThreadLocal<DoubleBuffer> buffer = ThreadLocal.withInitial(() -> allocate(1));

    private static DoubleBuffer allocate(int length) {
        return ByteBuffer.allocateDirect(Math.multiplyExact(length, Double.BYTES))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }

    /** Room for this many numbers, with whatever was there before. */
    DoubleBuffer room(int length) {
        if (buffer.get().capacity() < length) {
            buffer.set(allocate(length + length / 2));
        }
        return buffer.get();
    }

    DoubleBuffer copy(Matrix matrix) {
        return room(matrix.data.length).put(0, matrix.data);
    }
}
