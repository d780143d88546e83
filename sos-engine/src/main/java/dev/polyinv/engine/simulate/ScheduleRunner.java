package dev.polyinv.engine.simulate;

import org.jspecify.annotations.Nullable;

/** Plays plans, and shows every state that they reach to the records. */
final class ScheduleRunner {
    /** The work of watching a step, besides that for each variable. */
    private static final int WATCH_WORK = 8;

    /** Processors take a slow path on subnormal numbers, where a decaying state may stay for good. */
    private static final int SUBNORMAL_WORK = 100;

    final CompiledSystem machine;
    final Walker walker;
    final Records records;
    private final boolean realOnly;
    private final Samples samples;

    ScheduleRunner(CompiledSystem machine, boolean realOnly, Records records, Samples samples) {
        this.machine = machine;
        this.walker = new Walker(machine, realOnly);
        this.realOnly = realOnly;
        this.records = records;
        this.samples = samples;
    }

    /** Whether the search is over: the time is up, or a real run has broken the property. */
    boolean isDone() {
        return (realOnly && records.isViolated()) || machine.work.isExhausted();
    }

    /** Notes the walker's state, which the plan led to. */
    void watch(InputSchedule plan) {
        if (walker.isInHorizon()) {
            records.see(walker.location(), walker.state, plan, walker.steps());
        }
        long instructions = WATCH_WORK;
        for (double value : walker.state) {
            instructions += value != 0 && Math.abs(value) < Double.MIN_NORMAL ? SUBNORMAL_WORK : 2;
        }
        machine.work.spend(Tape.INSTRUCTION * instructions);
    }

    void sample() {
        if (walker.isInHorizon()) {
            samples.offer(walker.location(), walker.state, walker.steps());
        }
    }

    /** Makes the plan's next move, and gives it, or null where the run or the search ends. */
    @Nullable
    Move advance(InputSchedule plan) {
        Move move = isDone() ? null : walker.step(plan.move(walker.steps() + 1));
        if (move != null) {
            watch(plan);
        }
        return move;
    }

    /** Plays a plan from its start, and takes samples. */
    void play(InputSchedule plan, long steps) {
        walker.restart();
        while (walker.steps() < steps && advance(plan) != null) {
            sample();
        }
    }

    Trace trace(InputSchedule plan, long steps) {
        Trace trace = new Trace(machine.dimension());
        walker.restart();
        while (walker.steps() < steps) {
            Move move = advance(plan);
            if (move == null) {
                break;
            }
            trace.add(move, walker.state);
        }
        return trace;
    }
}
