package dev.polyinv.engine.linear;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The memory of a computation's large matrices, which the kernels use without copying and the collector never moves. It
 * is all freed at once, and none of its panels may be touched afterwards.
 */
public final class Arena implements AutoCloseable {
    /** Small panels share a piece of this many numbers, since each piece costs several native calls. */
    private static final int LEAST_PIECE = 1 << 13;

    /** Panels start a whole number of cache lines apart, so that rounding can't depend on the order of allocation. */
    private static final int LINE = 8;

    private static final int LARGEST_PIECE = Integer.MAX_VALUE / Double.BYTES - 2 * LINE;

    /** Numbers, and how to give them back. */
    record Piece(DoubleBuffer numbers, Runnable free) {}

    /** What one thread works in. Each part has any entries, and serves until the thread asks for it again. */
    final class Scratch {
        private DoubleBuffer numbers = DoubleBuffer.allocate(0);
        private final double[][] arrays = new double[2][0];

        Panel panel(int rows, int columns) {
            if (numbers.capacity() < rows * columns) {
                numbers = take(2L * rows * columns);
            }
            return new Panel(numbers, rows, columns, columns);
        }

        /** One of two arrays, with at least this length. */
        double[] array(int which, int length) {
            if (arrays[which].length < length) {
                arrays[which] = new double[length];
            }
            return arrays[which];
        }

        /** That array, with the entries of a panel whose rows follow each other. */
        double[] entries(int which, Panel panel) {
            double[] entries = array(which, panel.rows * panel.columns);
            panel.buffer.get(0, entries, 0, panel.rows * panel.columns);
            return entries;
        }
    }

    private final Kernels kernels;
    private final List<Piece> pieces = new ArrayList<>();
    private final Map<Thread, Scratch> scratch = new ConcurrentHashMap<>();
    private DoubleBuffer rest = DoubleBuffer.allocate(0);

    public Arena(Kernels kernels) {
        this.kernels = kernels;
    }

    public Kernels kernels() {
        return kernels;
    }

    /** A new panel of zeros. */
    public Panel allocate(int rows, int columns) {
        return new Panel(take((long) rows * columns), rows, columns, columns);
    }

    Scratch scratch() {
        return scratch.computeIfAbsent(Thread.currentThread(), thread -> new Scratch());
    }

    private synchronized DoubleBuffer take(long length) {
        if (length > LARGEST_PIECE) {
            throw new OutOfMemoryError("a matrix of " + length + " entries");
        }
        int padded = (int) (length / LINE + 1) * LINE;
        if (rest.capacity() < padded) {
            Piece piece = kernels.allocate(Math.max(LEAST_PIECE, padded));
            pieces.add(piece);
            rest = piece.numbers;
        }
        DoubleBuffer taken = rest.slice(0, padded);
        rest = rest.slice(padded, rest.capacity() - padded);
        return taken;
    }

    @Override
    public synchronized void close() {
        pieces.forEach(piece -> piece.free.run());
        pieces.clear();
    }
}
