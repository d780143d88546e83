package dev.polyinv.engine.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.array.operation.AXPY;
import org.ojalgo.array.operation.DOT;

/** A mutable dense matrix, stored row by row, with the operations whose cost is linear in its size. */
public final class Matrix {
    final int rows;
    final int columns;
    final double[] data;

    /** A matrix of zeros. */
    public Matrix(int rows, int columns) {
        this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    private Matrix(int rows, int columns, double[] data) {
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    public static Matrix diagonal(double[] entries) {
        return new Matrix(entries.length, entries.length).addDiagonal(1, entries);
    }

    public static Matrix identity(int order) {
        return diagonal(Vectors.filled(order, 1));
    }

    /** The matrices one below the other. */
    public static Matrix stack(List<Matrix> parts) {
        Matrix whole = new Matrix(parts.stream().mapToInt(Matrix::rows).sum(), parts.get(0).columns);
        int offset = 0;
        for (Matrix part : parts) {
            System.arraycopy(part.data, 0, whole.data, offset, part.data.length);
            offset += part.data.length;
        }
        return whole;
    }

    /** The matrices side by side. */
    public static Matrix join(List<Matrix> parts) {
        int rows = parts.get(0).rows;
        Matrix whole = new Matrix(rows, parts.stream().mapToInt(Matrix::columns).sum());
        int[] all = IntStream.range(0, rows).toArray();
        int column = 0;
        for (Matrix part : parts) {
            whole.place(all, column, part);
            column += part.columns;
        }
        return whole;
    }

    /** Copies a matrix into these rows, from this column on. */
    public void place(int[] targetRows, int column, Matrix part) {
        for (int i = 0; i < part.rows; i++) {
            System.arraycopy(part.data, i * part.columns, data, targetRows[i] * columns + column, part.columns);
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    public void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    /** Fills an array with a multiple of a row. */
    void scaledRow(int row, double factor, double[] target) {
        System.arraycopy(data, row * columns, target, 0, columns);
        for (int j = 0; j < columns; j++) {
            target[j] *= factor;
        }
    }

    public void setRow(int row, double[] values) {
        System.arraycopy(values, 0, data, row * columns, columns);
    }

    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    /** A copy of the rows from the first up to, but without, the last. */
    public Matrix rowRange(int from, int to) {
        return new Matrix(to - from, columns, Arrays.copyOfRange(data, from * columns, to * columns));
    }

    /** A copy of these rows, in this order. */
    public Matrix selectRows(int[] selected) {
        Matrix part = new Matrix(selected.length, columns);
        for (int i = 0; i < selected.length; i++) {
            System.arraycopy(data, selected[i] * columns, part.data, i * columns, columns);
        }
        return part;
    }

    public Matrix transposed() {
        Matrix result = new Matrix(columns, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[j * rows + i] = data[i * columns + j];
            }
        }
        return result;
    }

    /** Adds a multiple of another matrix, in place. */
    public Matrix add(double factor, Matrix other) {
        AXPY.invoke(data, factor, other.data);
        return this;
    }

    /** Adds a multiple of a vector to the diagonal, in place. */
    public Matrix addDiagonal(double factor, double[] entries) {
        for (int i = 0; i < entries.length; i++) {
            data[i * columns + i] += factor * entries[i];
        }
        return this;
    }

    /** Adds factor·columnFactors[j]·values[j]² to each of the first entries of a row. */
    void addSquares(int row, int length, double factor, double[] columnFactors, double[] values) {
        int start = row * columns;
        for (int j = 0; j < length; j++) {
            data[start + j] += factor * columnFactors[j] * values[j] * values[j];
        }
    }

    /** Multiplies by a number, in place. */
    public Matrix scale(double factor) {
        for (int i = 0; i < data.length; i++) {
            data[i] *= factor;
        }
        return this;
    }

    /** Multiplies each row by its factor, in place. */
    public Matrix scaleRows(double[] factors) {
        for (int i = 0; i < rows; i++) {
            for (int j = i * columns; j < (i + 1) * columns; j++) {
                data[j] *= factors[i];
            }
        }
        return this;
    }

    /** Copies the lower triangle onto the upper, in place. */
    Matrix mirrorLower() {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < i; j++) {
                data[j * columns + i] = data[i * columns + j];
            }
        }
        return this;
    }

    /** Clears what lies above the diagonal, in place. */
    Matrix keepLower() {
        for (int i = 0; i < Math.min(rows, columns); i++) {
            Arrays.fill(data, i * columns + i + 1, (i + 1) * columns, 0);
        }
        return this;
    }

    /** A x. */
    public double[] times(double[] x) {
        double[] result = new double[rows];
        for (int i = 0; i < rows; i++) {
            result[i] = rowTimes(i, x);
        }
        return result;
    }

    /** One entry of A x. */
    double rowTimes(int row, double[] x) {
        return DOT.invoke(data, row * columns, x, 0, 0, columns);
    }

    /** Aᵀ x. */
    public double[] transposedTimes(double[] x) {
        double[] result = new double[columns];
        for (int i = 0; i < rows; i++) {
            AXPY.invoke(result, 0, x[i], data, i * columns, 0, columns);
        }
        return result;
    }

    /** The inner product of each row with the same row of another matrix. */
    public double[] rowProducts(Matrix other) {
        double[] result = new double[rows];
        for (int i = 0; i < rows; i++) {
            result[i] = DOT.invoke(data, i * columns, other.data, i * columns, 0, columns);
        }
        return result;
    }

    /** For each row, the sum of its squared entries, each times its column's weight. */
    public double[] weightedSquares(double[] weights) {
        double[] result = new double[rows];
        for (int i = 0; i < rows; i++) {
            double sum = 0;
            for (int j = 0; j < columns; j++) {
                double entry = data[i * columns + j];
                sum += weights[j] * entry * entry;
            }
            result[i] = sum;
        }
        return result;
    }

    /** The sum of the products of corresponding entries. */
    public double dot(Matrix other) {
        return Vectors.dot(data, other.data);
    }

    /** Replaces x by L⁻¹ x, where L is the lower triangle of this matrix. */
    public void solveLower(double[] x) {
        for (int i = 0; i < rows; i++) {
            x[i] = (x[i] - DOT.invoke(data, i * columns, x, 0, 0, i)) / get(i, i);
        }
    }

    /** Replaces x by L⁻ᵀ x, where L is the lower triangle of this matrix. */
    public void solveLowerTransposed(double[] x) {
        for (int i = rows - 1; i >= 0; i--) {
            x[i] /= get(i, i);
            AXPY.invoke(x, 0, -x[i], data, i * columns, 0, i);
        }
    }
}
