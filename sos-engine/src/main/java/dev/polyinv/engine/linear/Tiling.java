package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The indices below a size, cut into runs of nearly equal length. */
public record Tiling(int size) {
    /** Long enough for OpenBLAS to reach its speed, short enough for the operands of a product to stay in cache. */
    private static final int LONGEST = 480;

    public int count() {
        return (size + LONGEST - 1) / LONGEST;
    }

    public int start(int tile) {
        return (int) ((long) size * tile / count());
    }

    public int length(int tile) {
        return start(tile + 1) - start(tile);
    }

    /** A copy of one tile's entries. */
    public double[] slice(double[] vector, int tile) {
        return Arrays.copyOfRange(vector, start(tile), start(tile + 1));
    }

    /** The rows of each tile. */
    public List<Matrix> split(Matrix matrix) {
        List<Matrix> panels = new ArrayList<>();
        for (int tile = 0; tile < count(); tile++) {
            panels.add(matrix.rowRange(start(tile), start(tile + 1)));
        }
        return panels;
    }

    /** The vector with these slices. */
    public double[] join(List<double[]> slices) {
        double[] vector = new double[size];
        for (int tile = 0; tile < count(); tile++) {
            System.arraycopy(slices.get(tile), 0, vector, start(tile), length(tile));
        }
        return vector;
    }
}
