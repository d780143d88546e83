package dev.polyinv.engine.simulate;

import dev.polyinv.property.Property;

/**
 * The work that each phase of a search may do. Scattering
 * and shaking use all that they get, and the other phases stop early on most systems.
 *
 * @param rounds how many times the search may start afresh, to find other hills
 * @param patience how many rounds in a row may gain nothing
 * @param scatter for random plans, in each round
 * @param shake for random changes, in each round
 * @param ascent for following gradients, in each round
 * @param sweep for sweeps along baselines
 * @param endurance for long runs
 * @param longest the most steps of a run that is kept in memory: 2¹⁸ outlast a pole at 0.9999
 */
record Budget(
        int rounds, int patience, long scatter, long shake, long ascent, long sweep, long endurance, int longest) {
    /** A horizon of up to this many steps gets this much work for each, half of it for the best run so far. */
    private static final long MAX_ENDURED_STEPS = 1 << 20;

    private static final long WORK_PER_ENDURED_STEP = 300;

    /** What accumulates is greatest at the last step, so for a bound that is worth getting to. */
    static Budget of(Simulator.Effort effort, Property property) {
        Budget usual = of(effort);
        if (property.objective().isEmpty() || !property.horizon().ends()) {
            return usual;
        }
        long toTheEnd = WORK_PER_ENDURED_STEP
                * Math.min(MAX_ENDURED_STEPS, property.horizon().within());
        return new Budget(
                usual.rounds,
                usual.patience,
                usual.scatter,
                usual.shake,
                usual.ascent,
                usual.sweep,
                Math.max(usual.endurance, toTheEnd),
                usual.longest);
    }

    static Budget of(Simulator.Effort effort) {
        return switch (effort) {
            case BRIEF -> new Budget(1, 1, 1_800_000L, 900_000L, 3_000_000L, 6_000_000L, 6_000_000L, 1 << 14);
            case QUICK -> new Budget(4, 1, 1_800_000L, 1_800_000L, 15_000_000L, 1_800_000_000L, 24_000_000L, 1 << 18);
            case THOROUGH ->
                new Budget(16, 5, 12_000_000L, 30_000_000L, 120_000_000L, 1_500_000_000, 1_500_000_000L, 1 << 21);
        };
    }
}
