package dev.polyinv.engine.spectrum;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.polyinv.polynomial.Rational;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The greatest size of a matrix's eigenvalues. In doubles, a cluster of m poles is found only to the m-th root of the
 * precision, by any method, so such a matrix goes by its {@link CharacteristicPolynomial}.
 */
public final class SpectralRadius {
    /** A radius is right to this share, so one that is nearer to 1 counts as 1. */
    public static final double ACCURACY = 1e-12;

    /** The 2⁵²nd root of any power's norm is the radius, to the last few digits. */
    static final int SQUARINGS = 52;

    /** A square that is smaller than this, beside its factors, has lost digits that later squarings magnify. */
    private static final double CANCELLED = 1e-2;

    /** The characteristic polynomial of a larger block would take seconds. */
    private static final int MAX_PRECISE_ORDER = 32;

    private SpectralRadius() {}

    /** NaN if an entry isn't finite. */
    public static double of(double[][] matrix) {
        return of(matrix, (row, column) -> Rational.of(matrix[row][column]));
    }

    static double of(double[][] rounded, BiFunction<Integer, Integer, Rational> exact) {
        if (!Arrays.stream(rounded).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            return Double.NaN;
        }
        return blocks(rounded).stream()
                .mapToDouble(block -> ofBlock(block, rounded, exact))
                .max()
                .orElse(0);
    }

    /** The groups of indices that feed each other, such as the sections of a cascade. Each has its own eigenvalues. */
    private static List<List<Integer>> blocks(double[][] matrix) {
        MutableGraph<Integer> reads =
                GraphBuilder.directed().allowsSelfLoops(true).build();
        for (int row = 0; row < matrix.length; row++) {
            reads.addNode(row);
            for (int column = 0; column < matrix.length; column++) {
                if (matrix[row][column] != 0) {
                    reads.putEdge(row, column);
                }
            }
        }
        List<Set<Integer>> upstream = IntStream.range(0, matrix.length)
                .<Set<Integer>>mapToObj(k -> Graphs.reachableNodes(reads, k))
                .toList();
        return IntStream.range(0, matrix.length)
                .mapToObj(k -> upstream.get(k).stream()
                        .filter(other -> upstream.get(other).contains(k))
                        .sorted()
                        .toList())
                .distinct()
                .toList();
    }

    /** ρ = lim |Aⁿ|^(1/n), by repeated squaring, which always ends. */
    private static double ofBlock(
            List<Integer> block, double[][] rounded, BiFunction<Integer, Integer, Rational> exact) {
        double[][] power = block.stream()
                .map(row -> block.stream().mapToDouble(k -> rounded[row][k]).toArray())
                .toArray(double[][]::new);
        if (power.length == 1) {
            return Math.abs(power[0][0]);
        }
        double logarithm = 0;
        for (int squarings = 0; squarings <= SQUARINGS; squarings++) {
            double norm = norm(power);
            if (squarings > 0 && norm < CANCELLED && power.length <= MAX_PRECISE_ORDER) {
                return new CharacteristicPolynomial(power.length, (i, j) -> exact.apply(block.get(i), block.get(j)))
                        .greatestRoot();
            } else if (norm == 0) {
                return 0;
            }
            logarithm += Math.scalb(StrictMath.log(norm), -squarings);
            power = scaledSquare(power, norm);
        }
        return StrictMath.exp(logarithm);
    }

    private static double norm(double[][] matrix) {
        double norm = 0;
        for (double[] row : matrix) {
            for (double entry : row) {
                norm = Math.max(norm, Math.abs(entry));
            }
        }
        return norm;
    }

    private static double[][] scaledSquare(double[][] a, double norm) {
        double[][] square = new double[a.length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < a.length; k++) {
                double factor = a[i][k] / norm / norm;
                for (int j = 0; factor != 0 && j < a.length; j++) {
                    square[i][j] += factor * a[k][j];
                }
            }
        }
        return square;
    }
}
