package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * The lower triangular L with L Lᵀ = M, kept as bands of rows that end at the diagonal, so in half the memory. M is
 * factored in place, a band at a time. Threads may work on several bands at once: each waits for the earlier ones only
 * when it needs them.
 */
public final class TiledCholesky {
    private final Tiling tiling;
    private final ParallelParts workers;
    private final Kernels kernels;
    private final List<Panel> bands = new ArrayList<>();
    private int finished;
    private boolean broken;

    /** Room for a factor of this order. */
    public TiledCholesky(Tiling tiling, Arena arena, ParallelParts workers) {
        this.tiling = tiling;
        this.workers = workers;
        this.kernels = workers.kernels();
        for (int tile = 0; tile < tiling.count(); tile++) {
            bands.add(arena.allocate(tiling.length(tile), tiling.start(tile + 1)));
        }
    }

    /** Forgets the factor, so that another can take its place. */
    public synchronized void clear() {
        finished = 0;
        broken = false;
    }

    /** Whether every band is factored. If one was not positive definite, that never happens. */
    public synchronized boolean isComplete() {
        return finished == bands.size();
    }

    /** Factors one band, whose entries of M the caller writes. */
    public boolean factor(int tile, Consumer<Panel> entries) {
        boolean definite = false;
        try {
            Panel band = bands.get(tile);
            entries.accept(band);
            Panel left = band.strip(0, tiling.start(tile));
            if (solveRows(left)) {
                kernels.rowGram(-1, left, 1, tiling.strip(band, tile));
                definite = kernels.cholesky(tiling.strip(band, tile));
            }
            return definite;
        } finally {
            finish(definite);
        }
    }

    /** Sets the next band of L to these rows of the left part, and this diagonal tile. */
    public synchronized void append(Panel left, int[] rows, Matrix diagonal) {
        Panel band = bands.get(finished);
        for (int i = 0; i < rows.length; i++) {
            band.band(i, 1).strip(0, left.columns).fill(left.band(rows[i], 1));
        }
        tiling.strip(band, finished).fill(diagonal);
        finish(true);
    }

    private synchronized void finish(boolean definite) {
        finished += definite ? 1 : 0;
        broken |= !definite;
        notifyAll();
    }

    private synchronized boolean await(int tile) {
        try {
            while (finished <= tile && !broken) {
                wait();
            }
            return !broken;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /** Replaces B by B L⁻ᵀ, where B has the columns of L's first few bands. False if the factorisation failed. */
    public boolean solveRows(Panel b) {
        for (int j = 0; j < bands.size() && tiling.start(j) < b.columns; j++) {
            workers.checkCancelled();
            if (!await(j)) {
                return false;
            }
            int before = tiling.start(j);
            kernels.multiply(-1, b.strip(0, before), bands.get(j).strip(0, before), 1, tiling.strip(b, j));
            kernels.solveRows(tiling.strip(b, j), tiling.strip(bands.get(j), j));
        }
        return true;
    }

    /** Replaces x by L⁻¹ x. */
    public void solve(double[] x) {
        for (int i = 0; i < bands.size(); i++) {
            double[] own = tiling.slice(x, i);
            if (i > 0) {
                kernels.addImage(-1, left(i), false, x, own);
            }
            solveDiagonal(i, false, own, x);
        }
    }

    /** Replaces x by L⁻ᵀ x. */
    public void solveTransposed(double[] x) {
        for (int i = bands.size() - 1; i >= 0; i--) {
            double[] own = tiling.slice(x, i);
            solveDiagonal(i, true, own, x);
            if (i > 0) {
                kernels.addImage(-1, left(i), true, own, x);
            }
        }
    }

    private Panel left(int tile) {
        return bands.get(tile).strip(0, tiling.start(tile));
    }

    private void solveDiagonal(int tile, boolean transposed, double[] own, double[] x) {
        kernels.solve(tiling.strip(bands.get(tile), tile), transposed, own);
        System.arraycopy(own, 0, x, tiling.start(tile), own.length);
    }
}
