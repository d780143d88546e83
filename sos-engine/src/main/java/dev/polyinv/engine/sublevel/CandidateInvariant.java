package dev.polyinv.engine.sublevel;

/**
 * What the program can't choose for itself.
 *
 * @param inflation how much wider the box is than what simulation reached
 * @param margin ε, as a share of the variation of an aim
 * @param slope a guess at the polynomial's steepest slope on the unit box, for the share of ε that rounding takes
 */
record CandidateInvariant(int degree, double inflation, Rates rates, double margin, double slope) {
    /** It costs a small part of the promised gap, and is a thousand times what the solver leaves. */
    private static final double MARGIN = 2e-5;

    private static final double SLOPE = 30;

    static CandidateInvariant of(int degree, double inflation, Rates rates) {
        return new CandidateInvariant(degree, inflation, rates, MARGIN, SLOPE);
    }

    CandidateInvariant withDegree(int value) {
        return new CandidateInvariant(value, inflation, rates, margin, slope);
    }

    CandidateInvariant withInflation(double value) {
        return new CandidateInvariant(degree, value, rates, margin, slope);
    }

    CandidateInvariant withRates(Rates value) {
        return new CandidateInvariant(degree, inflation, value, margin, slope);
    }

    CandidateInvariant withMargin(double value) {
        return new CandidateInvariant(degree, inflation, rates, value, slope);
    }

    CandidateInvariant withSlope(double value) {
        return new CandidateInvariant(degree, inflation, rates, margin, value);
    }
}
