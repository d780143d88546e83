package dev.polyinv.engine.linear;

import java.util.List;

/** The symmetric matrices Aᵢ = sign[i] · w[i] w[i]ᵀ, for the rows w[i] of a panel W. */
public final class RankOneMatrices {
    private final Panel w;
    private final double[] signs;
    private final Arena arena;
    private final Kernels kernels;
    private final Tiling tiling;

    /** Neither W nor the signs are copied. */
    public RankOneMatrices(Panel w, double[] signs, Arena arena) {
        this.w = w;
        this.signs = signs;
        this.arena = arena;
        this.kernels = arena.kernels();
        this.tiling = new Tiling(w.rows);
    }

    /** Sets W to V Rᵀ. */
    public void assign(Matrix v, Matrix r) {
        for (int tile = 0; tile < tiling.count(); tile++) {
            Panel band = arena.scratch(tiling.length(tile), v.columns).fill(tiling.band(v, tile));
            kernels.multiply(1, band, r, 0, tiling.band(w, tile));
        }
    }

    /** Each Aᵢ·D, for the matrix with this diagonal. */
    public double[] dotDiagonal(double[] diagonal) {
        double[] products = new double[w.rows];
        double[] row = new double[w.columns];
        for (int i = 0; i < w.rows; i++) {
            w.read(i, row);
            for (int j = 0; j < row.length; j++) {
                row[j] *= row[j];
            }
            products[i] = signs[i] * Vectors.dot(row, diagonal);
        }
        return products;
    }

    /** Each Aᵢ·X, for a symmetric X. With T the lower triangle of X and half its diagonal, wᵀ X w = 2 wᵀ T w. */
    public double[] dot(Matrix x) {
        Matrix t = x.copy();
        for (int j = 0; j < t.rows; j++) {
            t.set(j, j, t.get(j, j) / 2);
        }
        double[] products = new double[w.rows];
        double[] row = new double[w.columns];
        double[] image = new double[w.columns];
        for (int tile = 0; tile < tiling.count(); tile++) {
            Panel images = arena.scratch(tiling.length(tile), w.columns).fill(tiling.band(w, tile));
            kernels.multiplyRows(images, t);
            for (int k = 0, i = tiling.start(tile); k < images.rows; k++, i++) {
                products[i] = 2 * signs[i] * Vectors.dot(w.read(i, row), images.read(k, image));
            }
        }
        return products;
    }

    /** Σ weights[i] · Aᵢ. The rows of each sign give one symmetric update, at half the cost of a general product. */
    public Matrix sum(double[] weights) {
        Matrix sum = new Matrix(w.columns, w.columns);
        double[] row = new double[w.columns];
        for (int tile = 0; tile < tiling.count(); tile++) {
            Panel sorted = arena.scratch(tiling.length(tile), w.columns);
            int positive = 0;
            int negative = sorted.rows;
            for (int i = tiling.start(tile), end = i + sorted.rows; i < end; i++) {
                double weight = signs[i] * weights[i];
                Vectors.scale(w.read(i, row), Math.sqrt(Math.abs(weight)));
                sorted.setRow(weight < 0 ? --negative : positive++, row);
            }
            kernels.addColumnGram(1, sorted.band(0, positive), sum);
            kernels.addColumnGram(-1, sorted.band(positive, sorted.rows - positive), sum);
        }
        return sum.mirrorLower();
    }

    /** A view of the matrices of one tile. */
    public RankOneMatrices tile(int tile) {
        return new RankOneMatrices(tiling.band(w, tile), tiling.slice(signs, tile), arena);
    }

    /**
     * Sets entry (i, j) of the target to Σ Aᵢ·Bⱼ, summed over pairs of a left and a right family. Each term is
     * ±(w[i]·w[j])². Of a family with itself, only the lower triangle is found, and the rest is zero.
     */
    public static void dots(List<RankOneMatrices> left, List<RankOneMatrices> right, Panel target) {
        double[][] sums = new double[target.rows][target.columns];
        double[] row = new double[target.columns];
        for (int k = 0; k < left.size(); k++) {
            RankOneMatrices a = left.get(k);
            RankOneMatrices b = right.get(k);
            boolean symmetric = a.equals(b);
            Panel products = a.arena.scratch(target.rows, target.columns);
            if (symmetric) {
                a.kernels.rowGram(1, a.w, 0, products);
            } else {
                a.kernels.multiply(1, a.w, b.w, 0, products);
            }
            for (int i = 0; i < sums.length; i++) {
                int length = symmetric ? i + 1 : row.length;
                products.buffer.get(i * products.stride, row, 0, length);
                addSquares(sums[i], a.signs[i], b.signs, row, length);
            }
        }
        for (int i = 0; i < sums.length; i++) {
            target.setRow(i, sums[i]);
        }
    }

    /** One index into whole arrays is the only form that the JIT turns into vector instructions. */
    private static void addSquares(double[] sum, double factor, double[] factors, double[] values, int length) {
        for (int j = 0; j < length; j++) {
            sum[j] += factor * factors[j] * values[j] * values[j];
        }
    }
}
