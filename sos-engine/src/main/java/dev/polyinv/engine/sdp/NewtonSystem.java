package dev.polyinv.engine.sdp;

import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.TiledCholesky;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The factored equations M dλ + F dy = p for each group, and Σ Fᵀ dλ = q. Each Schur matrix M = L Lᵀ is factored alone.
 * With Z = L⁻¹ F, what remains is Σ Zᵀ Z dy = Σ Zᵀ L⁻¹ p − q, whose triangular factor comes from QR decompositions.
 */
final class NewtonSystem {
    /** Fractions by which a diagonal is raised, tried in turn: M tends to a singular matrix near the optimum. */
    private static final double FIRST_SHIFT = 1e-15;

    private static final double SHIFT_GROWTH = 30;
    private static final double LAST_SHIFT = 1e-8;

    /** Damps combinations of unknowns that no constraint determines, relative to their columns of Z. */
    private static final double DAMPING = 1e-12;

    private final Workers workers;
    private final List<Block> blocks;
    private final Matrix shared;

    /** A group's L, its Zᵀ as one block of columns for each tile, and the shift that L needed. */
    private record Block(Group group, TiledCholesky lower, List<Matrix> zt, double shift) {}

    /** A solution: dy, and dλ for each group. */
    static final class Change {
        final double[] unknowns;
        final List<double[]> multipliers;

        Change(double[] unknowns, List<double[]> multipliers) {
            this.unknowns = unknowns;
            this.multipliers = multipliers;
        }
    }

    /** Factors the system, starting from the shifts that the previous iteration needed, which it updates. */
    NewtonSystem(Iterate at, double[] shifts, Workers workers) {
        this.workers = workers;
        this.blocks = workers.map(at.groups.size(), i -> factor(at.groups.get(i), shifts[i], workers));
        for (int i = 0; i < shifts.length; i++) {
            shifts[i] = blocks.get(i).shift;
        }
        this.shared = sharedFactor(at.unknowns.length);
    }

    private static Block factor(GroupIterate part, double least, Workers workers) {
        for (double shift = Math.max(least, FIRST_SHIFT); shift <= LAST_SHIFT; shift *= SHIFT_GROWTH) {
            double raise = shift;
            Optional<TiledCholesky> lower =
                    TiledCholesky.of((i, j) -> part.schurTile(i, j, raise), part.group.tiling.count(), workers);
            if (lower.isPresent()) {
                List<Matrix> zt =
                        part.group.coupling.stream().map(Matrix::transposed).toList();
                lower.get().solveRows(zt);
                return new Block(part.group, lower.get(), zt, shift);
            }
        }
        throw new Breakdown();
    }

    /** The lower triangular factor of Σ Zᵀ Z. Each group first reduces its Z to no more rows than it has unknowns. */
    private Matrix sharedFactor(int unknowns) {
        List<Matrix> reduced = workers.map(blocks.size(), i -> {
            Matrix zt = Matrix.join(blocks.get(i).zt);
            return zt.columns() > zt.rows() ? workers.kernels().gramFactor(zt) : zt;
        });
        Matrix all = new Matrix(
                unknowns, unknowns + reduced.stream().mapToInt(Matrix::columns).sum());
        int column = unknowns;
        for (int i = 0; i < blocks.size(); i++) {
            all.place(blocks.get(i).group.unknowns, column, reduced.get(i));
            column += reduced.get(i).columns();
        }
        double[] squares = all.rowProducts(all);
        for (int j = 0; j < unknowns; j++) {
            all.set(j, j, squares[j] > 0 ? DAMPING * Math.sqrt(squares[j]) : 1);
        }
        return workers.kernels().gramFactor(all);
    }

    Change solve(List<double[]> p, double[] q) {
        List<List<double[]>> u = workers.map(blocks.size(), i -> {
            Block block = blocks.get(i);
            List<double[]> slices = new ArrayList<>();
            for (int tile = 0; tile < block.zt.size(); tile++) {
                slices.add(block.group.tiling.slice(p.get(i), tile));
            }
            block.lower.solve(slices);
            return slices;
        });
        double[] dy = Vectors.scaled(-1, q);
        for (int i = 0; i < blocks.size(); i++) {
            Block block = blocks.get(i);
            for (int tile = 0; tile < block.zt.size(); tile++) {
                block.group.scatter(dy, 1, block.zt.get(tile).times(u.get(i).get(tile)));
            }
        }
        shared.solveLower(dy);
        shared.solveLowerTransposed(dy);
        return new Change(dy, workers.map(blocks.size(), i -> multipliers(blocks.get(i), u.get(i), dy)));
    }

    /** dλ = L⁻ᵀ (u − Z dy). */
    private static double[] multipliers(Block block, List<double[]> u, double[] dy) {
        double[] own = block.group.gather(dy);
        for (int tile = 0; tile < u.size(); tile++) {
            Vectors.add(u.get(tile), -1, block.zt.get(tile).transposedTimes(own));
        }
        block.lower.solveTransposed(u);
        return block.group.tiling.join(u);
    }
}
