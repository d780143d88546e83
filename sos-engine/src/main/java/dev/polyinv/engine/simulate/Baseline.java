package dev.polyinv.engine.simulate;

import java.util.Arrays;
import java.util.List;

/**
 * A run that repeats one move for as long as the system remembers: what came before has no effect on its end.
 *
 * @param length the steps that it needs, which may be fewer than the trace has
 */
record Baseline(Trace trace, int length) {
    /** What is forgotten adds about this share to a range. */
    private static final double FORGOTTEN = 3e-6;

    /** The length for a system that doesn't forget, such as a limit cycle or an integrator. */
    private static final int MODEST_LENGTH = 1024;

    private static final int SHORTEST = 16;

    /** A system that keeps more than this share of its past over a whole run isn't forgetting. */
    private static final double FADING = 0.95;

    static Baseline of(Player player, Move entry, Move step, int longest) {
        Plan plan = Plan.of(List.of(entry, step));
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
            // In a cascade of slow affine stages, the past's effect grows for a long time before it fades.
            boolean hopeful =
                    memory.remembered < FADING || trace.move(length).routine.isAffine();
            if (length == longest || (length >= MODEST_LENGTH && !hopeful)) {
                return new Baseline(trace, memory.remembered < FADING ? length : Math.min(length, MODEST_LENGTH));
            }
        }
    }

    /** Follows the effect of earlier states on the last one, each variable's as a share of its own greatest. */
    private static final class Memory {
        private final Trace trace;
        private final double[] costate;
        private final double[] greatest;
        private final boolean[] kept;
        double remembered = 1;

        Memory(Trace trace, int dimension) {
            this.trace = trace;
            costate = new double[dimension];
            greatest = new double[dimension];
            kept = new boolean[dimension];
            // Unequal weights, so that no symmetry hides a mode.
            Arrays.setAll(costate, k -> 1 / Math.sqrt(k + 2.0));
            for (int k = 0; k < dimension; k++) {
                kept[k] = trace.move(trace.last()).routine.branch.keeps(k);
            }
        }

        int stepsToForget() {
            double[] scratch = new double[costate.length];
            int step = trace.last();
            for (; step > 0 && remembered > FORGOTTEN; step--) {
                remembered = 0;
                for (int k = 0; k < costate.length; k++) {
                    double effect = kept[k] ? 0 : Math.abs(costate[k]);
                    greatest[k] = Math.max(greatest[k], effect);
                    if (!(effect <= remembered * greatest[k])) {
                        remembered = Double.isFinite(effect) ? effect / greatest[k] : 1;
                    }
                }
                trace.pullBack(step, costate, scratch);
            }
            return trace.last() - step;
        }
    }
}
