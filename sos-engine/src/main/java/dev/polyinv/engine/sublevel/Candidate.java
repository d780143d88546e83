package dev.polyinv.engine.sublevel;

/**
 * What the program can't choose for itself.
 *
 * @param inflation how much wider the box is than what simulation reached
 * @param margin ε, as a share of the variation of an aim
 * @param slope a guess at the polynomial's steepest slope on the unit box, for the share of ε that rounding takes
 */
record Candidate(int degree, double inflation, Rates rates, double margin, double slope) {
    /** It costs a small part of the promised gap, and is a thousand times what the solver leaves. */
    private static final double MARGIN = 2e-5;

    private static final double SLOPE = 30;

    static Candidate of(int degree, double inflation, Rates rates) {
        return new Candidate(degree, inflation, rates, MARGIN, SLOPE);
    }

    Candidate withDegree(int value) {
        return new Candidate(value, inflation, rates, margin, slope);
    }

    Candidate withInflation(double value) {
        return new Candidate(degree, value, rates, margin, slope);
    }

    Candidate withRates(Rates value) {
        return new Candidate(degree, inflation, value, margin, slope);
    }

    Candidate withMargin(double value) {
        return new Candidate(degree, inflation, rates, value, slope);
    }

    Candidate withSlope(double value) {
        return new Candidate(degree, inflation, rates, margin, value);
    }
}
