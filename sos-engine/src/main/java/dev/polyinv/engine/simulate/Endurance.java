package dev.polyinv.engine.simulate;

import dev.polyinv.work.Work;

/** Follows a plan for as long as its states keep spreading, to find slow drift and to follow growth to the overflow. */
final class Endurance {
    /** Drift by rounding in a float spreads a range by more than this within a few thousand steps. */
    private static final double LEAST_SPREAD = 1e-6;

    private Endurance() {}

    /** Plays twice as far again and again, from {@code steps} on. */
    static void follow(ScheduleRunner player, InputSchedule plan, long steps, Work budget) {
        Walker walker = player.walker;
        double[] reached = new double[walker.state.length];
        double[] before = reached.clone();
        walker.restart();
        for (long end = steps; !budget.isExhausted(); end *= 2) {
            while (walker.steps() < end && !budget.isExhausted()) {
                if (player.advance(plan) == null) {
                    return;
                }
                for (int k = 0; k < reached.length; k++) {
                    double size = Math.abs(walker.state[k]);
                    reached[k] = size > reached[k] ? size : reached[k];
                }
            }
            if (!hasSpread(before, reached)) {
                return;
            }
            before = reached.clone();
        }
    }

    private static boolean hasSpread(double[] before, double[] after) {
        for (int k = 0; k < after.length; k++) {
            if (after[k] > before[k] * (1 + LEAST_SPREAD)) {
                return true;
            }
        }
        return false;
    }
}
