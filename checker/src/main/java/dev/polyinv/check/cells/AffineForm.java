package dev.polyinv.check.cells;

import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/**
 * A finite number that is within {@code error} of centre + Σ termⱼ εⱼ, and lies in a range. The symbols εⱼ are in [-1, 1],
 * and have one value for all forms that describe the same run.
 */
public final class AffineForm {
    /** More than the relative error of six operations in a row. */
    static final double ROUNDOFF = 0x1p-50;

    /** More than underflow can lose in one form. Smaller errors would make the arithmetic subnormal, and slow. */
    static final double FLOOR = 0x1p-500;

    private static final double[] NO_TERMS = {};

    private final double centre;
    private final double[] terms;
    private final double error;
    private final double norm;
    private final Interval range;

    private AffineForm(double centre, double[] terms, double error, double norm, Interval range) {
        this.centre = centre;
        this.terms = terms;
        this.error = error;
        this.norm = norm;
        this.range = range;
    }

    /** The array is not copied. If the affine part overflowed, or says less than the range, only the range is kept. */
    public static AffineForm of(double centre, double[] terms, double error, Interval range) {
        double sum = 0;
        for (double term : terms) {
            sum += Math.abs(term);
        }
        double norm = sum * (1 + terms.length * ROUNDOFF);
        if (!Double.isFinite(centre + norm + error) || error > range.hi() - range.lo()) {
            return opaque(range);
        }
        double radius = (norm + error) * (1 + ROUNDOFF);
        double lo = Math.max(range.lo(), Directed.addDown(centre, -radius));
        double hi = Math.min(range.hi(), Directed.addUp(centre, radius));
        // Where the two are disjoint there is no run, and either will do.
        return new AffineForm(centre, terms, error, norm, lo <= hi ? new Interval(lo, hi) : range);
    }

    /** A number of which only the range is known. */
    public static AffineForm opaque(Interval range) {
        return new AffineForm(range.isBounded() ? range.midpoint() : 0, NO_TERMS, range.radius(), 0, range);
    }

    /** A number in a bounded range, as a symbol that no other form uses yet. */
    public static AffineForm symbol(int symbol, Interval range) {
        double[] terms = new double[symbol + 1];
        terms[symbol] = range.radius();
        return of(range.midpoint(), terms, 0, range);
    }

    /** A number in αa + βb + offset that is also known to be in the range. */
    static AffineForm combine(double alpha, AffineForm a, double beta, AffineForm b, Interval offset, Interval range) {
        if (!offset.isBounded()) {
            return opaque(range);
        }
        double[] terms = new double[Math.max(a.terms.length, b.terms.length)];
        for (int j = 0; j < a.terms.length; j++) {
            terms[j] = alpha * a.terms[j];
        }
        for (int j = 0; j < b.terms.length; j++) {
            terms[j] += beta * b.terms[j];
        }
        double middle = offset.midpoint();
        double size = Math.abs(alpha) * (Math.abs(a.centre) + a.norm)
                + Math.abs(beta) * (Math.abs(b.centre) + b.norm)
                + Math.abs(middle);
        double carried = Math.abs(alpha) * a.error
                + Math.abs(beta) * b.error
                + Math.max(offset.hi() - middle, middle - offset.lo());
        double error = carried * (1 + ROUNDOFF) + (size * ROUNDOFF + FLOOR);
        return of(alpha * a.centre + beta * b.centre + middle, terms, error, range);
    }

    /** A number in slope · this + offset that is also known to be in the range. */
    AffineForm scaled(double slope, Interval offset, Interval known) {
        return combine(slope, this, 0, this, offset, known);
    }

    /** This number plus a multiple of another. */
    public AffineForm plus(double factor, AffineForm other) {
        return combine(1, this, factor, other, Interval.ZERO, range.plus(other.range.times(factor)));
    }

    public AffineForm times(double factor) {
        return scaled(factor, Interval.ZERO, range.times(factor));
    }

    /** The same number, known to be in a part of its range. */
    public AffineForm within(Interval narrower) {
        return new AffineForm(centre, terms, error, norm, narrower);
    }

    /** The number that is exactly this one's affine part. */
    public AffineForm affinePart() {
        return of(centre, terms, 0, Interval.ENTIRE);
    }

    /** Holds this number f wherever each of the others is in its range, since f = (f - λc) + λc for any λ. */
    public Interval rangeGiven(List<AffineForm> constraints) {
        Interval best = range;
        for (AffineForm constraint : constraints) {
            double lambda = dot(constraint) / constraint.dot(constraint);
            if (Double.isFinite(lambda) && lambda != 0) {
                AffineForm same = combine(1, this, -lambda, constraint, constraint.range.times(lambda), best);
                best = same.range;
            }
        }
        return best;
    }

    private double dot(AffineForm other) {
        double sum = 0;
        for (int j = 0; j < Math.min(terms.length, other.terms.length); j++) {
            sum += terms[j] * other.terms[j];
        }
        return sum;
    }

    /** About how much of what the affine part admits is in the range. It only guides choices that are all sound. */
    public double share() {
        double share = (range.hi() - range.lo()) / (2 * (norm + error));
        return share < 1 ? share : 1;
    }

    public double centre() {
        return centre;
    }

    public double term(int symbol) {
        return symbol < terms.length ? terms[symbol] : 0;
    }

    /** No later symbol has a term. */
    public int symbols() {
        return terms.length;
    }

    public double error() {
        return error;
    }

    public Interval range() {
        return range;
    }

    public double norm() {
        return norm;
    }

    /** About how much these symbols add. */
    public double norm(int from, int to) {
        double sum = 0;
        for (int symbol = from; symbol < to; symbol++) {
            sum += Math.abs(term(symbol));
        }
        return sum;
    }
}
