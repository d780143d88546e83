package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.Tiling;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import dev.polyinv.engine.sdp.Cone;
import dev.polyinv.engine.sdp.Group;
import java.util.List;

/**
 * The right side of an identity, matched at points. A term σ·g with σ = tᵀ G t has the value ±vᵀ X v at a point, where
 * v = √|g| · C⁻¹ t and G = C⁻ᵀ X C⁻¹. The triangular C makes the columns of the vectors orthogonal.
 */
final class Sampling {
    private final Matrix points;
    private final List<SampledTerm> terms;

    private record SampledTerm(Layout.Term term, Cone cone, Matrix orthogonaliser) {}

    Sampling(Layout layout, Identity identity, Matrix points, Workers workers) {
        this.points = points;
        this.terms =
                workers
                        .map(
                                layout.terms().size(),
                                k -> sample(layout.terms().get(k), identity, points, workers.kernels()))
                        .stream()
                        .filter(term ->
                                term.orthogonaliser.get(0, 0) != 0) // A guard that is zero everywhere says nothing.
                        .toList();
    }

    private static SampledTerm sample(Layout.Term term, Identity identity, Matrix points, Kernels kernels) {
        double[] signs = new double[points.rows()];
        double[] roots = new double[points.rows()];
        for (int i = 0; i < signs.length; i++) {
            double weight = term.multiplier().valueAt(identity, points.row(i));
            signs[i] = weight < 0 ? -1 : 1;
            roots[i] = Math.sqrt(Math.abs(weight));
        }
        Matrix vectors = term.basis().evaluate(points).scaleRows(roots);
        Matrix orthogonaliser =
                kernels.gramFactor(vectors.transposed()).scale(Math.sqrt((double) vectors.columns() / vectors.rows()));
        kernels.solveRows(vectors, orthogonaliser);
        return new SampledTerm(term, new Cone(new Tiling(signs.length).split(vectors), signs), orthogonaliser);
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
        return new Group(terms.stream().map(SampledTerm::cone).toList(), constants, coupling, identity.scale());
    }

    /** The terms in the Chebyshev basis, given each cone's B with X = Bᵀ B. */
    ImmutableList<Squares> squares(List<Matrix> factors, double scale) {
        ImmutableList.Builder<Squares> squares = ImmutableList.builder();
        for (int k = 0; k < terms.size(); k++) {
            SampledTerm sampled = terms.get(k);
            ImmutableList.Builder<ImmutableDoubleArray> roots = ImmutableList.builder();
            for (int i = 0; i < factors.get(k).rows(); i++) {
                double[] root = Vectors.scaled(Math.sqrt(scale), factors.get(k).row(i));
                sampled.orthogonaliser.solveLowerTransposed(root);
                roots.add(ImmutableDoubleArray.copyOf(root));
            }
            squares.add(new Squares(sampled.term.multiplier(), sampled.term.basis(), roots.build()));
        }
        return squares.build();
    }
}
