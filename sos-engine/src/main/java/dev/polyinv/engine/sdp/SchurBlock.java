package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Panel;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.RankOneMatrices;
import dev.polyinv.engine.linear.TiledCholesky;
import dev.polyinv.engine.linear.Tiling;
import java.util.ArrayList;
import java.util.List;

/** One group's Schur matrix M = A Aᵀ = L Lᵀ, and Z = L⁻¹ F. Each iteration finds them anew in the same memory. */
final class SchurBlock {
    /** Fractions by which the diagonal is raised, tried in turn: M tends to a singular matrix near the optimum. */
    private static final double FIRST_SHIFT = 1e-15;

    private static final double SHIFT_GROWTH = 30;
    private static final double LAST_SHIFT = 1e-8;

    final Group group;

    /** The rows of L. */
    final Tiling equations;

    /** The rows of Zᵀ. */
    final Tiling unknowns;

    final TiledCholesky lower;
    final Panel zt;

    private final ParallelParts workers;
    private final Kernels kernels;

    /** For each tile of equations, each cone's constraints there. */
    private final List<List<RankOneMatrices>> tiles = new ArrayList<>();

    private double shift = FIRST_SHIFT;

    SchurBlock(Group group, List<RankOneMatrices> constraints, Arena arena, ParallelParts workers) {
        this.group = group;
        this.workers = workers;
        this.kernels = workers.kernels();
        this.equations = new Tiling(group.size());
        this.unknowns = new Tiling(group.unknowns.length);
        this.lower = new TiledCholesky(equations, arena, workers);
        this.zt = arena.allocate(unknowns.size(), equations.size());
        for (int tile = 0; tile < equations.count(); tile++) {
            tiles.add(new ArrayList<>());
            for (RankOneMatrices each : constraints) {
                tiles.get(tile).add(each.tile(tile));
            }
        }
    }

    /** Finds one band of L, once the earlier ones have been begun. */
    boolean factor(int row) {
        return lower.factor(row, band -> {
            for (int column = 0; column <= row; column++) {
                workers.checkCancelled();
                RankOneMatrices.dots(tiles.get(row), tiles.get(column), equations.strip(band, column));
            }
            equations.strip(band, row).scaleDiagonal(1 + shift);
        });
    }

    /** Finds one band of Zᵀ, once all of L has been begun. */
    boolean eliminate(int tile) {
        return lower.solveRows(unknowns.band(zt, tile).fill(unknowns.band(group.coupling, tile)));
    }

    /** For another try after a factorisation has failed, and for all later iterations. */
    void raiseShift() {
        shift *= SHIFT_GROWTH;
        if (shift > LAST_SHIFT) {
            throw new Breakdown();
        }
    }

    /** Replaces p by u = L⁻¹ p, and gives Zᵀ u. */
    double[] forward(double[] p) {
        lower.solve(p);
        double[] image = new double[unknowns.size()];
        kernels.addImage(1, zt, false, p, image);
        return image;
    }

    /** Replaces u by dλ = L⁻ᵀ (u − Z dy). */
    double[] backward(double[] u, double[] dy) {
        kernels.addImage(-1, zt, true, group.gather(dy), u);
        lower.solveTransposed(u);
        return u;
    }
}
