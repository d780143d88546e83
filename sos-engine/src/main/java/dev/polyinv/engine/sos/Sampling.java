package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Panel;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.sdp.Cone;
import dev.polyinv.engine.sdp.Group;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The right side of an identity, matched at points. A term σ·g with σ = tᵀ G t has the value ±vᵀ X v at a point, where
 * v = √|g| · C⁻¹ t and G = C⁻ᵀ X C⁻¹. The triangular C makes the columns of the vectors orthogonal.
 */
final class Sampling {
    private final Matrix points;
    private final List<SampledBlock> blocks;

    private record SampledBlock(Layout.Term term, Block block, Cone cone, Matrix orthogonaliser) {
        /** A guard that is zero everywhere says nothing. */
        boolean vanishes() {
            return orthogonaliser.get(0, 0) == 0;
        }
    }

    Sampling(Layout layout, Identity identity, Matrix points, ParallelParts workers) {
        this.points = points;
        List<List<SampledBlock>> byTerm = workers.map(
                layout.terms().size(), k -> sample(layout.terms().get(k), identity, points, workers.kernels()));
        this.blocks = byTerm.stream()
                .flatMap(List::stream)
                .filter(block -> !block.vanishes())
                .toList();
    }

    private static List<SampledBlock> sample(Layout.Term term, Identity identity, Matrix points, Kernels kernels) {
        double[] signs = new double[points.rows()];
        double[] roots = new double[points.rows()];
        for (int i = 0; i < signs.length; i++) {
            double weight = term.multiplier().valueAt(identity, points.row(i));
            signs[i] = weight < 0 ? -1 : 1;
            roots[i] = Math.sqrt(Math.abs(weight));
        }
        List<SampledBlock> sampled = new ArrayList<>();
        for (Block block : term.blocks()) {
            Matrix vectors = block.evaluate(points).scaleRows(roots);
            Matrix orthogonaliser =
                    kernels.gramFactor(vectors.transposed()).scale(Math.sqrt((double) block.size() / points.rows()));
            kernels.solveRows(vectors, orthogonaliser);
            Cone cone = new Cone(vectors, signs);
            sampled.add(new SampledBlock(term, block, cone, orthogonaliser));
        }
        return sampled;
    }

    /** The equations that match the identity's function at the points. */
    Group equations(Identity identity, int unknowns) {
        double[] constants = new double[points.rows()];
        Matrix coupling = new Matrix(points.rows(), unknowns);
        for (int i = 0; i < constants.length; i++) {
            double[] row = new double[unknowns];
            constants[i] = identity.function().evaluate(points.row(i), row) / identity.scale();
            coupling.setRow(i, Vectors.scaled(1 / identity.scale(), row));
        }
        return new Group(blocks.stream().map(SampledBlock::cone).toList(), constants, coupling, identity.scale());
    }

    /** The terms in the Chebyshev basis, given each cone's B with X = Bᵀ B. */
    ImmutableList<SosTerm> squares(List<Matrix> factors, double scale, Arena arena) {
        Map<Layout.Term, ImmutableList.Builder<ImmutableDoubleArray>> byTerm = new LinkedHashMap<>();
        for (int k = 0; k < blocks.size(); k++) {
            SampledBlock sampled = blocks.get(k);
            ImmutableList.Builder<ImmutableDoubleArray> roots =
                    byTerm.computeIfAbsent(sampled.term, unused -> ImmutableList.builder());
            Panel lower =
                    arena.allocate(sampled.block.size(), sampled.block.size()).fill(sampled.orthogonaliser);
            for (int i = 0; i < factors.get(k).rows(); i++) {
                double[] root = Vectors.scaled(Math.sqrt(scale), factors.get(k).row(i));
                arena.kernels().solve(lower, true, root);
                roots.add(sampled.block.inBasis(root));
            }
        }
        ImmutableList.Builder<SosTerm> squares = ImmutableList.builder();
        byTerm.forEach((term, roots) -> squares.add(new SosTerm(term.multiplier(), term.basis(), roots.build())));
        return squares.build();
    }
}
