package dev.polyinv.engine.search;

/** What the user asks of the degree of a polynomial invariant. */
public interface Degrees {
    /** The one degree to try, or 0 for any. */
    int degree();

    /** The highest degree to try, or 0 for the search's own ceiling. */
    int maxDegree();
}
