package dev.polyinv.engine.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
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
            assertEquals("ojAlgo", kernels.getMethod("description").invoke(fastest));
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
        kernels.subtractProducts(c, List.of(a, a), List.of(b, b));
        assertClose(expected, c);
        Matrix square = product(c, c);
        kernels.subtractGrams(square, List.of(c, a));
        assertClose(product(a, a).scale(-1).keepLower(), square.keepLower());
        double[] weights = random(1, 11).data;
        assertClose(
                product(a.transposed(), a.copy().scaleRows(weights).transposed()),
                kernels.weightedGram(List.of(a.rowRange(0, 4), a.rowRange(4, 11)), weights));
        Matrix symmetric = product(b.transposed(), b.transposed());
        assertArrayEquals(product(a, symmetric).rowProducts(a), kernels.quadraticForms(a, symmetric), ROUNDING);
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void squaredProductsFollowTheirDefinition(Kernels kernels) {
        Matrix a = random(5, 3);
        double[] signs = {1, -1, -1, 1, -1};
        Matrix start = random(5, 5);
        Matrix expected = product(a, a);
        Arrays.setAll(expected.data, k -> start.data[k] + signs[k / 5] * signs[k % 5] * Math.pow(expected.data[k], 2));
        Matrix rows = start.rowRange(0, 2);
        kernels.addSquaredProduct(rows, a.rowRange(0, 2), signs, a, signs);
        assertClose(expected.rowRange(0, 2), rows);
        kernels.addSquaredGram(start, a, signs);
        assertClose(expected.keepLower(), start.keepLower());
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
        for (Matrix lower : List.of(cholesky, kernels.gramFactor(wide))) {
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
    @Test
    void tiledCholeskySolvesAcrossTilesAndCanBeCancelled() {
        Tiling tiling = new Tiling(1000);
        TiledCholesky.Tiles minimum = (row, column) -> {
            Matrix tile = new Matrix(tiling.length(row), tiling.length(column));
            Arrays.setAll(
                    tile.data,
                    k -> 1 + Math.min(tiling.start(row) + k / tile.columns, tiling.start(column) + k % tile.columns));
            return tile;
        };
        TiledCholesky factor = TiledCholesky.of(
                        minimum, tiling.count(), new Workers(Kernels.fastest(), true, () -> false))
                .orElseThrow();
        double[] ramp = new double[tiling.size()];
        Arrays.setAll(ramp, i -> i + 1);
        List<double[]> x = new ArrayList<>();
        for (int tile = 0; tile < tiling.count(); tile++) {
            x.add(tiling.slice(ramp, tile));
        }
        factor.solve(x);
        assertArrayEquals(Vectors.filled(ramp.length, 1), tiling.join(x), ROUNDING);
        factor.solveTransposed(x);
        double[] last = new double[ramp.length];
        last[ramp.length - 1] = 1;
        assertArrayEquals(last, tiling.join(x), ROUNDING);
        Matrix many = new Matrix(tiling.size(), 450);
        Arrays.setAll(many.data, k -> ramp[k / many.columns] * (k % many.columns));
        List<Matrix> blocks =
                tiling.split(many).stream().map(Matrix::transposed).toList();
        factor.solveRows(blocks);
        Matrix solved = Matrix.join(blocks);
        for (int row = 0; row < solved.rows; row++) {
            assertArrayEquals(Vectors.filled(ramp.length, row), solved.row(row), ROUNDING);
        }
        Workers late = new Workers(Kernels.fastest(), true, () -> true);
        assertThrows(CancellationException.class, () -> TiledCholesky.of(minimum, tiling.count(), late));
    }

    @Test
    void lanczosFindsTheEndsOfASpectrum() {
        double[] values = random(1, 60).data;
        values[17] = -3;
        values[40] = 2;
        Lanczos spectrum = new Lanczos(Matrix.diagonal(values));
        assertEquals(-3, spectrum.smallest(), 0.01);
        assertEquals(2, spectrum.largest(), 0.01);
    }
}
