package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ojalgo.array.operation.AXPY;
import org.ojalgo.array.operation.DOT;

/** Arrays as vectors. */
public final class Vectors {
    private Vectors() {}

    public static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    public static double dot(double[] x, double[] y) {
        return DOT.invoke(x, 0, y, 0, 0, x.length);
    }

    /** The inner product of two vectors that are given in pieces. */
    public static double dot(List<double[]> x, List<double[]> y) {
        double sum = 0;
        for (int i = 0; i < x.size(); i++) {
            sum += dot(x.get(i), y.get(i));
        }
        return sum;
    }

    /** New pieces: those of x, plus a multiple of those of y. */
    public static List<double[]> sums(List<double[]> x, double factor, List<double[]> y) {
        List<double[]> sums = new ArrayList<>();
        for (int i = 0; i < x.size(); i++) {
            sums.add(add(x.get(i).clone(), factor, y.get(i)));
        }
        return sums;
    }

    /** Adds a multiple of x to the target, and returns the target. */
    public static double[] add(double[] target, double factor, double[] x) {
        AXPY.invoke(target, factor, x);
        return target;
    }

    /** Multiplies by a number, in place. */
    public static double[] scale(double[] target, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] *= factor;
        }
        return target;
    }

    /** A new vector: a multiple of x. */
    public static double[] scaled(double factor, double[] x) {
        return scale(x.clone(), factor);
    }

    /** A new vector: the products of corresponding entries. */
    public static double[] product(double[] x, double[] y) {
        double[] product = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            product[i] = x[i] * y[i];
        }
        return product;
    }

    /** A new vector: the function's value at each entry. */
    public static double[] map(double[] x, DoubleUnaryOperator function) {
        double[] values = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            values[i] = function.applyAsDouble(x[i]);
        }
        return values;
    }

    /** The sum of the absolute values. */
    public static double sumOfSizes(double[] x) {
        double sum = 0;
        for (double entry : x) {
            sum += Math.abs(entry);
        }
        return sum;
    }

    /** The largest absolute value, or NaN if any entry is NaN. */
    public static double largest(double[] x) {
        double largest = 0;
        for (double entry : x) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }
}
