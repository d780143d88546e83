package dev.polyinv.engine.sos;

import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.TiledCholesky;
import dev.polyinv.engine.linear.Tiling;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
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
    private final Region region;
    private final Workers workers;
    private final Kernels kernels;
    private final List<Matrix> orthogonalisers;
    private final TiledCholesky factor;

    /** For each tile of chosen points, q there for each block of roots. */
    private final List<List<Matrix>> chosen = new ArrayList<>();

    private PointSelection(List<Block> roots, Region region, Workers workers) {
        this.roots = roots;
        this.region = region;
        this.workers = workers;
        this.kernels = workers.kernels();
        this.factor = new TiledCholesky(workers);
        this.orthogonalisers = roots.stream()
                .map(basis -> region.orthogonaliser(basis, kernels))
                .toList();
    }

    /** The points, one to a row, or nothing if the region is too flat to determine polynomials of this degree. */
    static Optional<Matrix> choose(Layout layout, Region region, Workers workers) {
        PointSelection selection = new PointSelection(layout.roots(), region, workers);
        Tiling tiling = new Tiling(layout.equations());
        List<Matrix> points = new ArrayList<>();
        for (int tile = 0; tile < tiling.count(); tile++) {
            Optional<Matrix> next = selection.chooseMore(tiling.length(tile));
            if (next.isEmpty()) {
                return next;
            }
            points.add(next.get());
        }
        return Optional.of(Matrix.stack(points));
    }

    private Optional<Matrix> chooseMore(int count) {
        double perPoint = region.hasGuards() ? CANDIDATES_PER_POINT_IN_A_REGION : CANDIDATES_PER_POINT;
        Matrix candidates = region.draw((int) (perPoint * count) + SPARE_CANDIDATES);
        List<Matrix> values = workers.map(roots.size(), c -> {
            Matrix q = roots.get(c).evaluate(candidates);
            kernels.solveRows(q, orthogonalisers.get(c));
            return q;
        });
        List<Matrix> explained = workers.map(chosen.size(), tile -> kernel(values, chosen.get(tile)));
        factor.solveRows(explained);
        Matrix remainder = new Matrix(candidates.rows(), candidates.rows());
        values.forEach(q -> kernels.addSquaredGram(remainder, q, ones(q)));
        double floor = LEAST_PIVOT * remainder.get(0, 0);
        kernels.subtractGrams(remainder, explained);
        return kernels.pivot(remainder, count, floor).map(pivoting -> {
            int[] rows = pivoting.rows().toArray();
            List<Matrix> row = new ArrayList<>(selectRows(explained, rows));
            row.add(pivoting.lower());
            factor.append(row);
            chosen.add(selectRows(values, rows));
            return candidates.selectRows(rows);
        });
    }

    private Matrix kernel(List<Matrix> a, List<Matrix> b) {
        Matrix kernel = new Matrix(a.get(0).rows(), b.get(0).rows());
        for (int c = 0; c < roots.size(); c++) {
            kernels.addSquaredProduct(kernel, a.get(c), ones(a.get(c)), b.get(c), ones(b.get(c)));
        }
        return kernel;
    }

    private static double[] ones(Matrix values) {
        return Vectors.filled(values.rows(), 1);
    }

    private static List<Matrix> selectRows(List<Matrix> matrices, int[] rows) {
        return matrices.stream().map(matrix -> matrix.selectRows(rows)).toList();
    }
}
