package dev.polyinv.engine.sdp;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.linear.Matrix;
import java.util.List;

/**
 * An iterate that meets the constraints.
 *
 * @param residual the largest error in a constraint
 * @param factors for each cone of each group, a matrix B with X = Bᵀ B
 */
public record Solution(ImmutableDoubleArray unknowns, double objective, double residual, List<List<Matrix>> factors) {}
