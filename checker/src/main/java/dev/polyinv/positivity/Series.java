package dev.polyinv.positivity;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import com.google.common.primitives.ImmutableIntArray;
import dev.polyinv.polynomial.Rational;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A function on [−1, 1]ⁿ that is everywhere within {@code error} of Σ cₐTₐ, where Tₐ is a product of Chebyshev
 * polynomials. The cₐ and the error are whole numbers of units of 2^−scale. Every bound here follows from |Tₐ| ≤ 1.
 */
final class Series {
    /** Enough for degree 6 on a box that is a billion of its own widths from the origin, with 140 bits to spare. */
    private static final int PRECISION = 320;

    /** Twenty times the terms of degree 20 in four variables. */
    private static final int MAX_TERMS = 250_000;

    /** Keeps one product of a damaged witness from running for hours. Degree 10 in four variables stays below it. */
    private static final long MAX_STEPS = 50_000_000;

    /** The work of adding one term to a series. */
    static final double STEP = 500;

    /** A product would have too many terms, or take too long. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final Map<ImmutableIntArray, BigInteger> terms;
    private final int scale;
    private final BigInteger error;

    /** At least the function's absolute value, in units. */
    private final BigInteger norm;

    /** Takes over the map, and drops the bits beyond the precision. Each number then moves by less than one unit. */
    Series(Map<ImmutableIntArray, BigInteger> terms, int scale, BigInteger error) {
        int length = error.bitLength();
        for (BigInteger value : terms.values()) {
            length = Math.max(length, value.bitLength());
        }
        int dropped = Math.max(0, length - PRECISION);
        if (dropped > 0) {
            terms.replaceAll((index, value) -> value.shiftRight(dropped));
            error = error.shiftRight(dropped).add(BigInteger.valueOf(terms.size() + 1L));
        }
        terms.values().removeIf(value -> value.signum() == 0);
        BigInteger sum = error;
        for (BigInteger value : terms.values()) {
            sum = sum.add(value.abs());
        }
        this.terms = terms;
        this.scale = scale - dropped;
        this.error = error;
        this.norm = sum;
    }

    static Series constant(int dimension, Rational value) {
        return term(new int[dimension], value);
    }

    /** value·Tₐ. */
    static Series term(int[] index, Rational value) {
        BigInteger denominator = value.denominator();
        boolean dyadic = denominator.bitCount() == 1;
        int scale = denominator.bitLength() - 1 + (dyadic ? 0 : PRECISION);
        Map<ImmutableIntArray, BigInteger> terms = new HashMap<>();
        terms.put(ImmutableIntArray.copyOf(index), value.scaled(scale, RoundingMode.FLOOR));
        return new Series(terms, scale, dyadic ? ZERO : ONE);
    }

    int size() {
        return terms.size();
    }

    Series plus(Series other) {
        int finer = Math.max(scale, other.scale);
        Map<ImmutableIntArray, BigInteger> sum = new HashMap<>();
        terms.forEach((index, value) -> sum.put(index, value.shiftLeft(finer - scale)));
        other.terms.forEach((index, value) -> sum.merge(index, value.shiftLeft(finer - other.scale), BigInteger::add));
        return new Series(sum, finer, error.shiftLeft(finer - scale).add(other.error.shiftLeft(finer - other.scale)));
    }

    /** |fg − FG| ≤ |f − F|·|g| + |F|·|g − G|. */
    Series times(Series other) {
        int spare = Math.min(mostVariables(), other.mostVariables());
        Map<ImmutableIntArray, BigInteger> product = new HashMap<>();
        long steps = 0;
        for (Map.Entry<ImmutableIntArray, BigInteger> left : terms.entrySet()) {
            for (Map.Entry<ImmutableIntArray, BigInteger> right : other.terms.entrySet()) {
                BigInteger value = left.getValue().multiply(right.getValue()).shiftLeft(spare);
                steps += addProduct(product, left.getKey(), right.getKey(), value);
                if (steps > MAX_STEPS) {
                    throw new TooLarge();
                }
            }
        }
        BigInteger carried = error.multiply(other.norm).add(norm.multiply(other.error));
        return new Series(product, scale + other.scale + spare, carried.shiftLeft(spare));
    }

    /**
     * Adds value·Tₐ·T_b, by TₘTₙ = (Tₘ₊ₙ + T|ₘ₋ₙ|)/2. The value must end in a zero bit for each variable that both read.
     *
     * @return the number of terms that it added
     */
    static int addProduct(
            Map<ImmutableIntArray, BigInteger> sum, ImmutableIntArray a, ImmutableIntArray b, BigInteger value) {
        int[] index = new int[a.length()];
        int[] shared = new int[a.length()];
        int count = 0;
        for (int k = 0; k < index.length; k++) {
            index[k] = a.get(k) + b.get(k);
            if (a.get(k) > 0 && b.get(k) > 0) {
                shared[count++] = k;
            }
        }
        if (sum.size() + Math.scalb(1.0, count) > MAX_TERMS) {
            throw new TooLarge();
        }
        BigInteger share = value.shiftRight(count);
        for (int signs = 0; signs < 1 << count; signs++) {
            for (int i = 0; i < count; i++) {
                int k = shared[i];
                index[k] = (signs >> i & 1) == 0 ? a.get(k) + b.get(k) : Math.abs(a.get(k) - b.get(k));
            }
            sum.merge(ImmutableIntArray.copyOf(index), share, BigInteger::add);
        }
        return 1 << count;
    }

    private int mostVariables() {
        int most = 0;
        for (ImmutableIntArray index : terms.keySet()) {
            int read = 0;
            for (int k = 0; k < index.length(); k++) {
                read += Integer.signum(index.get(k));
            }
            most = Math.max(most, read);
        }
        return most;
    }

    /** The function on one half of the box, stretched over the whole: z becomes (z + side)/2, for a side of ±1. */
    Series half(int variable, int side) {
        int degree =
                terms.keySet().stream().mapToInt(a -> a.get(variable)).max().orElse(0);
        BigInteger[][] table = halves(degree, side);
        Map<ImmutableIntArray, BigInteger> stretched = new HashMap<>();
        terms.forEach((a, value) -> {
            int[] index = a.toArray();
            for (int j = 0; j <= a.get(variable); j++) {
                index[variable] = j;
                stretched.merge(
                        ImmutableIntArray.copyOf(index), value.multiply(table[a.get(variable)][j]), BigInteger::add);
            }
        });
        return new Series(stretched, scale + degree, error.shiftLeft(degree));
    }

    /** Row n holds the coefficients of 2^degree·Tₙ(y) for y = (z + side)/2, by Tₙ₊₁ = 2yTₙ − Tₙ₋₁. They are whole. */
    private static BigInteger[][] halves(int degree, int side) {
        BigInteger[][] table = new BigInteger[degree + 1][degree + 1];
        Arrays.stream(table).forEach(row -> Arrays.fill(row, ZERO));
        table[0][0] = ONE.shiftLeft(degree);
        for (int n = 0; n < degree; n++) {
            BigInteger[] next = table[n + 1];
            for (int j = 0; j <= n; j++) {
                BigInteger half = table[n][j].shiftRight(1);
                next[j + 1] = next[j + 1].add(half);
                next[Math.abs(j - 1)] = next[Math.abs(j - 1)].add(half);
                next[j] = next[j].add(side > 0 ? table[n][j] : table[n][j].negate());
            }
            for (int j = 0; j <= n + 1; j++) {
                next[j] = n == 0 ? next[j].shiftRight(1) : next[j].subtract(table[n - 1][j]);
            }
        }
        return table;
    }

    /** True only if the function is below zero everywhere: c₀ + Σ|cₐ| + error < 0, with the sum over a ≠ 0. */
    boolean isNegative(int dimension) {
        BigInteger constant = terms.getOrDefault(ImmutableIntArray.copyOf(new int[dimension]), ZERO);
        return constant.add(norm.subtract(constant.abs())).signum() < 0;
    }

    /** At least the function's absolute value. */
    double magnitude() {
        return Rational.dyadic(norm, scale).ceilingDouble();
    }

    /** For each variable, a guess at how much the function varies with it. */
    double[] influence(int dimension) {
        double[] influence = new double[dimension];
        terms.forEach((index, value) -> {
            double size = Math.abs(value.doubleValue());
            for (int k = 0; k < dimension; k++) {
                influence[k] += size * index.get(k);
            }
        });
        return influence;
    }
}
