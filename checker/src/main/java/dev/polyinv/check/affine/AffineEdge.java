package dev.polyinv.check.affine;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The transitions between two locations that have one linear part A. On each of their steps, and for any direction v,
 * v · x′ lies in {@code pull(v)} · x + {@code drive(v)}.
 */
public final class AffineEdge {
    /** Smaller entries of a direction become zero, since arithmetic on subnormal numbers is slow. */
    private static final double FLUSHED = 0x1p-600;

    /** The relative error of one operation, with room for the terms of higher order in a million of them. */
    private static final double ROUNDOFF = 0x1.00001p-53;

    /** One transition, and what it adds to Ax. */
    record Part(Transition transition, Box image, Zonotope drive, boolean rough) {}

    private final int from;
    private final double[][] matrix;
    private final boolean start;
    private final List<Part> parts = new ArrayList<>();

    /** For each coordinate, the one that every transition here copies into it, or -1. */
    private final int[] originals;

    AffineEdge(List<UpdateExpansion> members, double[][] matrix, Coordinates coordinates) {
        this.from = members.get(0).transition().branch().from();
        this.matrix = matrix;
        this.start = isZero(matrix);
        this.originals = IntStream.range(0, matrix.length)
                .map(row -> commonOriginal(members, coordinates, row))
                .toArray();
        double[] sizes = coordinates.ranges(from).stream()
                .mapToDouble(Interval::magnitude)
                .toArray();
        double lost = lost(sizes);
        double[] slip = slip(matrix, sizes);
        for (UpdateExpansion member : members) {
            parts.add(
                    new Part(member.transition(), member.image(), member.beyond(matrix, slip, lost), member.isRough()));
        }
    }

    static boolean isZero(double[][] matrix) {
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).allMatch(entry -> entry == 0);
    }

    /** The coordinate whose value at the source the branch gives to this one unchanged, or -1. */
    static int original(Branch branch, Coordinates coordinates, int row) {
        return branch.body().get(branch.results().get(coordinates.variable(row))) instanceof Load load
                ? coordinates.find(branch.from(), load.variable())
                : -1;
    }

    private static int commonOriginal(List<UpdateExpansion> members, Coordinates coordinates, int row) {
        int[] found = members.stream()
                .mapToInt(member -> original(member.transition().branch(), coordinates, row))
                .distinct()
                .toArray();
        return found.length == 1 ? found[0] : -1;
    }

    /** At least what the entries that a pull flushes would add, for states of these sizes. */
    static double lost(double[] sizes) {
        double lost = 0;
        for (double size : sizes) {
            lost = addUp(lost, multiplyUp(2 * FLUSHED, size));
        }
        return lost;
    }

    /**
     * In a sum of m products, each is rounded by at most m - 1 additions, and once more unless its entry of A is ±1. So
     * |(pull(v) - Aᵀv) · x| <= |v| · slip.
     */
    static double[] slip(double[][] matrix, double[] sizes) {
        double[] slip = new double[matrix.length];
        for (int column = 0; column < matrix.length; column++) {
            int products = 0;
            for (double[] row : matrix) {
                products += row[column] == 0 ? 0 : 1;
            }
            for (int row = 0; row < matrix.length; row++) {
                double entry = Math.abs(matrix[row][column]);
                double error = multiplyUp((entry == 1 ? products - 1 : products) * ROUNDOFF, sizes[column]);
                slip[row] = addUp(slip[row], multiplyUp(entry, error));
            }
        }
        return slip;
    }

    public int from() {
        return from;
    }

    /** Whether A is zero, as for an entry or a reset, so that the past doesn't matter. */
    public boolean isStart() {
        return start;
    }

    public double slope(int row, int column) {
        return matrix[row][column];
    }

    public List<Transition> transitions() {
        return parts.stream().map(Part::transition).toList();
    }

    List<Part> parts() {
        return parts;
    }

    /** Holds the form's value after each step, judging only by the range of each variable. */
    public Interval image(Polynomial form) {
        return parts.stream()
                .map(part -> form.range(part.image))
                .reduce(Interval::hull)
                .orElseThrow();
    }

    /** The coordinate at the source that every transition here copies into this one, or -1. */
    public int original(int row) {
        return originals[row];
    }

    /** The w with v · x′ = w · x exactly, if the edge only copies the coordinates that v reads. */
    Optional<double[]> copy(double[] v) {
        for (int row = 0; row < v.length; row++) {
            if (v[row] != 0 && originals[row] < 0) {
                return Optional.empty();
            }
        }
        double[] w = new double[v.length];
        for (int row = 0; row < v.length; row++) {
            if (v[row] != 0) {
                if (w[originals[row]] != 0) {
                    return Optional.empty();
                }
                w[originals[row]] = v[row];
            }
        }
        return Optional.of(w);
    }

    /** About Aᵀv. The drive pays for the difference. */
    double[] pull(double[] v) {
        return pull(matrix, v);
    }

    static double[] pull(double[][] matrix, double[] v) {
        double[] w = new double[v.length];
        for (int row = 0; row < v.length; row++) {
            double weight = v[row];
            double[] slopes = matrix[row];
            for (int column = 0; weight != 0 && column < w.length; column++) {
                w[column] += weight * slopes[column];
            }
        }
        for (int column = 0; column < w.length; column++) {
            w[column] = Math.abs(w[column]) < FLUSHED ? 0 : w[column];
        }
        return w;
    }

    Interval drive(double[] v) {
        Interval drive = parts.get(0).drive.along(v);
        for (int part = 1; part < parts.size(); part++) {
            drive = drive.hull(parts.get(part).drive.along(v));
        }
        return drive;
    }
}
