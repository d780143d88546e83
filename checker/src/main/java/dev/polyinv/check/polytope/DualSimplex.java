package dev.polyinv.check.polytope;

import com.google.common.primitives.Ints;
import dev.polyinv.check.cells.AffineForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Guesses multipliers for max a·ε over |ε| ≤ 1, some faces and some constraints. Nothing here is trusted. It starts at the
 * best corner of the cube, and brings the most violated row into the basis until none is left.
 */
final class DualSimplex {
    /** A violation or a pivot under this share of its row's size is rounding. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Degenerate programs may cycle, and any basis gives a bound. */
    private static final int PIVOTS_PER_SYMBOL = 16;

    /** In the basis, for a side of the cube. Faces are numbered from 0, and constraints follow them. */
    private static final int SIDE = -1;

    record Multiplier(int row, double value) {}

    private final List<AffineForm> state;
    private final List<Halfspace> faces;
    private final List<AffineForm> constraints;

    /** With the basis rows in B: the vertex, the columns of B⁻¹, and y with yB = a. One more y is for a row that can't enter. */
    private final double[] vertex;

    private final double[][] inverse;
    private final double[] y;
    private final int[] basis;

    /** The row to enter, and how far the vertex is outside it. */
    private final double[] row;

    private double violation;
    private boolean seemsEmpty;
    private int pivots;
    private int looks;

    DualSimplex(AffineForm objective, List<AffineForm> state, List<Halfspace> faces, List<AffineForm> constraints) {
        this.state = state;
        this.faces = faces;
        this.constraints = constraints;
        int n = Math.max(state.size(), objective.symbols());
        for (AffineForm constraint : constraints) {
            n = Math.max(n, constraint.symbols());
        }
        vertex = new double[n];
        inverse = new double[n][n];
        y = new double[n + 1];
        basis = new int[n + 1];
        row = new double[n];
        Arrays.fill(basis, SIDE);
        for (int j = 0; j < n; j++) {
            vertex[j] = objective.term(j) < 0 ? -1 : 1;
            inverse[j][j] = vertex[j];
            y[j] = Math.abs(objective.term(j));
        }
        for (; pivots < PIVOTS_PER_SYMBOL * n && !seemsEmpty; pivots++) {
            int entering = violatedRow();
            if (violation == 0) {
                break;
            }
            enter(entering);
        }
    }

    /** What it took, with the bound that is made from it. */
    double work() {
        return 700 + 40.0 * pivots * vertex.length + 2.0 * looks * state.size();
    }

    /** If so, the multipliers are a ray along which the bound on zero falls. */
    boolean seemsEmpty() {
        return seemsEmpty;
    }

    /** About where the symbols give the greatest value. */
    double[] vertex() {
        return vertex;
    }

    /** Of the constraint's lower end. */
    double constraintMultiplier(int index) {
        int slot = Ints.indexOf(basis, faces.size() + index);
        return slot < 0 ? 0 : y[slot];
    }

    List<Multiplier> faceMultipliers() {
        List<Multiplier> multipliers = new ArrayList<>(basis.length);
        for (int slot = 0; slot < basis.length; slot++) {
            if (basis[slot] != SIDE && basis[slot] < faces.size()) {
                multipliers.add(new Multiplier(basis[slot], y[slot]));
            }
        }
        multipliers.sort(Comparator.comparingInt(Multiplier::row));
        return multipliers;
    }

    /** The few sides and constraints come before the many faces. */
    private int violatedRow() {
        Arrays.fill(row, 0);
        violation = 0;
        for (int j = 0; j < vertex.length; j++) {
            if (Math.abs(vertex[j]) > 1 + NEGLIGIBLE) {
                row[j] = Math.signum(vertex[j]);
                violation = Math.abs(vertex[j]) - 1;
                return SIDE;
            }
        }
        for (int i = 0; i < constraints.size(); i++) {
            AffineForm constraint = constraints.get(i);
            double shortfall = constraint.range().lo() - constraint.centre() - constraint.error();
            for (int j = 0; j < vertex.length; j++) {
                shortfall -= constraint.term(j) * vertex[j];
            }
            if (shortfall > NEGLIGIBLE * (constraint.norm() + Math.abs(constraint.centre()))) {
                Arrays.setAll(row, j -> -constraint.term(j));
                violation = shortfall;
                return faces.size() + i;
            }
        }
        return violatedFace();
    }

    /** The first few are likely to be tight, and spare a look at the rest. */
    private int violatedFace() {
        double[] point = new double[state.size()];
        for (int k = 0; k < point.length; k++) {
            point[k] = state.get(k).centre() + state.get(k).term(k) * vertex[k];
        }
        int worst = SIDE;
        double greatest = NEGLIGIBLE;
        for (int i = 0; i < faces.size() && (i != point.length || worst == SIDE); i++) {
            looks++;
            double excess = faces.get(i).excess(point);
            if (excess > greatest) {
                greatest = excess;
                worst = i;
            }
        }
        if (worst != SIDE) {
            violation = greatest;
            for (int k = 0; k < point.length; k++) {
                row[k] = faces.get(worst).normal[k] * state.get(k).term(k);
            }
        }
        return worst;
    }

    /** With wB = row, the first y to reach zero along y - tw leaves. */
    private void enter(int entering) {
        int n = vertex.length;
        double[] w = new double[n];
        int leaving = -1;
        for (int slot = 0; slot < n; slot++) {
            double size = 0;
            for (int j = 0; j < n; j++) {
                w[slot] += row[j] * inverse[slot][j];
                size += Math.abs(row[j] * inverse[slot][j]);
            }
            if (w[slot] > NEGLIGIBLE * size && (leaving < 0 || y[slot] / w[slot] < y[leaving] / w[leaving])) {
                leaving = slot;
            }
        }
        if (leaving < 0) {
            seemsEmpty = true;
            Arrays.setAll(y, slot -> slot < n ? -w[slot] : 1);
            basis[n] = entering;
            return;
        }
        double step = y[leaving] / w[leaving];
        for (int j = 0; j < n; j++) {
            inverse[leaving][j] /= w[leaving];
            vertex[j] -= violation * inverse[leaving][j];
        }
        for (int slot = 0; slot < n; slot++) {
            if (slot != leaving) {
                y[slot] = Math.max(0, y[slot] - step * w[slot]);
                for (int j = 0; j < n; j++) {
                    inverse[slot][j] -= w[slot] * inverse[leaving][j];
                }
            }
        }
        y[leaving] = step;
        basis[leaving] = entering;
    }
}
