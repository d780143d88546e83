package dev.polyinv.engine.linear;

import java.util.List;

/** The symmetric matrices Aᵢ = sign[i] · w[i] w[i]ᵀ, for the rows w[i] of a panel W. */
public final class RankOneMatrices {
    private final Panel w;
    private final double[] signs;
    private final Arena arena;
    private final Kernels kernels;
    private final Tiling tiling;

    /** Neither W nor the signs are copied. The rows of W must follow each other in memory. */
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
            Panel band = arena.scratch().panel(tiling.length(tile), v.columns).fill(tiling.band(v, tile));
            kernels.multiply(1, band, r, 0, tiling.band(w, tile));
        }
    }

    /** Each Aᵢ·D, for the matrix with this diagonal. */
    public double[] dotDiagonal(double[] diagonal) {
        double[] products = new double[w.rows];
        for (int tile = 0; tile < tiling.count(); tile++) {
            double[] rows = arena.scratch().entries(0, tiling.band(w, tile));
            weighRows(rows, rows, diagonal, tile, products);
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
        double[] twos = Vectors.filled(w.columns, 2);
        Arena.Scratch scratch = arena.scratch();
        for (int tile = 0; tile < tiling.count(); tile++) {
            Panel band = tiling.band(w, tile);
            Panel images = scratch.panel(band.rows, band.columns).fill(band);
            kernels.multiplyRows(images, t);
            weighRows(scratch.entries(0, band), scratch.entries(1, images), twos, tile, products);
        }
        return products;
    }

    /** Finds sign[i] · Σ weights[j] · a[i][j] · b[i][j] for the rows of a tile. Two sums at once hide an addition's delay. */
    private void weighRows(double[] a, double[] b, double[] weights, int tile, double[] products) {
        int n = weights.length;
        for (int i = tiling.start(tile), end = tiling.start(tile + 1), at = 0; i < end; i++, at += n) {
            double even = n % 2 == 0 ? 0 : weights[n - 1] * a[at + n - 1] * b[at + n - 1];
            double odd = 0;
            for (int j = 1; j < n; j += 2) {
                even += weights[j - 1] * a[at + j - 1] * b[at + j - 1];
                odd += weights[j] * a[at + j] * b[at + j];
            }
            products[i] = signs[i] * (even + odd);
        }
    }

    /** Σ weights[i] · Aᵢ. The rows of each sign give one symmetric update, at half the cost of a general product. */
    public Matrix sum(double[] weights) {
        int n = w.columns;
        Matrix sum = new Matrix(n, n);
        Arena.Scratch scratch = arena.scratch();
        for (int tile = 0; tile < tiling.count(); tile++) {
            Panel band = tiling.band(w, tile);
            double[] rows = scratch.entries(0, band);
            double[] sorted = scratch.array(1, band.rows * n);
            int positive = 0;
            int negative = band.rows;
            for (int k = 0, i = tiling.start(tile); k < band.rows; k++, i++) {
                double weight = signs[i] * weights[i];
                int place = weight < 0 ? --negative : positive++;
                copyScaled(rows, k * n, Math.sqrt(Math.abs(weight)), sorted, place * n, n);
            }
            Panel staged = scratch.panel(band.rows, n);
            staged.buffer.put(0, sorted, 0, band.rows * n);
            kernels.addColumnGram(1, staged.band(0, positive), sum);
            if (positive < band.rows) {
                kernels.addColumnGram(-1, staged.band(positive, band.rows - positive), sum);
            }
        }
        return sum.mirrorLower();
    }

    private static void copyScaled(double[] source, int from, double factor, double[] target, int to, int length) {
        for (int j = 0; j < length; j++) {
            target[to + j] = factor * source[from + j];
        }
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
            Panel products = a.arena.scratch().panel(target.rows, target.columns);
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
