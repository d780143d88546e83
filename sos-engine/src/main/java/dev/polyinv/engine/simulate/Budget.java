package dev.polyinv.engine.simulate;

/**
 * The {@linkplain Meter work} that each phase of a search may do. A million units take a few milliseconds. Sweeps and
 * long runs stop early on most systems, and the other phases use all that they get.
 *
 * @param rounds how many times the search starts afresh, to find other hills
 * @param scatter for random plans, in each round
 * @param climb for local changes, in each round
 * @param sweep for sweeps along baselines
 * @param endurance for long runs
 * @param longest the most steps of a run that is kept in memory: 2¹⁸ outlast a pole at 0.9999
 */
record Budget(int rounds, long scatter, long climb, long sweep, long endurance, int longest) {
    static Budget of(Simulator.Effort effort) {
        return switch (effort) {
            case QUICK -> new Budget(3, 400_000, 1_200_000, 600_000_000, 8_000_000, 1 << 18);
            case THOROUGH -> new Budget(8, 8_000_000, 40_000_000, 1_500_000_000, 500_000_000, 1 << 21);
        };
    }
}
