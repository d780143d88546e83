package dev.polyinv.engine.sos;

import dev.polyinv.work.Work;
import java.util.List;

/**
 * How large a program is.
 *
 * @param equations the number of equations, over all identities
 * @param largestBlock the most equations in one identity, which is the order of the largest Schur block
 * @param order the sum of the orders of the Gram matrices
 * @param variables the free unknowns, and the entries on and above the diagonals of the Gram matrices
 * @param operations the floating-point operations in one iteration of the solver
 * @param work what one iteration is charged, in the units of {@link dev.polyinv.work.Work}
 * @param bytes the memory that a solve needs, by estimate
 */
public record Size(
        long equations, int largestBlock, long order, long variables, double operations, double work, long bytes) {
    /** The least that a program needs whose monomials are too many to list. */
    static final long BEYOND_COUNTING = (long) Basis.LARGEST * Basis.LARGEST / 2 * Double.BYTES;

    /** Below this much work an iteration, handing parts to other threads costs more than it saves. */
    private static final double PARALLEL_WORK = 5 * Work.MILLISECOND;

    /** The measured work of an operation in a product, of an entry of a cone's vectors, and of a cone's many calls. */
    private static final double OPERATION_WORK = 0.04;

    private static final double ENTRY_WORK = 50;
    private static final double CONE_WORK = 40 * Work.MICROSECOND;

    /** Whether a solve spreads over the threads. */
    boolean isParallel() {
        return work >= PARALLEL_WORK;
    }

    static Size of(List<Layout> layouts, int unknowns) {
        double shared = 2.0 * unknowns * unknowns * unknowns;
        Size total = new Size(0, 0, 0, unknowns, shared, OPERATION_WORK * shared, 24L * unknowns * unknowns);
        for (Layout layout : layouts) {
            total = total.plus(of(layout, unknowns));
        }
        return total;
    }

    /**
     * With u equations, m unknowns and cones of orders n, an iteration takes u²·Σn for the Schur block, u³/3 for its
     * factor, u²·m + 2u·m² to eliminate it, 7u·Σn² for the directions and 16·Σn³ for the new scaling. It holds half the
     * Schur block, the vectors up to three times, four matrices like F, and 16 matrices for each cone.
     */
    private static Size of(Layout layout, int unknowns) {
        double u = layout.equations();
        double m = unknowns;
        double[] n = new double[4];
        layout.terms().stream().flatMap(term -> term.blocks().stream()).forEach(block -> {
            for (int power = 0; power < n.length; power++) {
                n[power] += Math.pow(block.size(), power);
            }
        });
        double operations = u * u * (n[1] + u / 3 + m) + 2 * u * m * m + 7 * u * n[2] + 16 * n[3];
        return new Size(
                layout.equations(),
                layout.equations(),
                (long) n[1],
                (long) (n[1] + n[2]) / 2,
                operations,
                OPERATION_WORK * operations + ENTRY_WORK * u * n[1] + CONE_WORK * n[0],
                (long) (Double.BYTES * (0.6 * u * u + 3 * u * n[1] + 4 * u * m + 16 * n[2])));
    }

    private Size plus(Size other) {
        return new Size(
                equations + other.equations,
                Math.max(largestBlock, other.largestBlock),
                order + other.order,
                variables + other.variables,
                operations + other.operations,
                work + other.work,
                bytes + other.bytes);
    }
}
