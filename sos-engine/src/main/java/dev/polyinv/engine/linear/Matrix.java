package dev.polyinv.engine.linear;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.ojalgo.array.operation.AXPY;
import org.ojalgo.array.operation.DOT;

/** A mutable dense matrix on the heap, stored row by row, with the operations whose cost is linear in its size. */
public final class Matrix extends Panel {
    final double[] data;

    /** A matrix of zeros. */
    public Matrix(int rows, int columns) {
        this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    private Matrix(int rows, int columns, double[] data) {
        super(DoubleBuffer.wrap(data), rows, columns, columns);
        this.data = data;
    }

    public static Matrix diagonal(double[] entries) {
        return new Matrix(entries.length, entries.length).addDiagonal(1, entries);
    }

    public static Matrix identity(int order) {
        return diagonal(Vectors.filled(order, 1));
    }

    /** Copies a matrix into these rows, from this column on. */
    public void place(int[] targetRows, int column, Matrix part) {
        for (int i = 0; i < part.rows; i++) {
            System.arraycopy(part.data, i * part.columns, data, targetRows[i] * columns + column, part.columns);
        }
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

    @Override
    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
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

    /** Multiplies by a number, in place. */
    public Matrix scale(double factor) {
        Vectors.scale(data, factor);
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
    public Matrix mirrorLower() {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < i; j++) {
                data[j * columns + i] = data[i * columns + j];
            }
        }
        return this;
    }

    /** Clears what lies above the diagonal, in place. */
    public Matrix keepLower() {
        for (int i = 0; i < Math.min(rows, columns); i++) {
            Arrays.fill(data, i * columns + i + 1, (i + 1) * columns, 0);
        }
        return this;
    }

    /** A x. */
    public double[] times(double[] x) {
        double[] result = new double[rows];
        for (int i = 0; i < rows; i++) {
            result[i] = DOT.invoke(data, i * columns, x, 0, 0, columns);
        }
        return result;
    }

    /** Aᵀ x. */
    public double[] transposedTimes(double[] x) {
        double[] result = new double[columns];
        for (int i = 0; i < rows; i++) {
            AXPY.invoke(result, 0, x[i], data, i * columns, 0, columns);
        }
        return result;
    }

    /** The sum of the squares in each row. */
    public double[] rowSquares() {
        double[] result = new double[rows];
        for (int i = 0; i < rows; i++) {
            result[i] = DOT.invoke(data, i * columns, data, i * columns, 0, columns);
        }
        return result;
    }

    /** The sum of the products of corresponding entries. */
    public double dot(Matrix other) {
        return Vectors.dot(data, other.data);
    }
}
