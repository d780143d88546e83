package dev.polyinv.check.cells;

import dev.polyinv.check.cells.Piece.Symbols;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Prepares rows for the next step. Each row's error becomes a symbol, so that later steps can contract it, and where the
 * symbols of a kind are too many, the least are replaced by a few that span them. A generator is one symbol's terms.
 */
final class Reduction {
    /** For each row: how many symbols of a kind there may be, and how many of them a reduction leaves alone. */
    private static final int MOST = 10;

    private static final int KEPT = 4;

    /** Smaller terms become zero, since subnormal arithmetic is slow. The floor of the error pays for them. */
    private static final double FLUSHED = 0x1p-600;

    private final List<AffineForm> rows;
    private final double[] errors;
    private final double[] weights;

    Reduction(List<AffineForm> rows) {
        this.rows = rows;
        this.errors = new double[rows.size()];
        this.weights = new double[rows.size()];
        for (int k = 0; k < errors.length; k++) {
            errors[k] = rows.get(k).error();
            weights[k] = 1 / Math.max(rows.get(k).norm(), AffineForm.FLOOR);
        }
    }

    /** A piece that holds the same states, with the same origins, and with no errors or fresh symbols. */
    static Piece of(int location, List<AffineForm> rows, Symbols old) {
        Reduction reduction = new Reduction(rows);
        int firstError = old.origins() + old.inputs();
        int firstFresh = firstError + old.errors();
        List<double[]> generators = new ArrayList<>();
        for (int symbol = 0; symbol < old.origins(); symbol++) {
            generators.add(reduction.generator(symbol));
        }
        List<double[]> inputs = reduction.generators(old.origins(), firstError);
        inputs.addAll(reduction.generators(firstFresh, old.count()));
        generators.addAll(reduction.fewer(inputs));
        int errorsFrom = generators.size();
        generators.addAll(reduction.fewer(reduction.generators(firstError, firstFresh)));
        reduction.addErrors(generators);
        Symbols symbols = new Symbols(old.origins(), errorsFrom - old.origins(), generators.size() - errorsFrom, 0);
        return new Piece(location, reduction.forms(generators), List.of(), symbols);
    }

    private double[] generator(int symbol) {
        double[] generator = new double[errors.length];
        for (int k = 0; k < generator.length; k++) {
            double term = rows.get(k).term(symbol);
            if (Math.abs(term) >= FLUSHED) {
                generator[k] = term;
            } else if (term != 0) {
                lose(k, AffineForm.FLOOR);
            }
        }
        return generator;
    }

    private List<double[]> generators(int from, int to) {
        List<double[]> generators = new ArrayList<>(to - from);
        for (int symbol = from; symbol < to; symbol++) {
            double[] generator = generator(symbol);
            if (!isZero(generator)) {
                generators.add(generator);
            }
        }
        return generators;
    }

    private static boolean isZero(double[] generator) {
        for (double term : generator) {
            if (term != 0) {
                return false;
            }
        }
        return true;
    }

    private List<double[]> fewer(List<double[]> generators) {
        int n = errors.length;
        if (generators.size() <= MOST * n) {
            return generators;
        }
        Comparator<double[]> byLength = Comparator.comparingDouble(g -> dot(g, g));
        generators.sort(byLength.reversed());
        List<double[]> kept = new ArrayList<>(generators.subList(0, KEPT * n));
        List<double[]> rest = generators.subList(KEPT * n, generators.size());
        for (int round = 0; round < n; round++) {
            kept.add(absorb(rest, rest.stream().max(byLength).orElseThrow().clone()));
        }
        for (double[] remainder : rest) {
            for (int k = 0; k < n; k++) {
                lose(k, Math.abs(remainder[k]));
            }
        }
        return kept;
    }

    /** Writes each generator as tp + g′, for any t, and leaves g′ in its place. Then (Σ|t|) p stands for all the tp. */
    double[] absorb(List<double[]> generators, double[] pivot) {
        double length = dot(pivot, pivot);
        double total = 0;
        for (double[] generator : generators) {
            double t = dot(generator, pivot) / length;
            if (Double.isFinite(t)) {
                total = (total + Math.abs(t)) * (1 + AffineForm.ROUNDOFF);
                for (int k = 0; k < pivot.length; k++) {
                    generator[k] -= t * pivot[k];
                    lose(k, AffineForm.ROUNDOFF * Math.abs(generator[k]));
                }
            }
        }
        for (int k = 0; k < pivot.length; k++) {
            pivot[k] *= total;
            lose(k, AffineForm.ROUNDOFF * Math.abs(pivot[k]) + AffineForm.FLOOR);
        }
        return pivot;
    }

    /** The row's own error, and all that it has lost since. */
    double error(int row) {
        return errors[row];
    }

    void lose(int row, double amount) {
        errors[row] = (errors[row] + amount) * (1 + AffineForm.ROUNDOFF);
    }

    /** In units of each row's own size. */
    private double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += (a[k] * weights[k]) * (b[k] * weights[k]);
        }
        return sum;
    }

    private void addErrors(List<double[]> generators) {
        for (int k = 0; k < errors.length; k++) {
            if (errors[k] != 0) {
                double[] generator = new double[errors.length];
                generator[k] = errors[k];
                generators.add(generator);
            }
        }
    }

    private List<AffineForm> forms(List<double[]> generators) {
        List<AffineForm> forms = new ArrayList<>(errors.length);
        for (int k = 0; k < errors.length; k++) {
            double[] terms = new double[generators.size()];
            for (int symbol = 0; symbol < terms.length; symbol++) {
                terms[symbol] = generators.get(symbol)[k];
            }
            forms.add(AffineForm.of(rows.get(k).centre(), terms, 0, rows.get(k).range()));
        }
        return forms;
    }
}
