package dev.polyinv.engine.simulate;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.model.Branch;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The search for the worst runs of a system: among the real ones, or among all that it models. */
final class WorstRunSearch {
    /** Keeps a trace and its costates within 64 MB. */
    private static final int MAX_TRACE_VALUES = 1 << 22;

    /** Of systems with more branches, a few spread evenly get a baseline. */
    private static final int MAX_BASELINES = 8;

    /** How many random plans are followed for a long time, after those that hold records. */
    private static final int RANDOM_LONG_RUNS = 12;

    /** Random plans may be this long even where the system forgets sooner, since guards hide memory. */
    private static final int LEAST_HORIZON = 256;

    /** A run is changed only if the budget pays for several tries, at about this much work a step. */
    private static final int WORK_PER_CLIMBED_STEP = 300;

    private final CompiledSystem machine;
    private final List<Targets> targets;
    private final boolean realOnly;
    private final SearchBudget budget;
    private final Samples samples;
    private final PlanSampler dice;
    private final List<Target> goals = new ArrayList<>();
    private final List<Target> sides = new ArrayList<>();
    private final int longest;
    private int horizon = LEAST_HORIZON;

    WorstRunSearch(
            CompiledSystem machine, List<Targets> targets, boolean realOnly, SearchBudget budget, Samples samples) {
        this.machine = machine;
        this.targets = targets;
        this.realOnly = realOnly;
        this.budget = budget;
        this.samples = samples;
        this.dice = new PlanSampler(machine, 1);
        this.longest = Math.min(budget.longest(), MAX_TRACE_VALUES / Math.max(1, machine.dimension()));
        for (int location = 0; location < targets.size(); location++) {
            Targets here = targets.get(location);
            goals.addAll(here.all.subList(here.firstGoal, here.all.size()));
            for (int k : machine.system.locations().get(location).live()) {
                sides.addAll(here.all.subList(2 * k, 2 * k + 2));
            }
        }
    }

    Records run() {
        ScheduleRunner player = newPlayer();
        if (machine.from(Branch.ENTRY).isEmpty()) {
            return player.records;
        }
        scatter(player);
        sweep(player);
        for (int round = 0, idle = 0; round < budget.rounds() && idle < budget.patience(); round++) {
            Records before = new Records(targets);
            before.absorb(player.records);
            if (round > 0 && !player.isDone()) {
                ScheduleRunner fresh = newPlayer();
                scatter(fresh);
                climb(fresh);
                player.records.absorb(fresh.records);
                beam(player);
            }
            climb(player);
            idle = player.records.gainedOn(before) ? 0 : idle + 1;
        }
        endure(player);
        return player.records;
    }

    private ScheduleRunner newPlayer() {
        return new ScheduleRunner(machine, realOnly, new Records(targets), samples);
    }

    /** Plays random plans, sharing the work evenly between short ones, which try many starts, and long ones. */
    private void scatter(ScheduleRunner player) {
        for (int length : new int[] {4, LEAST_HORIZON / 8, LEAST_HORIZON, horizon}) {
            Work allowed = machine.work.atMost(budget.scatter() / 4);
            while (!allowed.isExhausted() && !player.isDone()) {
                player.play(dice.plan(length), Math.min(length, budget.scatter() / WORK_PER_CLIMBED_STEP));
            }
        }
        // Nothing shows before the first step of a horizon.
        long first = machine.timing.horizon().after();
        Work allowed = machine.work.atMost(first == 0 ? 0 : budget.endurance() / 2);
        while (!allowed.isExhausted() && !player.isDone()) {
            InputSchedule plan = dice.plan(LEAST_HORIZON / 8);
            player.walker.restart();
            while (player.walker.ticks() - first < LEAST_HORIZON / 8
                    && !allowed.isExhausted()
                    && player.advance(plan) != null) {
                player.sample();
            }
        }
    }

    private void sweep(ScheduleRunner player) {
        List<Routine> loops = new ArrayList<>(machine.routines);
        loops.removeIf(routine -> routine.branch.isEntry());
        // A branch that can only be the first step gives no baseline of its own.
        Set<Integer> revisited =
                loops.stream().map(routine -> routine.branch.to()).collect(toSet());
        loops.removeIf(routine -> !revisited.contains(routine.branch.from()));
        int count = Math.min(loops.size(), MAX_BASELINES);
        Work allowed = machine.work.atMost(budget.sweep());
        for (int i = 0; i < count && !player.isDone(); i++) {

            Routine routine = loops.get(i * loops.size() / count);
            // No single run may take more than a small part of the budget.
            long affordable = budget.sweep()
                    / (32 * Tape.INSTRUCTION * routine.branch.body().size() + 1);
            Baseline baseline =
                    Baseline.of(player, dice.entry(), dice.move(routine, 1), (int) Math.min(longest, affordable));
            horizon = Math.max(horizon, baseline.length());
            sweep(player, baseline, allowed);
        }
    }

    private void sweep(ScheduleRunner player, Baseline baseline, Work allowed) {
        for (Target goal : goals) {
            Optional<Peak> peak = player.records.peak(goal);
            peak.ifPresent(best -> new Climb(player, goal, longest).sweep(baseline, best.state, allowed));
        }
        for (Target side : sides) {
            if (side instanceof Target.Side s && !machine.system.isParameter(s.variable())) {
                new Climb(player, side, longest).sweep(baseline, player.walker.state, allowed);
            }
        }
    }

    private void beam(ScheduleRunner player) {
        Work allowed = machine.work.atMost(budget.beam());
        // The goal that leads matters most, and the others are often its mirror images.
        goals.stream()
                .flatMap(goal -> player.records.peak(goal).map(peak -> Map.entry(goal, peak)).stream())
                .filter(each -> each.getValue().steps <= longest)
                .max(Comparator.comparingDouble(each -> each.getValue().value))
                .ifPresent(each -> new BeamSearch(player, dice, each.getKey()).improve(each.getValue(), allowed));
    }

    /** The goals together get as much work as the sides together. */
    private void climb(ScheduleRunner player) {
        for (List<Target> group : List.of(sides, goals)) {
            long parts = (goals.isEmpty() ? 1L : 2L) * Math.max(1, group.size());
            long ascent = budget.ascent() / parts;
            Work allowed = machine.work.atMost(2 * (budget.ascent() + budget.shake()));
            for (int i = 0; i < group.size() && !allowed.isExhausted(); i++) {
                Climb climb = new Climb(player, group.get(i), (int) Math.min(longest, ascent / WORK_PER_CLIMBED_STEP));
                climb.ascend(machine.work.atMost(ascent));
                climb.shake(dice, machine.work.atMost(budget.shake() / parts));
            }
        }
    }

    /** Repeats the runs that hold records, and some random plans, for as long as their states keep spreading. */
    private void endure(ScheduleRunner player) {
        List<InputSchedule> plans = new ArrayList<>();
        for (List<Target> group : List.of(goals, sides)) {
            for (Target target : group) {
                player.records.peak(target).ifPresent(peak -> plans.add(peak.plan));
            }
        }
        for (int i = 0; i < RANDOM_LONG_RUNS; i++) {
            plans.add(Math.min(2 * i, plans.size()), dice.plan(LEAST_HORIZON));
        }
        Work allowed = machine.work.atMost(budget.endurance());
        for (InputSchedule plan : plans) {
            // A run that never stops spreading leaves half of the work to the others.

            Endurance.follow(player, plan, Math.max(LEAST_HORIZON, plan.moves().size()), allowed.share(0.5));
        }
    }
}
