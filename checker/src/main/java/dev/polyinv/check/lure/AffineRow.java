package dev.polyinv.check.lure;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.polynomial.Interval;

/** A number in Σ termⱼ εⱼ + rest, for the symbols εⱼ of one step, which lie in [-1, 1]. */
public final class AffineRow {
    /** A sum of products of up to a thousand rows is off by less than this share of the sum of their sizes. */
    private static final double ROUNDOFF = 0x1p-42;

    private final double[] terms;
    private final Interval rest;
    private final Interval range;

    /**
     * The rest also pays for the rounding in {@link #addTo}, and for a weight that is off by one rounding.
     *
     * @param omitted a symbol whose term is left out, or -1
     *
     */
    AffineRow(AffineForm form, int omitted) {
        terms = new double[form.symbols()];
        double norm = 0;
        for (int symbol = 0; symbol < terms.length; symbol++) {
            terms[symbol] = symbol == omitted ? 0 : form.term(symbol);
            norm = addUp(norm, Math.abs(terms[symbol]));
        }
        Interval offset = Interval.point(form.centre()).widen(form.error());
        rest = offset.widen(multiplyUp(ROUNDOFF, addUp(norm, offset.magnitude())));
        range = rest.widen(norm);
    }

    /** Holds the number, wherever the symbols lie. */
    public Interval range() {
        return range;
    }

    public Interval rest() {
        return rest;
    }

    public double term(int symbol) {
        return symbol < terms.length ? terms[symbol] : 0;
    }

    /**
     * Adds a multiple of the terms to the weights of the symbols, and gives at least that multiple of the rest. A factor
     * that has overflowed gives no bound, whatever the sign of the rest.
     */
    public double addTo(double[] weights, double factor) {
        if (!Double.isFinite(factor)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int symbol = 0; symbol < terms.length; symbol++) {
            weights[symbol] += factor * terms[symbol];
        }
        return multiplyUp(factor, factor > 0 ? rest.hi() : rest.lo());
    }
}
