package dev.polyinv.engine.simulate;

import static dev.polyinv.work.Work.MILLISECOND;

import dev.polyinv.property.Property;

/**
 * The work that each phase of a search may do. Scattering and shaking use all that they get, and the other phases stop
 * early on most systems.
 *
 * @param rounds how many times the search may start afresh, to find other hills
 * @param patience how many rounds in a row may gain nothing
 * @param scatter for random plans, in each round
 * @param shake for random changes, in each round
 * @param ascent for following gradients, in each round
 * @param beam for a beam search, in each round but the first
 * @param sweep for sweeps along baselines
 * @param endurance for long runs
 * @param longest the most steps of a run that is kept in memory: 2¹⁸ outlast a pole at 0.9999
 */
record SearchBudget(
        int rounds,
        int patience,
        long scatter,
        long shake,
        long ascent,
        long beam,
        long sweep,
        long endurance,
        int longest) {
    /** A horizon of up to this many steps gets this much work for each, half of it for the best run so far. */
    private static final long MAX_ENDURED_STEPS = 1 << 20;

    private static final long WORK_PER_ENDURED_STEP = 300;

    static SearchBudget of(Simulator.Effort effort, Property property) {
        // What accumulates is greatest at the last step, so for a bound that is worth getting to.
        long toTheEnd = property.objective().isPresent() && property.horizon().ends()
                ? WORK_PER_ENDURED_STEP
                        * Math.min(MAX_ENDURED_STEPS, property.horizon().within())
                : 0;
        return switch (effort) {
            case BRIEF -> new SearchBudget(1, 1, ms(1.8), ms(0.9), ms(3), 0, ms(6), Math.max(ms(6), toTheEnd), 1 << 14);
            case QUICK ->
                new SearchBudget(4, 1, ms(1.8), ms(1.8), ms(15), ms(40), ms(1800), Math.max(ms(24), toTheEnd), 1 << 18);
            case THOROUGH -> new SearchBudget(16, 5, ms(12), ms(30), ms(120), ms(120), ms(4500), ms(1500), 1 << 21);
        };
    }

    private static long ms(double milliseconds) {
        return Math.round(milliseconds * MILLISECOND);
    }
}
