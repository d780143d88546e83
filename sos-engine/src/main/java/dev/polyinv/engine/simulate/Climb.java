package dev.polyinv.engine.simulate;

import dev.polyinv.work.Work;
import java.util.List;

/** Raises the record of one target by local changes to the run that holds it. */
final class Climb {
    /** Shorter strides, as shares of an input's range, change nothing that shows. */
    private static final double SHORTEST_STRIDE = 1e-7;

    /** A smaller relative gain isn't worth another pass. */
    private static final double LEAST_GAIN = 1e-7;

    /** A nonlinear system's best inputs move as the run changes, and mostly settle within this many sweeps. */
    private static final int MAX_LEAPS = 3;

    private final ScheduleRunner player;
    private final Target target;
    private final int longest;

    /** A run of more than {@code longest} steps is left as it is. */
    Climb(ScheduleRunner player, Target target, int longest) {
        this.player = player;
        this.target = target;
        this.longest = longest;
    }

    private boolean isPossible() {
        return !player.isDone() && player.records.peak(target).isPresent() && peak().steps <= longest;
    }

    private Peak peak() {
        return player.records.peak(target).orElseThrow();
    }

    private boolean gainedOn(Peak old) {
        return peak().value - old.value > LEAST_GAIN * Math.abs(old.value);
    }

    /** A changed run may peak a little later. */
    private static long withMargin(long steps) {
        return steps + steps / 4 + 2;
    }

    /** Sweeps along a baseline, towards the target's gradient at a state and then at each new record. */
    void sweep(Baseline baseline, double[] from, Work budget) {
        int end = baseline.trace().lastVisit(target.location(), baseline.length());
        double[] state = from;
        while (end >= 0
                && !budget.isExhausted()
                && !player.isDone()
                && player.records.peak(target).isPresent()) {
            Peak old = peak();
            new Sweep(player.machine, baseline.trace(), end, target.gradientAt(state), Double.POSITIVE_INFINITY)
                    .playBest(player);
            if (target.isLinear() || !gainedOn(old)) {
                return;
            }
            state = peak().state;
        }
    }

    /** Follows the gradient: all the way to the corners for as long as that helps, and then in strides. */
    void ascend(Work budget) {
        boolean gaining = true;
        while (gaining && isPossible() && !budget.isExhausted()) {
            Peak old = peak();
            gaining = leap(old.plan, old.steps, budget) || (old.steps > 0 && leap(twice(old), 2 * old.steps, budget));
        }
        double stride = 1;
        while (stride > SHORTEST_STRIDE && isPossible() && !budget.isExhausted()) {
            Peak old = peak();
            Trace trace = player.trace(old.plan, old.steps + 1);
            int end = (int) Math.min(old.steps, trace.last());
            Sweep sweep = new Sweep(player.machine, trace, end, target.gradientAt(old.state), stride);
            if (!sweep.moved()) {
                return;
            }
            walk(sweep.pushed(), withMargin(end));
            stride *= gainedOn(old) ? 2 : 0.25;
        }
    }

    /** A run with a longer past, which gives the inputs more time to build up. */
    private static InputSchedule twice(Peak peak) {
        return new InputSchedule(peak.plan.unroll(peak.steps), (int) peak.steps);
    }

    /** Sweeps to the corners a few times, even downhill, and tells whether that set a record. */
    private boolean leap(InputSchedule from, long steps, Work budget) {
        Peak old = peak();
        InputSchedule plan = from;
        long length = steps;
        double[] state = new double[old.state.length];
        for (int leap = 0; leap < MAX_LEAPS && !gainedOn(old) && !budget.isExhausted(); leap++) {
            Trace trace = player.trace(plan, length);
            int end = trace.lastVisit(target.location(), trace.last());
            if (end < 0) {
                break;
            }
            trace.copyState(end, state);
            Sweep sweep = new Sweep(player.machine, trace, end, target.gradientAt(state), Double.POSITIVE_INFINITY);
            plan = sweep.playBest(player);
            length = plan.moves().size() - 1L;
            if (!sweep.moved()) {
                break;
            }
        }
        return gainedOn(old);
    }

    /** Tries random changes, which get past what a gradient can't see: guards, clamps, and the order of events. */
    void shake(PlanSampler dice, Work budget) {
        while (isPossible() && !budget.isExhausted()) {
            Peak old = peak();
            List<Move> moves = old.plan.unroll(old.steps);
            dice.mutate(moves);
            int steps = moves.size() - 1;
            moves.add(old.plan.move(old.steps + 1));
            player.machine.work.spend(Tape.INSTRUCTION * (40L + 2L * steps));
            walk(InputSchedule.of(moves), withMargin(steps));
        }
    }

    /** Plays without taking samples, since these runs are all alike. */
    private void walk(InputSchedule plan, long steps) {
        player.walker.restart();
        boolean going = true;
        while (going && player.walker.steps() < steps) {
            going = player.advance(plan) != null;
        }
    }
}
