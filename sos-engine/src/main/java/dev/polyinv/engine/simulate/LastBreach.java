package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Searches the real runs for the latest state that breaks a condition, and for one that comes back for ever. */
final class LastBreach {
    /** Each round looks past the latest breach so far, and climbs towards another. */
    private static final int MAX_ROUNDS = 4;

    /** Runs with constant inputs come first, since they make the plainest counterexamples. */
    private static final int STEADY_RUNS = 16;

    /** A run is followed until it has kept the condition for this many steps, and as many as it took to get there. */
    private static final int LEAST_CALM = 256;

    private final Pps system;
    private final Property property;
    private final SearchBudget budget;
    private final Work work;
    private final List<Targets> targets = new ArrayList<>();
    private long settled;
    private Optional<Counterexample> counterexample = Optional.empty();

    LastBreach(Pps system, Property property, SearchBudget budget, Work work) {
        this.system = system;
        this.property = property;
        this.budget = budget;
        this.work = work;
        for (int location = 0; location < system.locations().size(); location++) {
            targets.add(new Targets(system, property, location, work));
        }
    }

    /** Adds to the ranges of all steps the least step from which no run was seen to break the condition. */
    Observation addTo(Observation ranges) {
        CompiledSystem machine = new CompiledSystem(system, property.timing(), work);
        PlanSampler dice = new PlanSampler(machine, 1);
        List<Routine> turns = machine.routines.stream()
                .filter(routine -> !routine.branch.isEntry())
                .toList();
        Work allowed = work.atMost(4 * budget.endurance());
        for (int run = 0;
                run < STEADY_RUNS
                        && !turns.isEmpty()
                        && !machine.from(Branch.ENTRY).isEmpty();
                run++) {
            follow(
                    machine,
                    InputSchedule.of(List.of(dice.entry(), dice.move(turns.get(run % turns.size()), 1))),
                    allowed);
        }
        long before = -1;
        for (int round = 0; round < MAX_ROUNDS && settled > before && isOpen(); round++) {
            before = settled;
            climb();
        }
        OptionalDouble step = counterexample.isEmpty() ? OptionalDouble.of((double) settled) : OptionalDouble.empty();
        return new Observation(
                new Observation.Reach(ranges.real().boxes(), step),
                new Observation.Reach(ranges.modelled().boxes(), step),
                ranges.samples(),
                ranges.diverges(),
                counterexample);
    }

    private boolean isOpen() {
        return counterexample.isEmpty() && settled <= property.horizon().within();
    }

    private void climb() {
        Timing later =
                property.timing().over(new Horizon(settled, property.horizon().within()));
        CompiledSystem machine = new CompiledSystem(system, later, work);
        Records records = new WorstRunSearch(machine, targets, true, budget, new Samples(targets.size())).run();
        Work allowed = work.atMost(4 * budget.endurance());
        records.violation().ifPresent(breach -> follow(machine, breach.plan, allowed));
        for (Property.Site site : property.sites()) {
            records.peaksAt(site.location()).forEach(peak -> follow(machine, peak.plan, allowed));
        }
    }

    /** Brent's method finds a cycle: each state is compared with the one at the last power of two. */
    private void follow(CompiledSystem machine, InputSchedule plan, Work allowed) {
        Walker walker = new Walker(machine, true);
        double[] mark = new double[0];
        int markLocation = Branch.ENTRY;
        long markSteps = 0;
        long markTicks = 0;
        boolean canRepeat = false;
        long lastBreach = 0;
        while (isOpen() && !allowed.isExhausted() && walker.ticks() <= 2 * Math.max(lastBreach, settled) + LEAST_CALM) {
            Move move = walker.step(plan.move(walker.steps() + 1));
            if (move == null) {
                return;
            }
            work.spend(Tape.INSTRUCTION * (8 + 2L * walker.state.length));
            canRepeat &= move.routine.isRealAfter(Long.MAX_VALUE - 1);
            boolean isBroken = !targets.get(walker.location()).holdAt(walker.state);
            boolean repeats = canRepeat
                    && walker.location() == markLocation
                    && walker.ticks() > markTicks
                    && (walker.steps() - markSteps) % plan.period() == 0
                    && Arrays.equals(walker.state, mark);
            if (isBroken) {
                lastBreach = walker.ticks();
                settled = Math.max(settled, lastBreach + 1);
                if (repeats || lastBreach == property.horizon().within()) {
                    counterexample = new Transcript(machine, property).of(plan, walker.steps());
                }
                // Only a broken state is worth a mark.
                if (walker.steps() >= Math.max(2 * markSteps, plan.moves().size())) {
                    mark = walker.state.clone();
                    markLocation = walker.location();
                    markSteps = walker.steps();
                    markTicks = walker.ticks();
                    canRepeat = true;
                }
            }
        }
    }
}
