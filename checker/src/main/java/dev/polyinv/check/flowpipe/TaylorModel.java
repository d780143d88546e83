package dev.polyinv.check.flowpipe;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.polynomial.Interval;
import java.util.Arrays;

/**
 * p(θ) + Σ gⱼεⱼ ± error, where each symbol lies in [-1, 1]. The θ stand for the start of a run, and the ε, its noise,
 * for what came later. At some values of the symbols, a model <i>holds</i> each number within its error. An operation
 * gives a model that holds the exact result at the same values, if the operands' models hold the operands. A model that
 * isn't {@linkplain #isFinite finite} says nothing.
 */
public final class TaylorModel {
    /** Twice the relative error of one operation on doubles. */
    private static final double EPSILON = 0x1p-52;

    /** More than all that underflow can lose in one operation on models. Its square is a normal number, which is fast. */
    private static final double UNDERFLOW = 0x1p-500;

    private static final double[] NONE = {};

    private final Monomials monomials;

    /** In both arrays, coefficients past the end are zero. */
    private final double[] terms;

    private final double[] noise;
    private final double error;

    /** At least |p(θ) - p(0)|. */
    private final double variation;

    /** At least |Σ gⱼεⱼ|. */
    private final double noiseSize;

    private TaylorModel(Monomials monomials, double[] terms, double[] noise, double error) {
        this(monomials, terms, noise, error, sum(terms, 1), sum(noise, 0));
    }

    private TaylorModel(
            Monomials monomials, double[] terms, double[] noise, double error, double variation, double noiseSize) {
        this.monomials = monomials;
        this.terms = terms;
        this.noise = noise;
        this.error = error;
        this.variation = variation;
        this.noiseSize = noiseSize;
    }

    /** Holds each number of the range, at all values of the symbols. */
    static TaylorModel of(Monomials monomials, Interval range) {
        return new TaylorModel(
                monomials, new double[] {range.isBounded() ? range.midpoint() : 0}, NONE, range.radius());
    }

    /** Holds each number of a bounded range at some value of this θ. */
    static TaylorModel ofSymbol(Monomials monomials, int symbol, Interval range) {
        double[] terms = new double[symbol + 2];
        terms[0] = range.midpoint();
        terms[symbol + 1] = range.radius();
        return new TaylorModel(monomials, terms, NONE, 0);
    }

    /** A model over the same θ that is noise alone, with these weights. */
    TaylorModel onlyNoise(double[] weights) {
        return new TaylorModel(monomials, new double[1], weights.clone(), 0);
    }

    TaylorModel constant(Interval range) {
        return of(monomials, range);
    }

    /** At least the sum of the sizes of the coefficients, from one on. */
    private static double sum(double[] coefficients, int from) {
        double sum = 0;
        for (int i = from; i < coefficients.length; i++) {
            sum += Math.abs(coefficients[i]);
        }
        return sum * (1 + (coefficients.length + 1) * EPSILON);
    }

    /** At least the exact value of a sum of products of sizes, which was computed with so many operations in a row. */
    private static double roundedUp(double computed, int operations) {
        return computed * (1 + (operations + 2) * EPSILON) + UNDERFLOW;
    }

    boolean isFinite() {
        return Double.isFinite(2 * (size() + error));
    }

    private double size() {
        return Math.abs(terms[0]) + variation + noiseSize;
    }

    int order() {
        return monomials.order();
    }

    double centre() {
        return terms[0];
    }

    double error() {
        return error;
    }

    /** The coefficient of one θ. */
    public double slope(int symbol) {
        return at(terms, symbol + 1);
    }

    double noise(int symbol) {
        return at(noise, symbol);
    }

    /** At least the distance from p(θ). */
    public double remainder() {
        return addUp(noiseSize, error);
    }

    private static double at(double[] coefficients, int index) {
        return index < coefficients.length ? coefficients[index] : 0;
    }

    /** Holds all that the model holds. */
    Interval range() {
        if (!isFinite()) {
            return Interval.ENTIRE;
        }
        double below = noiseSize + error;
        double above = below;
        for (int i = 1; i < terms.length; i++) {
            double size = Math.abs(terms[i]);
            below += terms[i] > 0 && monomials.isSquare(i) ? 0 : size;
            above += terms[i] < 0 && monomials.isSquare(i) ? 0 : size;
        }
        double growth = 1 + (terms.length + 2) * EPSILON;
        return new Interval(-addUp(-terms[0], below * growth), addUp(terms[0], above * growth));
    }

    TaylorModel plus(TaylorModel other) {
        return combine(1, other, 1);
    }

    TaylorModel minus(TaylorModel other) {
        return combine(1, other, -1);
    }

    TaylorModel plus(Interval constant) {
        return plus(constant(constant));
    }

    TaylorModel times(double factor) {
        return combine(factor, constant(Interval.ZERO), 0);
    }

    /** a·this + b·other. Each coefficient is rounded twice in a row. */
    TaylorModel combine(double a, TaylorModel other, double b) {
        double rounding = 2 * EPSILON * (Math.abs(a) * size() + Math.abs(b) * other.size());
        return new TaylorModel(
                monomials,
                combine(a, terms, b, other.terms),
                combine(a, noise, b, other.noise),
                roundedUp(Math.abs(a) * error + Math.abs(b) * other.error + rounding, 6));
    }

    private static double[] combine(double a, double[] x, double b, double[] y) {
        double[] sum = new double[Math.max(x.length, y.length)];
        for (int i = 0; i < x.length; i++) {
            sum[i] = a * x[i];
        }
        for (int i = 0; i < y.length; i++) {
            sum[i] += b * y[i];
        }
        return sum;
    }

    /**
     * With this = c + v + r, for the centre, the rest of p and the remainder, the product is pp' + cr' + c'r + (vr' + v'r +
     * rr'). The last three, and the terms of pp' above the order, go into the error.
     */
    TaylorModel times(TaylorModel other) {
        if (terms.length > other.terms.length) {
            return other.times(this);
        }
        double[] product = new double[terms.length == 1 ? other.terms.length : monomials.size()];
        double[] tails = other.tails();
        double truncated = 0;
        for (int i = 0; i < terms.length; i++) {
            int[] places = monomials.products(i);
            int kept = terms[i] == 0 ? 0 : Math.min(places.length, other.terms.length);
            for (int j = 0; j < kept; j++) {
                product[places[j]] += terms[i] * other.terms[j];
            }
            truncated += Math.abs(terms[i]) * tails[monomials.order() - monomials.degree(i) + 1];
        }
        double mine = noiseSize + error;
        double theirs = other.noiseSize + other.error;
        double rounding = (terms.length + 2) * EPSILON * (size() * other.size());
        double lost = truncated
                + Math.abs(centre()) * other.error
                + Math.abs(other.centre()) * error
                + variation * theirs
                + other.variation * mine
                + mine * theirs;
        return new TaylorModel(
                monomials,
                product,
                combine(other.centre(), noise, centre(), other.noise),
                roundedUp(lost + rounding, 2 * monomials.size() + monomials.order() + 12));
    }

    /** For each degree, the sum of the sizes of the terms of that degree or more. */
    private double[] tails() {
        double[] tails = new double[monomials.order() + 2];
        for (int i = 1; i < terms.length; i++) {
            tails[monomials.degree(i)] += Math.abs(terms[i]);
        }
        for (int degree = monomials.order(); degree > 0; degree--) {
            tails[degree] += tails[degree + 1];
        }
        return tails;
    }

    TaylorModel widen(double margin) {
        return new TaylorModel(monomials, terms, noise, addUp(error, margin), variation, noiseSize);
    }

    /** Holds the same numbers, at some value of an ε that no model uses yet, which takes the place of the error. */
    TaylorModel naming(int symbol) {
        double[] longer = Arrays.copyOf(noise, symbol + 1);
        longer[symbol] = error;
        return new TaylorModel(monomials, terms, longer, 0, variation, addUp(noiseSize, error));
    }

    /** Keeps some different ε, which are numbered anew in the order given. The others go into the error. */
    TaylorModel keeping(int[] symbols) {
        if (noise.length == 0) {
            return this;
        }
        double[] kept = new double[symbols.length];
        double[] rest = noise.clone();
        for (int i = 0; i < symbols.length; i++) {
            if (symbols[i] < rest.length) {
                kept[i] = rest[symbols[i]];
                rest[symbols[i]] = 0;
            }
        }
        return new TaylorModel(monomials, terms, kept, addUp(error, sum(rest, 0)));
    }

    /** p(θ) alone. */
    TaylorModel polynomial() {
        return new TaylorModel(monomials, terms, NONE, 0, variation, 0);
    }

    /** At least the distance of all that this holds from the other's p(θ), at the same θ. An exact sum stays exact. */
    double distanceFrom(TaylorModel other) {
        double distance = error;
        for (int i = 0; i < Math.max(terms.length, other.terms.length); i++) {
            double mine = at(terms, i);
            double theirs = at(other.terms, i);
            distance = addUp(distance, Math.max(addUp(mine, -theirs), addUp(theirs, -mine)));
        }
        for (double weight : noise) {
            distance = addUp(distance, Math.abs(weight));
        }
        return distance;
    }

    /** Holds what this one holds where a new ε is 1, and what the other holds where it is -1, at the same other symbols. */
    TaylorModel join(TaylorModel other, int symbol) {
        if (error == other.error && Arrays.equals(terms, other.terms) && Arrays.equals(noise, other.noise)) {
            return this;
        }
        TaylorModel half = combine(0.5, other, -0.5);
        double[] offset = new double[symbol + 1];
        offset[symbol] = half.centre();
        TaylorModel mean =
                combine(0.5, other, 0.5).plus(onlyNoise(offset)).widen(addUp(half.variation, half.remainder()));
        // Where the two have their noise under different symbols, the mean would count it twice.
        double larger = Math.max(remainder(), other.remainder());
        return half.noiseSize > larger / 2 && isFinite() && other.isFinite()
                ? polynomial().join(other.polynomial(), symbol).widen(larger)
                : mean;
    }

    /** The sum of the products of like coefficients, but for the centres. It only guides choices. */
    double dot(TaylorModel other) {
        double sum = 0;
        for (int i = 1; i < terms.length; i++) {
            sum += terms[i] * at(other.terms, i);
        }
        for (int j = 0; j < noise.length; j++) {
            sum += noise[j] * at(other.noise, j);
        }
        return sum;
    }

    /** About how far apart two models may be. It only guides choices. */
    double gap(TaylorModel other) {
        double sum = noiseSize + error + other.noiseSize + other.error;
        for (int i = 0; i < Math.max(terms.length, other.terms.length); i++) {
            sum += Math.abs(at(terms, i) - at(other.terms, i));
        }
        return sum;
    }
}
