package dev.polyinv.engine.simulate;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Writes a run down as a counterexample, and confirms that what it wrote is one. */
final class Transcript {
    /** Nobody can use a longer list, and a report couldn't hold it. */
    private static final int MAX_STRETCHES = 1_000_000;

    private final Machine machine;
    private final Property property;
    private final Stepper stepper;
    private final Walker walker;

    Transcript(Machine machine, Property property) {
        this.machine = machine;
        this.property = property;
        this.stepper = new Stepper(machine);
        this.walker = new Walker(machine, true);
    }

    Optional<Counterexample> of(Plan plan, long steps) {
        walker.restart();
        Move entry = walker.step(plan.move(0));
        if (entry == null) {
            return Optional.empty();
        }
        Map<String, Double> start = new LinkedHashMap<>(inputsOf(entry));
        namedState().forEach(start::putIfAbsent);
        List<Stretch> stretches = stretches(plan, steps);
        return Optional.of(new Counterexample(
                        ImmutableMap.copyOf(start),
                        stretches,
                        walker.steps(),
                        walker.location(),
                        namedState(),
                        entry.routine.index))
                .filter(this::isConfirmed);
    }

    private List<Stretch> stretches(Plan plan, long steps) {
        List<Stretch> stretches = new ArrayList<>();
        Move move = steps > 0 ? walker.resolve(plan.move(1)) : null;
        while (move != null && stretches.size() < MAX_STRETCHES) {
            Routine first = move.routine;
            Map<String, Double> values = inputsOf(move);
            List<Move> candidates = stepper.candidates(first.index, values);
            long repeat = 0;
            do {
                walker.step(move);
                repeat++;
                move = walker.steps() < steps ? walker.resolve(plan.move(walker.steps() + 1)) : null;
            } while (move != null && continues(candidates, move));
            stretches.add(new Stretch(first.branch.label(), values, repeat, first.index));
        }
        return List.copyOf(stretches);
    }

    /** Whether a replay of the current stretch would make this move next. */
    private boolean continues(List<Move> candidates, Move move) {
        Move replayed = walker.firstPossible(candidates);
        if (replayed == null || replayed.routine != move.routine) {
            return false;
        }
        for (int slot : move.routine.slots) {
            if (Double.compare(replayed.inputs[slot], move.inputs[slot]) != 0) {
                return false;
            }
        }
        return true;
    }

    private static Map<String, Double> inputsOf(Move move) {
        ImmutableMap.Builder<String, Double> values = ImmutableMap.builder();
        for (int i = 0; i < move.routine.slots.length; i++) {
            values.put(move.routine.inputs.get(i).name(), move.inputs[move.routine.slots[i]]);
        }
        return values.buildOrThrow();
    }

    private Map<String, Double> namedState() {
        Pps system = machine.system;
        TreeSet<Integer> shown =
                new TreeSet<>(system.locations().get(walker.location()).live());
        sitesAt(walker.location()).forEach(site -> shown.addAll(site.finite()));
        ImmutableMap.Builder<String, Double> values = ImmutableMap.builder();
        shown.forEach(k -> values.put(system.name(k), walker.state[k]));
        return values.buildKeepingLast();
    }

    private List<Property.Site> sitesAt(int location) {
        return property.sites().stream()
                .filter(site -> site.location() == location)
                .toList();
    }

    /** Replays what was written, and tests its end in exact arithmetic. */
    private boolean isConfirmed(Counterexample counterexample) {
        return stepper.replay(counterexample, state -> {})
                .filter(end -> sitesAt(end.location()).stream()
                        .anyMatch(site -> breaks(site, end.values().toArray())))
                .isPresent();
    }

    private static boolean breaks(Property.Site site, double[] state) {
        return site.finite().stream().anyMatch(k -> !Double.isFinite(state[k]))
                || !site.condition().holdsAt(state);
    }
}
