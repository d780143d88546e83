package dev.polyinv.engine.simulate;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Writes a run down as a counterexample, if its end breaks the property in exact arithmetic. */
final class Transcript {
    /** Nobody can use a longer list, and a report couldn't hold it. */
    private static final int MAX_STRETCHES = 1_000_000;

    private final CompiledSystem machine;
    private final Property property;

    private final Walker walker;

    Transcript(CompiledSystem machine, Property property) {
        this.machine = machine;
        this.property = property;

        this.walker = new Walker(machine, true);
    }

    Optional<Counterexample> of(InputSchedule plan, long steps) {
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
                .filter(run -> walker.isInHorizon() && property.isBrokenAt(run.location(), walker.state));
    }

    private List<Stretch> stretches(InputSchedule plan, long steps) {
        List<Stretch> stretches = new ArrayList<>();
        Move move = steps > 0 ? walker.resolve(plan.move(1)) : null;
        while (move != null && stretches.size() < MAX_STRETCHES) {
            Routine first = move.routine;
            Map<String, Double> values = inputsOf(move);
            List<Move> candidates = candidates(first.index, values);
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

    /** The moves that a stretch stands for: along its own branch if it can be taken, or else along one like it. */
    private List<Move> candidates(int branch, Map<String, Double> inputs) {
        Routine first = machine.routines.get(branch);
        List<Move> moves = new ArrayList<>();
        for (Routine routine : machine.routines) {
            boolean alike = routine.branch.isEntry() == first.branch.isEntry()
                    && machine.sameIntent(routine, first)
                    && routine.inputs.size() == first.inputs.size();
            Move move = alike ? move(routine, inputs) : null;
            if (move != null) {
                moves.add(routine == first ? 0 : moves.size(), move);
            }
        }
        return moves;
    }

    private @Nullable Move move(Routine routine, Map<String, Double> inputs) {
        double[] values = new double[machine.slots(routine).size()];
        for (int i = 0; i < routine.slots.length; i++) {
            Input input = routine.inputs.get(i);
            Double value = inputs.get(input.name());
            if (value == null || !input.type().represents(value)) {
                return null;
            }
            values[routine.slots[i]] = value;
        }
        return new Move(routine, values);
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
}
