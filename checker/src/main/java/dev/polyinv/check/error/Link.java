package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Some steps between two locations, with d' = M d + n. The matrix M is exact. The noise n is from one of several lists of
 * sources, and is the sum of those sources, each scaled by a number in [-1, 1].
 */
final class Link {
    /** A vector in a box, by the entries that aren't zero. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Source(int line, int[] rows, Interval[] entries) {
        static Source of(int line, Interval[] vector) {
            int[] rows = IntStream.range(0, vector.length)
                    .filter(i -> !vector[i].equals(Interval.ZERO))
                    .toArray();
            return new Source(
                    line, rows, Arrays.stream(rows).mapToObj(i -> vector[i]).toArray(Interval[]::new));
        }

        static Source along(int line, int row, double size) {
            return new Source(line, new int[] {row}, new Interval[] {Interval.point(size)});
        }

        double size(Interval[] direction) {
            if (rows.length == 1) {
                return multiplyUp(direction[rows[0]].magnitude(), entries[0].magnitude());
            }
            Interval sum = Interval.ZERO;
            for (int j = 0; j < rows.length; j++) {
                sum = sum.plus(direction[rows[j]].times(entries[j]));
            }
            return sum.magnitude();
        }
    }

    /** For a direction v, v · d' is within {@code noise} of {@code direction} · d. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Pull(Interval[] direction, double noise) {}

    final int from;
    final int to;

    /** The rows of M. */
    final List<Source> matrix;

    final List<List<Source>> noises = new ArrayList<>();

    /** The distances at the source. */
    private final double[] distances;

    Link(int from, int to, List<Source> matrix, List<Source> noise, double[] distances) {
        this.from = from;
        this.to = to;
        this.matrix = matrix;
        this.distances = distances;
        noises.add(noise);
    }

    /** Takes in the other's steps, if it has the same ends and the same matrix. */
    boolean absorb(Link other) {
        boolean same = from == other.from && to == other.to;
        for (int i = 0; same && i < matrix.size(); i++) {
            same = Arrays.equals(matrix.get(i).rows, other.matrix.get(i).rows)
                    && Arrays.equals(matrix.get(i).entries, other.matrix.get(i).entries);
        }
        return same && noises.addAll(other.noises);
    }

    boolean forgets() {
        return matrix.stream().allMatch(row -> row.rows.length == 0);
    }

    /** The new direction is a point. What rounding it leaves out joins the noise, so ranges never grow from step to step. */
    Pull pull(Interval[] direction) {
        Interval[] product = new Interval[direction.length];
        Arrays.fill(product, Interval.ZERO);
        for (int i = 0; i < direction.length; i++) {
            Source row = matrix.get(i);
            for (int j = 0; j < row.rows.length && direction[i].magnitude() > 0; j++) {
                product[row.rows[j]] = product[row.rows[j]].plus(direction[i].times(row.entries[j]));
            }
        }
        double noise = 0;
        for (List<Source> sources : noises) {
            noise = Math.max(noise, size(sources, direction));
        }
        for (int j = 0; j < product.length; j++) {
            if (!product[j].isPoint() || !product[j].isBounded()) {
                noise = addUp(noise, multiplyUp(product[j].radius(), distances[j]));
                product[j] = product[j].isBounded() ? Interval.point(product[j].midpoint()) : Interval.ZERO;
            }
        }
        return new Pull(product, noise);
    }

    /** Adds the parts of the noise along a direction to the amounts of their lines. */
    void blame(Interval[] direction, Map<Integer, Double> amounts) {
        noises.stream()
                .max(Comparator.comparingDouble(sources -> size(sources, direction)))
                .orElseThrow()
                .forEach(source -> amounts.merge(source.line, source.size(direction), Double::sum));
    }

    private static double size(List<Source> sources, Interval[] direction) {
        double sum = 0;
        for (Source source : sources) {
            sum = addUp(sum, source.size(direction));
        }
        return sum;
    }

    /** At least |v · d|, for any d within the distances. */
    static double size(Interval[] direction, double[] distances) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            sum = addUp(sum, multiplyUp(direction[i].magnitude(), distances[i]));
        }
        return sum;
    }

    static Interval[] axis(int dimension, int variable) {
        Interval[] axis = new Interval[dimension];
        Arrays.setAll(axis, k -> k == variable ? Interval.ONE : Interval.ZERO);
        return axis;
    }
}
