package dev.polyinv.engine.affine;

import dev.polyinv.check.affine.Coordinates;
import dev.polyinv.check.affine.Edge;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Estimates how fast a linear part forgets the past. It sets the search's patience and words its notes. */
public final class Spectrum {
    /** The 2⁴⁰th root of a power's norm is within 10⁻¹⁰ of the spectral radius. */
    private static final int SQUARINGS = 40;

    private Spectrum() {}

    /** The spectral radius, leaving out the variables that the edge keeps. */
    static double radius(Edge edge, Coordinates coordinates) {
        int[] moving = IntStream.range(0, coordinates.size())
                .filter(k ->
                        !edge.transitions().stream().allMatch(t -> t.branch().keeps(coordinates.variable(k))))
                .toArray();
        return radius(Arrays.stream(moving)
                .mapToObj(row -> Arrays.stream(moving)
                        .mapToDouble(column -> edge.slope(row, column))
                        .toArray())
                .toArray(double[][]::new));
    }

    /** By repeated squaring, which always ends; a general eigenvalue routine need not. NaN if an entry isn't finite. */
    public static double radius(double[][] matrix) {
        double[][] power = matrix;
        double logarithm = 0;
        for (int squarings = 0; squarings <= SQUARINGS; squarings++) {
            double norm = 0;
            for (double[] row : power) {
                for (double entry : row) {
                    norm = Math.max(norm, Math.abs(entry));
                }
            }
            if (norm == 0) {
                return 0;
            }
            logarithm += Math.scalb(StrictMath.log(norm), -squarings);
            power = scaledSquare(power, norm);
        }
        return StrictMath.exp(logarithm);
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
