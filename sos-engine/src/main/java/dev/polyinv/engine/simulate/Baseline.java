package dev.polyinv.engine.simulate;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A run that repeats one move for as long as the system remembers: what came before has no effect on its end.
 *
 * @param length the steps that it needs, which may be fewer than the trace has
 */
record Baseline(Trace trace, int length) {
    /** What is forgotten adds about this share to a range, or a hundred times as much if a slow mode is well hidden. */
    private static final double FORGOTTEN = 3e-7;

    /** The length for a system that doesn't forget, such as a limit cycle or an integrator. */
    private static final int MODEST_LENGTH = 1024;

    private static final int SHORTEST = 16;

    /** A smaller change of the past's effect, over a quarter of a run, is no trend. A pole at 0.99999 makes a larger one. */
    private static final double TREND = 1.002;

    /** Under a constant gain, a run that is four times as long fades four times as much. */
    private static final double SAME_FADING = 0.05;

    static Baseline of(ScheduleRunner player, Move entry, Move step, int longest) {
        InputSchedule plan = InputSchedule.of(List.of(entry, step));
        double earlierFading = 0;
        for (int length = Math.min(SHORTEST, longest); ; length = (int) Math.min(4L * length, longest)) {
            Trace trace = player.trace(plan, length);
            if (trace.last() < length) {
                return new Baseline(trace, trace.last());
            }
            Memory memory = new Memory(trace, player.machine.dimension());
            int forgotten = memory.stepsToForget();
            if (forgotten < length) {
                return new Baseline(trace, Math.min(length, forgotten + SHORTEST / 2));
            }
            // A running mean fades as much over a long run as over a short one, so no length is enough.
            if (length >= MODEST_LENGTH && Math.abs(memory.fading() - earlierFading) < SAME_FADING * earlierFading) {
                return new Baseline(trace, MODEST_LENGTH);
            }
            earlierFading = memory.fading();
            // In a cascade of slow affine stages, the past's effect grows for a long time before it fades.
            boolean hopeful = memory.fades()
                    || (memory.grows() && trace.move(length).routine.isAffine());
            if (length == longest || (length >= MODEST_LENGTH && !hopeful)) {
                return new Baseline(trace, memory.fades() ? length : Math.min(length, MODEST_LENGTH));
            }
        }
    }

    /** Follows the effect of each variable's earlier values on the last state. */
    private static final class Memory {
        private final Trace trace;
        private final double[] costate;
        private final boolean[] kept;

        /** The greatest effect of each variable: in all, and in each quarter of the run, from the last one back. */
        private final double[] greatest;

        private final double[][] byQuarter;

        Memory(Trace trace, int dimension) {
            this.trace = trace;
            costate = new double[dimension];
            kept = new boolean[dimension];
            greatest = new double[dimension];
            byQuarter = new double[4][dimension];
            for (int k = 0; k < dimension; k++) {
                // Unequal weights, so that no symmetry hides a mode.
                costate[k] = 1 / Math.sqrt(k + 2.0);
                kept[k] = trace.move(trace.last()).routine.branch.keeps(k);
            }
        }

        int stepsToForget() {
            double[] scratch = new double[costate.length];
            boolean remembers = true;
            int back = 0;
            for (; back < trace.last() && remembers; back++) {
                double[] quarter = byQuarter[(int) (4L * back / trace.last())];
                remembers = false;
                for (int k = 0; k < costate.length; k++) {
                    double effect = kept[k] ? 0 : Math.abs(costate[k]);
                    greatest[k] = Math.max(greatest[k], effect);
                    quarter[k] = Math.max(quarter[k], effect);
                    remembers |= !Double.isFinite(effect) || effect > FORGOTTEN * greatest[k];
                }
                trace.pullBack(trace.last() - back, costate, scratch);
            }
            return back;
        }

        /** Trends come from the middle of the run, where both the state and the effects have settled. */
        boolean fades() {
            return fading() > Math.log(TREND);
        }

        /** The logarithm of the most that an effect shrinks by over a quarter of the run, or 0. */
        double fading() {
            return IntStream.range(0, costate.length)
                    .filter(k -> byQuarter[2][k] > FORGOTTEN * greatest[k] && byQuarter[2][k] < byQuarter[1][k])
                    .mapToDouble(k -> Math.log(byQuarter[1][k] / byQuarter[2][k]))
                    .max()
                    .orElse(0);
        }

        boolean grows() {
            return IntStream.range(0, costate.length).anyMatch(k -> byQuarter[2][k] > byQuarter[1][k] * TREND);
        }
    }
}
