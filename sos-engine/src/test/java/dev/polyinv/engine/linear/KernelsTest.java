package dev.polyinv.engine.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ojalgo.OjAlgoUtils;

class KernelsTest {
    private static final double ROUNDING = 1e-10;

    private final SplittableRandom random = new SplittableRandom(3);

    static Stream<Named<Kernels>> libraries() {
        return Stream.of(Named.of("portable", Kernels.portable()), Named.of("fastest", Kernels.fastest()));
    }

    private Matrix random(int rows, int columns) {
        Matrix matrix = new Matrix(rows, columns);
        Arrays.setAll(matrix.data, i -> random.nextDouble(-1, 1));
        return matrix;
    }

    /** A Bᵀ, by its definition. */
    private static Matrix product(Matrix a, Matrix b) {
        Matrix c = new Matrix(a.rows, b.rows);
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < b.rows; j++) {
                for (int k = 0; k < a.columns; k++) {
                    c.set(i, j, c.get(i, j) + a.get(i, k) * b.get(j, k));
                }
            }
        }
        return c;
    }

    private static void assertClose(Matrix expected, Matrix actual) {
        assertEquals(expected.rows, actual.rows);
        assertArrayEquals(expected.data, actual.data, ROUNDING);
    }

    @Test
    void loadsOpenBlasOnLinux() {
        assumeTrue(System.getProperty("os.name").equals("Linux"));
        assumeTrue(List.of("amd64", "aarch64").contains(System.getProperty("os.arch")));
        assertEquals("OpenBLAS", Kernels.fastest().description());
    }

    @Test
    void fallsBackToOjAlgoWhereOpenBlasIsMissing() throws Exception {
        URL[] withoutOpenBlas = Stream.of(Kernels.class, OjAlgoUtils.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader loader = new URLClassLoader(withoutOpenBlas, ClassLoader.getPlatformClassLoader())) {
            Class<?> kernels = loader.loadClass(Kernels.class.getName());
            Object fastest = kernels.getMethod("fastest").invoke(null);
            assertTrue(
                    kernels.getMethod("description").invoke(fastest).toString().startsWith("ojAlgo, because"));
        }
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void productsFollowTheirDefinitions(Kernels kernels) {
        Matrix a = random(11, 7);
        Matrix b = random(6, 7);
        Matrix c = random(11, 6);
        assertClose(product(a, b), kernels.product(a, b));
        assertClose(product(a, a), kernels.gram(a));
        assertClose(new Matrix(11, 6), kernels.product(new Matrix(11, 0), new Matrix(6, 0)));
        Matrix expected = c.copy().add(-2, product(a, b));
        kernels.multiply(-2, a, b, 1, c);
        assertClose(expected, c);
        Matrix square = product(c, c);
        kernels.rowGram(-1, c, 1, square);
        kernels.addColumnGram(3, a.transposed(), square);
        assertClose(product(a, a).scale(3).keepLower(), square.keepLower());
        Matrix triangle = random(7, 7);
        Matrix image = a.copy();
        kernels.multiplyRows(image, triangle);
        assertClose(product(a, triangle.keepLower().transposed()), image);
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void viewsReachTheirOwnEntriesOnTheHeapAndOffIt(Kernels kernels) {
        Matrix a = random(9, 8);
        Matrix part = new Matrix(4, 3);
        Arrays.setAll(part.data, k -> a.get(2 + k / 3, 5 + k % 3));
        try (Arena arena = new Arena(kernels)) {
            for (Panel whole : List.of(a, arena.allocate(9, 8).fill(a))) {
                Panel view = whole.band(2, 4).strip(5, 3);
                assertClose(part, view.copy());
                assertClose(product(part, part), kernels.gram(view));
            }
        }
    }

    /** There are enough rows for two tiles. */
    @ParameterizedTest
    @MethodSource("libraries")
    void rankOneMatricesFollowTheirDefinition(Kernels kernels) {
        Matrix v = random(500, 3);
        Matrix r = random(3, 3);
        Matrix w = product(v, r);
        Matrix x = product(r, r);
        double[] signs = Vectors.map(random(1, 500).data, Math::signum);
        double[] weights = random(1, 500).data;
        List<Matrix> terms = IntStream.range(0, 500)
                .mapToObj(i -> w.selectRows(new int[] {i}).transposed())
                .map(column -> product(column, column))
                .toList();
        Matrix sum = new Matrix(3, 3);
        for (int i = 0; i < 500; i++) {
            sum.add(weights[i], terms.get(i).scale(signs[i]));
        }
        try (Arena arena = new Arena(kernels)) {
            RankOneMatrices all = new RankOneMatrices(arena.allocate(500, 3), signs, arena);
            all.assign(v, r);
            assertClose(sum, all.sum(weights));
            assertArrayEquals(terms.stream().mapToDouble(x::dot).toArray(), all.dot(x), ROUNDING);
            assertArrayEquals(all.dot(Matrix.diagonal(r.row(0))), all.dotDiagonal(r.row(0)), ROUNDING);

            List<RankOneMatrices> second = List.of(all.tile(1), all.tile(1));
            Matrix expected = new Matrix(250, 250);
            Matrix found = random(250, 250);
            Arrays.setAll(expected.data, k -> 2 * terms.get(250 + k / 250).dot(terms.get(k % 250)));
            RankOneMatrices.dots(second, List.of(all.tile(0), all.tile(0)), found);
            assertClose(expected, found);
            Arrays.setAll(expected.data, k -> 2 * terms.get(250 + k / 250).dot(terms.get(250 + k % 250)));
            RankOneMatrices.dots(second, second, found);
            assertClose(expected.keepLower(), found);
        }
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void pivotsTakeTheLargestFirstAndStopAtTheRank(Kernels kernels) {
        Matrix a = random(12, 5);
        a.setRow(7, Vectors.filled(5, 2));
        Pivoting pivoting = kernels.pivot(product(a, a).keepLower(), 4, 1e-9).orElseThrow();
        assertEquals(7, pivoting.rows().get(0));
        Matrix chosen = a.selectRows(pivoting.rows().toArray());
        assertClose(product(chosen, chosen), product(pivoting.lower(), pivoting.lower()));
        assertTrue(kernels.pivot(product(a, a), 6, 1e-9).isEmpty());
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void factorsMultiplyBackToTheMatrix(Kernels kernels) {
        Matrix wide = random(9, 14);
        Matrix gram = product(wide, wide);
        Matrix cholesky = gram.copy();
        assertTrue(kernels.cholesky(cholesky));
        for (Matrix lower : List.of(cholesky.keepLower(), kernels.gramFactor(wide))) {
            assertClose(lower.copy().keepLower(), lower);
            assertClose(gram, product(lower, lower));
            Matrix solved = gram.copy();
            kernels.solveRows(solved, lower);
            assertClose(lower, solved);
        }
        Matrix vectors = gram.copy();
        double[] values = kernels.eigen(vectors);
        assertClose(Matrix.identity(9), product(vectors, vectors));
        assertClose(vectors.copy().scaleRows(values), product(vectors, gram));
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void choleskyRefusesWhatIsNotPositiveDefinite(Kernels kernels) {
        assertFalse(kernels.cholesky(Matrix.diagonal(new double[] {1, -1e-9, 1})));
        assertFalse(kernels.cholesky(Matrix.diagonal(new double[] {1, Double.NaN, 1})));
    }

    /** The matrix min(i, j) + 1 has the factor whose lower triangle is all ones, so L⁻¹ takes differences. */
    @ParameterizedTest
    @MethodSource("libraries")
    void tiledCholeskySolvesAcrossTiles(Kernels kernels) {
        Tiling tiling = new Tiling(kernels.equals(Kernels.fastest()) ? 1000 : 500);
        ParallelParts workers = new ParallelParts(kernels, true, () -> false);
        try (Arena arena = new Arena(kernels)) {
            TiledCholesky factor = new TiledCholesky(tiling, arena, workers);
            assertFalse(factorMinimum(factor, tiling, workers, 0));
            factor.clear();
            assertTrue(factorMinimum(factor, tiling, workers, 1));
            double[] ramp = new double[tiling.size()];
            Arrays.setAll(ramp, i -> i + 1);

            double[] x = ramp.clone();
            factor.solve(x);
            assertArrayEquals(Vectors.filled(ramp.length, 1), x, ROUNDING);
            factor.solveTransposed(x);
            double[] last = new double[ramp.length];
            last[ramp.length - 1] = 1;
            assertArrayEquals(last, x, ROUNDING);

            Matrix many = new Matrix(5, ramp.length);
            for (int row = 0; row < many.rows; row++) {
                many.setRow(row, Vectors.scaled(row, ramp));
            }
            assertTrue(factor.solveRows(many));
            for (int row = 0; row < many.rows; row++) {
                assertArrayEquals(Vectors.filled(ramp.length, row), many.row(row), ROUNDING);
            }
        }
    }

    private static boolean factorMinimum(TiledCholesky factor, Tiling tiling, ParallelParts workers, int offset) {
        List<Boolean> definite = workers.map(
                tiling.count(),
                tile -> factor.factor(tile, band -> {
                    Matrix entries = new Matrix(band.rows, band.columns);
                    Arrays.setAll(
                            entries.data,
                            k -> offset + Math.min(tiling.start(tile) + k / band.columns, k % band.columns));
                    band.fill(entries);
                }));
        assertEquals(definite.contains(true), factor.isComplete());
        return factor.isComplete();
    }

    /** A part that outlived the call would use an arena that is already freed. */
    @Test
    void noPartOutlivesACancelledCall() throws Exception {
        AtomicInteger begun = new AtomicInteger();
        AtomicInteger ended = new AtomicInteger();
        ParallelParts workers = new ParallelParts(Kernels.portable(), true, () -> ended.get() > 0);
        ForkJoinPool pool = new ForkJoinPool(3);
        pool.submit(() -> {
                    assertThrows(
                            CancellationException.class,
                            () -> workers.map(100, part -> {
                                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(30L * begun.incrementAndGet()));
                                return ended.incrementAndGet();
                            }));
                    assertEquals(begun.get(), ended.get());
                })
                .get();
        pool.shutdown();
        assertTrue(begun.get() <= 3);
    }
}
