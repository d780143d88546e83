package dev.polyinv.engine.linear;

import java.util.Arrays;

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
    double[] slice(double[] vector, int tile) {
        return Arrays.copyOfRange(vector, start(tile), start(tile + 1));
    }

    /** A view of one tile's rows. */
    public Panel band(Panel panel, int tile) {
        return panel.band(start(tile), length(tile));
    }

    /** A view of one tile's columns. */
    public Panel strip(Panel panel, int tile) {
        return panel.strip(start(tile), length(tile));
    }
}
