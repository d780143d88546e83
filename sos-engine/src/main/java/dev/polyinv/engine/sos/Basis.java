package dev.polyinv.engine.sos;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.ImmutableIntArray;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A space of polynomials, named by multi-indices: a stands for the tensor Chebyshev polynomial T[a0](z0)·T[a1](z1)···.
 * With each index the set holds every smaller one, so the monomials with those exponents span the same space. Indices
 * are ordered by total degree, and the constant comes first.
 *
 * <p>An operation that would give more than {@link #LARGEST} polynomials throws {@link TooManyMonomialsException}.
 */
public final class Basis {
    /** An identity with this many equations has a Schur matrix of 40 GB. */
    public static final int LARGEST = 100_000;

    private final int dimension;
    private final int[][] indices;
    private final ImmutableSet<ImmutableIntArray> members;

    private Basis(int dimension, Set<ImmutableIntArray> closed) {
        this.dimension = dimension;
        this.indices = closed.stream().map(ImmutableIntArray::toArray).toArray(int[][]::new);
        Arrays.sort(indices, Basis::gradedOrder);
        this.members = ImmutableSet.copyOf(closed);
    }

    /** All polynomials of at most this total degree. */
    public static Basis total(int dimension, int degree) {
        return where(dimension, index -> degree(index) <= degree);
    }

    /** The indices that pass a test, which must be passed by finitely many, and with each by every smaller one. */
    public static Basis where(int dimension, Predicate<int[]> test) {
        return reachable(dimension, List.of(), 1, test);
    }

    /** The least basis that holds the monomials with these exponents. */
    public static Basis spanning(int dimension, Collection<int[]> exponents) {
        exponents.forEach(index -> checkArgument(index.length == dimension, "expected %s exponents", dimension));
        return reachable(dimension, exponents, -1, index -> true);
    }

    private static Basis reachable(int dimension, Collection<int[]> seeds, int step, Predicate<int[]> test) {
        Set<ImmutableIntArray> seen = new HashSet<>();
        Deque<int[]> open = new ArrayDeque<>(seeds);
        open.add(new int[dimension]);
        while (!open.isEmpty()) {
            requireSmall(seen);
            int[] index = open.pop();
            if (seen.add(ImmutableIntArray.copyOf(index))) {
                for (int k = 0; k < dimension; k++) {
                    int[] next = index.clone();
                    next[k] += step;
                    if (next[k] >= 0 && test.test(next)) {
                        open.add(next);
                    }
                }
            }
        }
        return new Basis(dimension, seen);
    }

    /** The span of all products of a polynomial of this space and one of the other. */
    public Basis times(Basis other) {
        checkArgument(other.dimension == dimension, "dimensions differ");
        Set<ImmutableIntArray> sums = new HashSet<>();
        List<int[]> highest = other.maximal();
        for (int[] a : maximal()) {
            for (int[] b : highest) {
                sums.add(ImmutableIntArray.copyOf(sum(a, b)));
            }
            requireSmall(sums);
        }
        return spanning(dimension, sums.stream().map(ImmutableIntArray::toArray).toList());
    }

    private static void requireSmall(Set<ImmutableIntArray> indices) {
        if (indices.size() > LARGEST) {
            throw new TooManyMonomialsException();
        }
    }

    /** The indices that no other one exceeds. */
    List<int[]> maximal() {
        List<int[]> maximal = new ArrayList<>();
        for (int[] index : indices) {
            boolean exceeded = false;
            for (int k = 0; k < dimension && !exceeded; k++) {
                int[] next = index.clone();
                next[k]++;
                exceeded = contains(next);
            }
            if (!exceeded) {
                maximal.add(index);
            }
        }
        return maximal;
    }

    /** The span of all products of this many polynomials of this space. */
    public Basis power(int exponent) {
        Basis product = total(dimension, 0);
        for (int i = 0; i < exponent; i++) {
            product = product.times(this);
        }
        return product;
    }

    /** The span of both spaces. */
    public Basis union(Basis other) {
        checkArgument(other.dimension == dimension, "dimensions differ");
        Set<ImmutableIntArray> both = new HashSet<>(members);
        both.addAll(other.members);
        return new Basis(dimension, both);
    }

    /** The number of variables. */
    public int dimension() {
        return dimension;
    }

    /** The number of polynomials. */
    public int size() {
        return indices.length;
    }

    /** The largest total degree. */
    public int degree() {
        return degree(indices[indices.length - 1]);
    }

    /** The multi-index of one polynomial. */
    public int[] index(int position) {
        return indices[position].clone();
    }

    /** The multi-indices, in order. */
    public ImmutableList<int[]> indices() {
        List<int[]> copies = new ArrayList<>();
        for (int[] index : indices) {
            copies.add(index.clone());
        }
        return ImmutableList.copyOf(copies);
    }

    public boolean contains(int[] index) {
        return members.contains(ImmutableIntArray.copyOf(index));
    }

    /** Where a multi-index of this basis is in its order. */
    int position(int[] index) {
        return Arrays.binarySearch(indices, index, Basis::gradedOrder);
    }

    /** The value of each Chebyshev polynomial at a point, which may lie outside the unit box. */
    public double[] evaluate(double[] point) {
        double[][] chebyshev = new double[dimension][Math.max(2, degree() + 1)];
        for (int k = 0; k < dimension; k++) {
            double[] t = chebyshev[k];
            t[0] = 1;
            t[1] = point[k];
            for (int n = 2; n < t.length; n++) {
                t[n] = 2 * point[k] * t[n - 1] - t[n - 2];
            }
        }
        double[] values = new double[indices.length];
        for (int i = 0; i < values.length; i++) {
            double product = 1;
            for (int k = 0; k < dimension; k++) {
                product *= chebyshev[k][indices[i][k]];
            }
            values[i] = product;
        }
        return values;
    }

    static int[] sum(int[] a, int[] b) {
        int[] sum = new int[a.length];
        for (int k = 0; k < sum.length; k++) {
            sum[k] = a[k] + b[k];
        }
        return sum;
    }

    static int degree(int[] index) {
        int degree = 0;
        for (int exponent : index) {
            degree += exponent;
        }
        return degree;
    }

    private static int gradedOrder(int[] a, int[] b) {
        int byDegree = Integer.compare(degree(a), degree(b));
        return byDegree != 0 ? byDegree : Arrays.compare(b, a);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Basis basis && members.equals(basis.members);
    }

    @Override
    public int hashCode() {
        return members.hashCode();
    }

    @Override
    public String toString() {
        return size() + " polynomials of degree at most " + degree() + " in " + dimension + " variables";
    }
}
