package dev.polyinv.benchmarks.peers;

import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import java.util.stream.IntStream;

/** The speed of plain matrix products on every core at once, which no solver on the same kernels can pass. */
final class Dgemm {
    private static final int ORDER = 1500;
    private static final int TRIALS = 4;

    private Dgemm() {}

    /** Floating-point operations a second, in the best trial. */
    static double speed(Kernels kernels) {
        int cores = Runtime.getRuntime().availableProcessors();
        Matrix a = Matrix.identity(ORDER);
        double best = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            long start = System.nanoTime();
            IntStream.range(0, cores).parallel().forEach(core -> kernels.addProduct(new Matrix(ORDER, ORDER), 1, a, a));
            best = Math.max(best, 2e9 * cores * Math.pow(ORDER, 3) / (System.nanoTime() - start));
        }
        return best;
    }
}
