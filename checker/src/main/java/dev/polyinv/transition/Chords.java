package dev.polyinv.transition;

import dev.polyinv.model.Elementary;
import dev.polyinv.polynomial.Interval;

/** The slopes of a function's chords from one point, which give the sector that its graph lies in. */
final class Chords {
    /** The bounds exceed the true ones by about the square of a piece's share of the range. */
    private static final int PIECES = 16;

    private Chords() {}

    /** Holds (f(x) − f(c)) / (x − c) for every x ≠ c of a bounded range, which holds c and on which f is defined. */
    static Interval slopes(Elementary function, double anchor, Interval range) {
        return towards(function, anchor, range.lo()).hull(towards(function, anchor, range.hi()));
    }

    /**
     * By the mean value theorem, the chord to an x of a piece that starts at y has the slope s + (f′(ξ) − s)(x − y) /
     * (x − c), where s is that of the chord to y, and ξ is in the piece.
     */
    private static Interval towards(Elementary function, double anchor, double end) {
        Interval c = Interval.point(anchor);
        Interval whole = c.hull(Interval.point(end));
        Interval slopes = function.derivative(1, c);
        Interval y = c;
        for (int i = 1; i <= PIECES; i++) {
            double guess = anchor + (end / PIECES - anchor / PIECES) * i;
            Interval next = Interval.point(i < PIECES && whole.contains(guess) ? guess : end);
            Interval piece = y.hull(next);
            Interval slope = function.derivative(1, piece);
            if (!y.equals(c)) {
                Interval s = function.range(y).minus(function.range(c)).dividedBy(y.minus(c));
                slope = s.plus(slope.minus(s).times(piece.minus(y).dividedBy(piece.minus(c))));
            }
            slopes = slopes.hull(slope);
            y = next;
        }
        return slopes;
    }
}
