package dev.polyinv.benchmarks.peers;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.blas_set_num_threads;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The speed of OpenBLAS's own matrix product on every core at once, which no solver on that library can pass. */
final class Dgemm {
    private static final int N = 1500;
    private static final int TRIALS = 6;

    private Dgemm() {}

    /** Floating-point operations a second, in the best trial. */
    static double speed() {
        blas_set_num_threads(1);
        DoubleBuffer a = randomMatrix();
        List<DoubleBuffer> results = Stream.generate(Dgemm::randomMatrix)
                .limit(Runtime.getRuntime().availableProcessors())
                .toList();
        double best = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            long start = System.nanoTime();
            results.parallelStream()
                    .forEach(
                            c -> cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, N, N, N, 1, a, N, a, N, 0, c, N));
            best = Math.max(best, 2e9 * results.size() * Math.pow(N, 3) / (System.nanoTime() - start));
        }
        return best;
    }

    /** Outside the heap, so that no call copies it. */
    private static DoubleBuffer randomMatrix() {
        return ByteBuffer.allocateDirect(N * N * Double.BYTES)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer()
                .put(0, new SplittableRandom(N).doubles(N * N).toArray());
    }
}
