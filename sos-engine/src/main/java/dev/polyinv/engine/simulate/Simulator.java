package dev.polyinv.engine.simulate;

import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Searches the runs of a system for the worst case. The same system always gives the same observation. */
public final class Simulator {
    public enum Effort {
        /** Before the proof of a condition, where a closer look follows if it fails: a few milliseconds. */
        BRIEF,
        /** Before any proof: a few tens of milliseconds. */
        QUICK,
        /** When a property stays open, or a bound stays far from what was seen: a few seconds. */
        THOROUGH
    }

    private Simulator() {}

    /** The search stops at the first counterexample, so the extremes that come with one mean little. */
    public static Observation explore(Pps system, Property property, Effort effort, Work work) {
        if (property.kind() == Property.Kind.SETTLES) {
            Observation ranges = explore(system, property.onlyBounded(), effort, work);
            return new LastBreach(system, property, SearchBudget.of(effort, property), work).addTo(ranges);
        }
        CompiledSystem machine = new CompiledSystem(system, property.timing(), work);
        List<Targets> targets = new ArrayList<>();
        for (int location = 0; location < system.locations().size(); location++) {
            targets.add(new Targets(system, property, location, machine.work));
        }
        Samples samples = new Samples(targets.size());
        Records real = new WorstRunSearch(machine, targets, true, SearchBudget.of(effort, property), samples).run();
        Optional<Counterexample> counterexample =
                real.violation().flatMap(violation -> describe(machine, targets, property, violation));
        Records modelled = real;
        if (!machine.isExact() && counterexample.isEmpty()) {
            modelled = new WorstRunSearch(machine, targets, false, SearchBudget.of(effort, property), samples).run();
            modelled.absorb(real);
        }
        return new Observation(
                real.reach(property.objective()),
                modelled.reach(property.objective()),
                samples.with(modelled),
                modelled.diverges(),
                counterexample);
    }

    private static Optional<Counterexample> describe(
            CompiledSystem machine, List<Targets> targets, Property property, Peak violation) {
        Simplifier simplifier = new Simplifier(machine, targets, violation);
        simplifier.simplify();
        return new Transcript(machine, property).of(simplifier.plan(), simplifier.steps());
    }
}
