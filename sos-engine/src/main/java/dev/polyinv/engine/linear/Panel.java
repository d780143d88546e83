package dev.polyinv.engine.linear;

import java.nio.DoubleBuffer;

/**
 * A rectangle of numbers in the form that BLAS takes: rows a fixed stride apart. One from an {@link Arena} is used where
 * it lies, while a {@link Matrix} is copied for each native call. Java code reaches it by copying.
 */
public sealed class Panel permits Matrix {
    final DoubleBuffer buffer;
    final int rows;
    final int columns;
    final int stride;

    Panel(DoubleBuffer buffer, int rows, int columns, int stride) {
        this.buffer = buffer;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
    }

    /** The numbers as JavaCPP takes them. It frees the wrong address after copying a slice of an array. */
    DoubleBuffer operand() {
        return buffer.hasArray() && buffer.arrayOffset() > 0
                ? DoubleBuffer.wrap(buffer.array()).position(buffer.arrayOffset())
                : buffer;
    }

    /** The stride as BLAS takes it, which refuses zero even for an empty matrix. */
    int leading() {
        return Math.max(1, stride);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** A view of so many rows. */
    public Panel band(int from, int count) {
        return new Panel(from(count == 0 || columns == 0 ? 0 : from * stride), count, columns, stride);
    }

    /** A view of so many columns. */
    public Panel strip(int from, int count) {
        return new Panel(from(rows == 0 ? 0 : from), rows, count, stride);
    }

    private DoubleBuffer from(int index) {
        return buffer.slice(index, buffer.capacity() - index);
    }

    public void setRow(int row, double[] values) {
        buffer.put(row * stride, values, 0, columns);
    }

    /** Takes the entries of a panel of the same shape. */
    public Panel fill(Panel source) {
        if (stride == columns && source.stride == columns) {
            buffer.put(0, source.buffer, 0, rows * columns);
        } else {
            for (int i = 0; i < rows && columns > 0; i++) {
                buffer.put(i * stride, source.buffer, i * source.stride, columns);
            }
        }
        return this;
    }

    public Matrix copy() {
        Matrix copy = new Matrix(rows, columns);
        copy.fill(this);
        return copy;
    }

    public void scaleDiagonal(double factor) {
        for (int i = 0; i < rows; i++) {
            buffer.put(i * (stride + 1), factor * buffer.get(i * (stride + 1)));
        }
    }
}
