package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.RankOneMatrices;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The factored equations M dλ + F dy = p for each group, and Σ Fᵀ dλ = q. Each Schur matrix M = L Lᵀ is factored alone.
 * With Z = L⁻¹ F, what remains is Σ Zᵀ Z dy = Σ Zᵀ L⁻¹ p − q.
 */
final class NewtonSystem {
    /** Damps combinations of unknowns that no constraint determines, relative to their columns of Z. */
    private static final double DAMPING = 1e-12;

    /** A pivot of Σ Zᵀ Z that is a smaller share of its diagonal entry has lost too many digits. */
    private static final double LEAST_PIVOT = 1e-10;

    private final ParallelParts workers;
    private final Kernels kernels;
    private final int unknowns;
    private final List<SchurBlock> blocks = new ArrayList<>();
    private final List<SchurBlock> largestFirst;

    /** The lower triangular factor of Σ Zᵀ Z. */
    private Matrix shared = new Matrix(0, 0);

    private boolean illConditioned;

    /** A solution: dy, and dλ for each group. */
    static final class Change {
        final double[] unknowns;
        final List<double[]> multipliers;

        Change(double[] unknowns, List<double[]> multipliers) {
            this.unknowns = unknowns;
            this.multipliers = multipliers;
        }
    }

    /** The system of this iterate and its successors, which all keep their constraints in one place. */
    NewtonSystem(Iterate start, Arena arena, ParallelParts workers) {
        this.workers = workers;
        this.kernels = workers.kernels();
        this.unknowns = start.unknowns.length;
        for (int i = 0; i < start.groups.size(); i++) {
            List<RankOneMatrices> constraints = new ArrayList<>();
            for (ScaledCone cone : start.cones) {
                if (cone.group == i) {
                    constraints.add(cone.constraints);
                }
            }
            blocks.add(new SchurBlock(start.groups.get(i), constraints, arena, workers));
        }
        this.largestFirst = new ArrayList<>(blocks);
        largestFirst.sort(Comparator.comparingInt(block -> -block.group.size()));
    }

    /** Factors the system of the latest iterate. */
    void factor() {
        List<SchurBlock> open = new ArrayList<>(largestFirst);
        while (!open.isEmpty()) {
            factor(open);
            open.removeIf(block -> block.lower.isComplete());
            open.forEach(SchurBlock::raiseShift);
        }
        illConditioned = illConditioned || !factorSharedByCholesky();
        if (illConditioned) {
            factorSharedByQr();
        }
    }

    /** One queue for the bands of all blocks keeps every thread busy to the end. */
    private void factor(List<SchurBlock> open) {
        List<BooleanSupplier> parts = new ArrayList<>();
        List<BooleanSupplier> later = new ArrayList<>();
        for (SchurBlock block : open) {
            block.lower.clear();
            for (int tile = 0; tile < Math.max(block.equations.count(), block.unknowns.count()); tile++) {
                int band = tile;
                if (band < block.equations.count()) {
                    parts.add(() -> block.factor(band));
                }
                if (band < block.unknowns.count()) {
                    later.add(() -> block.eliminate(band));
                }
            }
        }
        parts.addAll(later);
        List<Boolean> unused = workers.map(parts.size(), i -> parts.get(i).getAsBoolean());
    }

    /** A third of the cost of the other way, but it squares the condition number, which grows towards the optimum. */
    private boolean factorSharedByCholesky() {
        List<Matrix> grams = workers.map(blocks.size(), i -> kernels.gram(largestFirst.get(i).zt));
        shared = new Matrix(unknowns, unknowns);
        for (int i = 0; i < grams.size(); i++) {
            int[] own = largestFirst.get(i).group.unknowns;
            for (int j = 0; j < own.length; j++) {
                for (int k = 0; k <= j; k++) {
                    shared.set(
                            own[j],
                            own[k],
                            shared.get(own[j], own[k]) + grams.get(i).get(j, k));
                }
            }
        }
        Matrix sum = shared.copy();
        boolean accurate = kernels.cholesky(shared);
        for (int j = 0; j < unknowns && accurate; j++) {
            accurate = shared.get(j, j) * shared.get(j, j) > LEAST_PIVOT * sum.get(j, j);
        }
        return accurate;
    }

    /** Each group first reduces its Z to no more rows than it has unknowns. */
    private void factorSharedByQr() {
        List<Matrix> reduced = workers.map(blocks.size(), i -> {
            Matrix zt = largestFirst.get(i).zt.copy();
            return zt.columns() > zt.rows() ? kernels.gramFactor(zt) : zt;
        });
        int columns = unknowns;
        for (Matrix each : reduced) {
            columns += each.columns();
        }
        Matrix all = new Matrix(unknowns, columns);
        for (int i = 0; i < reduced.size(); i++) {
            columns -= reduced.get(i).columns();
            all.place(largestFirst.get(i).group.unknowns, columns, reduced.get(i));
        }
        double[] squares = all.rowSquares();
        for (int j = 0; j < unknowns; j++) {
            all.set(j, j, squares[j] > 0 ? DAMPING * Math.sqrt(squares[j]) : 1);
        }
        shared = kernels.gramFactor(all);
    }

    Change solve(List<double[]> p, double[] q) {
        List<double[]> u = new ArrayList<>();
        for (double[] each : p) {
            u.add(each.clone());
        }
        List<double[]> images = workers.map(blocks.size(), i -> blocks.get(i).forward(u.get(i)));
        double[] dy = Vectors.scaled(-1, q);
        for (int i = 0; i < blocks.size(); i++) {
            blocks.get(i).group.scatter(dy, 1, images.get(i));
        }
        kernels.solve(shared, false, dy);
        kernels.solve(shared, true, dy);
        return new Change(dy, workers.map(blocks.size(), i -> blocks.get(i).backward(u.get(i), dy)));
    }
}
