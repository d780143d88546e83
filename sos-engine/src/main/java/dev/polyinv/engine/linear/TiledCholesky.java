package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The lower triangular L with L Lᵀ = M, kept as square tiles. That halves the memory, lets threads share one
 * factorisation, and lets a deadline interrupt it.
 */
public final class TiledCholesky {
    /** A symmetric matrix, given a tile at a time. */
    @FunctionalInterface
    public interface Tiles {
        /** A new matrix with the entries of one tile. Those above the diagonal of the whole are not read. */
        Matrix tile(int row, int column);
    }

    /** Rows are solved in bands, so that threads can share them. A lower band would spend its time copying L. */
    private static final int LEAST_BAND = 200;

    private final Workers workers;
    private final List<List<Matrix>> rows = new ArrayList<>();

    /** The factor of a matrix with no rows yet. */
    public TiledCholesky(Workers workers) {
        this.workers = workers;
    }

    /** Factors M, or gives nothing if it is not positive definite. */
    public static Optional<TiledCholesky> of(Tiles matrix, int tiles, Workers workers) {
        TiledCholesky factor = new TiledCholesky(workers);
        for (int i = 0; i < tiles; i++) {
            factor.rows.add(new ArrayList<>());
        }
        for (int column = 0; column < tiles; column++) {
            if (!factor.factorColumn(matrix, column)) {
                return Optional.empty();
            }
        }
        return Optional.of(factor);
    }

    /** L[i][j] = (M[i][j] − Σ L[i][k] L[j][k]ᵀ) L[j][j]⁻ᵀ, over k < j. */
    private boolean factorColumn(Tiles matrix, int j) {
        List<Matrix> column = workers.map(rows.size() - j, i -> {
            Matrix tile = matrix.tile(j + i, j);
            if (i == 0) {
                workers.kernels().subtractGrams(tile, rows.get(j));
            } else {
                workers.kernels().subtractProducts(tile, rows.get(j + i), rows.get(j));
            }
            return tile;
        });
        if (!workers.kernels().cholesky(column.get(0))) {
            return false;
        }
        workers.forEach(column.size() - 1, i -> workers.kernels().solveRows(column.get(i + 1), column.get(0)));
        for (int i = 0; i < column.size(); i++) {
            rows.get(j + i).add(column.get(i));
        }
        return true;
    }

    /** Adds a row of tiles to L, the diagonal one last. */
    public void append(List<Matrix> row) {
        rows.add(row);
    }

    /** Replaces B by B L⁻ᵀ, where B is given as one block of columns for each tile. */
    public void solveRows(List<Matrix> blocks) {
        int height = blocks.isEmpty() ? 0 : blocks.get(0).rows;
        int bands = height / LEAST_BAND;
        if (bands < 2) {
            solveBand(blocks);
            return;
        }
        workers.forEach(bands, band -> {
            int from = height * band / bands;
            int to = height * (band + 1) / bands;
            List<Matrix> parts =
                    blocks.stream().map(block -> block.rowRange(from, to)).toList();
            solveBand(parts);
            int[] places = IntStream.range(from, to).toArray();
            for (int j = 0; j < parts.size(); j++) {
                blocks.get(j).place(places, 0, parts.get(j));
            }
        });
    }

    private void solveBand(List<Matrix> blocks) {
        for (int j = 0; j < rows.size(); j++) {
            workers.kernels().subtractProducts(blocks.get(j), blocks.subList(0, j), rows.get(j));
            workers.kernels().solveRows(blocks.get(j), rows.get(j).get(j));
        }
    }

    /** Replaces x by L⁻¹ x, where x is given as one slice for each tile. */
    public void solve(List<double[]> x) {
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < i; j++) {
                Vectors.add(x.get(i), -1, rows.get(i).get(j).times(x.get(j)));
            }
            rows.get(i).get(i).solveLower(x.get(i));
        }
    }

    /** Replaces x by L⁻ᵀ x, where x is given as one slice for each tile. */
    public void solveTransposed(List<double[]> x) {
        for (int i = rows.size() - 1; i >= 0; i--) {
            rows.get(i).get(i).solveLowerTransposed(x.get(i));
            for (int j = 0; j < i; j++) {
                Vectors.add(x.get(j), -1, rows.get(i).get(j).transposedTimes(x.get(i)));
            }
        }
    }
}
