package dev.polyinv.engine.sos;

import com.google.common.collect.Lists;
import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Panel;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.Pivoting;
import dev.polyinv.engine.linear.RankOneMatrices;
import dev.polyinv.engine.linear.TiledCholesky;
import dev.polyinv.engine.linear.Tiling;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Chooses as many points of a region as an identity has equations, so that matching it there is well conditioned.
 *
 * <p>With q an orthonormal basis of the roots on the region, the kernel (q(a)·q(b))² spans the products of roots. A
 * Cholesky factorisation of it that always takes the candidate with the largest pivot gives nearly Fekete points. It
 * goes a tile at a time, each from fresh candidates, so it needs no more memory than the solve does.
 */
final class PointSelection {
    /** Twice as many cost four times as much, and save no iterations. */
    private static final double CANDIDATES_PER_POINT = 1.5;

    /** Random points seldom come near the corners of a region, where a residual would then be far larger. */
    private static final double CANDIDATES_PER_POINT_IN_A_REGION = 3;

    private static final int SPARE_CANDIDATES = 30;

    /** A pivot this far below the kernel's diagonal means that the candidates determine no further equation. */
    private static final double LEAST_PIVOT = 1e-12;

    private final List<Block> roots;
    private final SampleRegion region;
    private final Arena arena;
    private final ParallelParts workers;
    private final Kernels kernels;
    private final Tiling tiling;
    private final List<Matrix> orthogonalisers;
    private final TiledCholesky factor;

    /** The kernel between the candidates and the chosen points, and then their rows of the factor. */
    private final Panel explained;

    /** For each tile of chosen points, q qᵀ there for each block of roots. */
    private final List<List<RankOneMatrices>> chosen = new ArrayList<>();

    private PointSelection(Layout layout, SampleRegion region, Arena arena, ParallelParts workers) {
        this.roots = layout.roots();
        this.region = region;
        this.arena = arena;
        this.workers = workers;
        this.kernels = workers.kernels();
        this.tiling = new Tiling(layout.equations());
        this.factor = new TiledCholesky(tiling, arena, workers);
        this.orthogonalisers = workers.map(roots.size(), c -> region.orthogonaliser(roots.get(c), kernels));
        int last = tiling.count() - 1;
        double perPoint = region.hasGuards() ? CANDIDATES_PER_POINT_IN_A_REGION : CANDIDATES_PER_POINT;
        this.explained = arena.allocate((int) (perPoint * tiling.length(last)) + SPARE_CANDIDATES, tiling.start(last));
    }

    /** The points, one to a row, or nothing if the region is too flat to determine polynomials of this degree. */
    static Optional<Matrix> choose(Layout layout, SampleRegion region, ParallelParts workers) {
        try (Arena arena = new Arena(workers.kernels())) {
            PointSelection selection = new PointSelection(layout, region, arena, workers);
            Matrix points = new Matrix(layout.equations(), layout.space().dimension());
            for (int tile = 0; tile < selection.tiling.count(); tile++) {
                if (!selection.chooseMore(selection.tiling.band(points, tile))) {
                    return Optional.empty();
                }
            }
            return Optional.of(points);
        }
    }

    private boolean chooseMore(Panel points) {
        Matrix candidates = region.draw(explained.rows());
        List<Matrix> values = workers.map(roots.size(), c -> {
            Matrix q = roots.get(c).evaluate(candidates);
            kernels.solveRows(q, orthogonalisers.get(c));
            return q;
        });
        List<RankOneMatrices> squares = squares(values);
        Panel left = explained.strip(0, tiling.start(chosen.size()));
        Tiling bands = new Tiling(candidates.rows());
        List<Boolean> unused = workers.map(bands.count(), band -> explain(squares, band, bands.band(left, band)));
        Matrix remainder = new Matrix(candidates.rows(), candidates.rows());
        RankOneMatrices.dots(squares, squares, remainder);
        double floor = LEAST_PIVOT * remainder.get(0, 0);
        kernels.rowGram(-1, left, 1, remainder);
        Optional<Pivoting> pivoting = kernels.pivot(remainder, points.rows(), floor);
        if (pivoting.isPresent()) {
            int[] rows = pivoting.get().rows().toArray();
            factor.append(left, rows, pivoting.get().lower());
            chosen.add(squares(Lists.transform(values, q -> q.selectRows(rows))));
            points.fill(candidates.selectRows(rows));
        }
        return pivoting.isPresent();
    }

    private boolean explain(List<RankOneMatrices> candidates, int band, Panel rows) {
        List<RankOneMatrices> own = Lists.transform(candidates, all -> all.tile(band));
        for (int tile = 0; tile < chosen.size(); tile++) {
            RankOneMatrices.dots(own, chosen.get(tile), tiling.strip(rows, tile));
        }
        return factor.solveRows(rows);
    }

    private List<RankOneMatrices> squares(List<Matrix> values) {
        List<RankOneMatrices> squares = new ArrayList<>();
        for (Matrix q : values) {
            squares.add(new RankOneMatrices(q, Vectors.filled(q.rows(), 1), arena));
        }
        return squares;
    }
}
