package dev.polyinv.engine.sublevel;

/**
 * What the program can't choose for itself.
 *
 * @param inflation how much wider the box is than what simulation reached
 * @param decay 1 − λ
 * @param margin ε, as a share of the variation of an aim
 * @param slope a guess at the polynomial's steepest slope on the unit box, for the share of ε that rounding takes
 */
record Candidate(int degree, double inflation, double decay, double margin, double slope) {
    /** It costs a tenth of the promised gap, and is a thousand times what the solver leaves. */
    private static final double MARGIN = 2e-5;

    private static final double SLOPE = 30;

    static Candidate of(int degree, double inflation, double decay) {
        return new Candidate(degree, inflation, decay, MARGIN, SLOPE);
    }

    Candidate withDegree(int value) {
        return new Candidate(value, inflation, decay, margin, slope);
    }

    Candidate withInflation(double value) {
        return new Candidate(degree, value, decay, margin, slope);
    }

    Candidate withDecay(double value) {
        return new Candidate(degree, inflation, Math.min(1, value), margin, slope);
    }

    Candidate withMargin(double value) {
        return new Candidate(degree, inflation, decay, value, slope);
    }

    Candidate withSlope(double value) {
        return new Candidate(degree, inflation, decay, margin, value);
    }
}
