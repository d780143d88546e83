package dev.polyinv.check.cells;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Shows that a piece misses a box, by a combination w of the forms whose range misses the same combination of the sides.
 * Only {@link #separates} is trusted. The rest guesses w, by reweighted least squares on Σ|w · generator|.
 */
final class Separation {
    private static final int ROUNDS = 6;

    /** Keeps the weights and the pivots of the guess finite. */
    private static final double DAMPING = 1e-9;

    /** A side that leaves this much of a form's values can't help. */
    private static final double UNCUT = 0.999;

    /** Each form, narrowed to the values that put the state in the box. */
    private final List<AffineForm> forms;

    private final int symbols;

    private Separation(List<AffineForm> forms, int symbols) {
        this.forms = forms;
        this.symbols = symbols;
    }

    /** True only if no state of the piece is in the box. */
    static boolean shown(Piece piece, Box box) {
        List<AffineForm> forms = new ArrayList<>(piece.constraints());
        for (int k = 0; k < piece.rows().size(); k++) {
            Optional<Interval> side = piece.row(k).range().intersect(box.side(k));
            if (side.isEmpty()) {
                return true;
            }
            AffineForm narrowed = piece.row(k).within(side.get());
            if (narrowed.share() < UNCUT) {
                forms.add(narrowed);
            }
        }
        return forms.size() > 1 && new Separation(forms, piece.symbols().count()).search();
    }

    private boolean separates(double[] w) {
        AffineForm sum = AffineForm.opaque(Interval.ZERO);
        Interval sides = Interval.ZERO;
        for (int k = 0; k < w.length; k++) {
            sum = AffineForm.combine(1, sum, w[k], forms.get(k), Interval.ZERO, Interval.ENTIRE);
            sides = sides.plus(forms.get(k).range().times(w[k]));
        }
        return sum.range().intersect(sides).isEmpty();
    }

    private boolean search() {
        double[][] generators = generators();
        double[] offset = new double[forms.size()];
        Arrays.setAll(offset, k -> forms.get(k).centre() - forms.get(k).range().midpoint());
        double[] weights = new double[generators.length];
        Arrays.fill(weights, 1);
        for (int round = 0; round < ROUNDS; round++) {
            double[] w = solve(generators, weights, offset);
            double distance = dot(w, offset);
            double reach = 0;
            double greatestSymbol = 0;
            for (int j = 0; j < generators.length; j++) {
                double along = Math.abs(dot(w, generators[j]));
                reach += along;
                greatestSymbol = Math.max(greatestSymbol, weights[j] * along);
                weights[j] = 1 / (along / distance + DAMPING);
            }
            if (!Double.isFinite(distance + reach) || greatestSymbol <= 1) {
                return false;
            }
            if (reach < distance) {
                return separates(w);
            }
        }
        return false;
    }

    /** The symbols' terms, and for each form its error and the radius of its side. */
    private double[][] generators() {
        double[][] generators = new double[symbols + forms.size()][forms.size()];
        for (int k = 0; k < forms.size(); k++) {
            AffineForm form = forms.get(k);
            for (int j = 0; j < symbols; j++) {
                generators[j][k] = form.term(j);
            }
            generators[symbols + k][k] = form.error() + form.range().radius() + DAMPING * form.norm();
        }
        return generators;
    }

    /** The w with (Σ weight · g gᵀ) w = offset, by elimination. */
    private static double[] solve(double[][] generators, double[] weights, double[] offset) {
        int n = offset.length;
        double[][] m = new double[n][n];
        for (int j = 0; j < generators.length; j++) {
            double[] g = generators[j];
            for (int row = 0; row < n; row++) {
                for (int column = row; column < n; column++) {
                    m[row][column] += weights[j] * g[row] * g[column];
                }
            }
        }
        double[] w = offset.clone();
        for (int pivot = 0; pivot < n; pivot++) {
            for (int row = pivot + 1; row < n; row++) {
                double factor = m[pivot][row] / m[pivot][pivot];
                for (int column = row; column < n; column++) {
                    m[row][column] -= factor * m[pivot][column];
                }
                w[row] -= factor * w[pivot];
            }
        }
        for (int row = n - 1; row >= 0; row--) {
            for (int column = row + 1; column < n; column++) {
                w[row] -= m[row][column] * w[column];
            }
            w[row] /= m[row][row];
        }
        return w;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
