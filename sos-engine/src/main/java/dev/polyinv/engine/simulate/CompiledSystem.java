package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A system, compiled. The entry branches and the others each have their own layout of input slots. */
final class CompiledSystem {
    final Pps system;
    final Timing timing;
    final Work work;
    final List<Routine> routines = new ArrayList<>();

    private final List<List<Routine>> bySource = new ArrayList<>();
    private final List<Steering> steerings = new ArrayList<>();
    private final List<InputRange> entrySlots = new ArrayList<>();
    private final List<InputRange> stepSlots = new ArrayList<>();

    /** Routines have the same intent if they differ only in what guards decide: not in the call, nor in free choices. */
    private final int[] intents;

    /** By location, whether a branch from it begins a step. */
    final boolean[] heads;

    CompiledSystem(Pps system, Timing timing, Work work) {
        this.timing = timing;
        heads = new boolean[system.locations().size()];
        timing.heads().forEach(location -> heads[location] = true);
        this.system = system;
        this.work = work;
        for (int source = Branch.ENTRY; source < system.locations().size(); source++) {
            bySource.add(new ArrayList<>());
        }
        Map<List<Object>, Integer> entryNames = new HashMap<>();
        Map<List<Object>, Integer> stepNames = new HashMap<>();
        Map<List<Object>, Integer> intentNames = new HashMap<>();
        intents = new int[system.branches().size()];
        for (Branch branch : system.branches()) {
            Map<List<Object>, Integer> names = branch.isEntry() ? entryNames : stepNames;
            intents[routines.size()] = number(intentNames, intentOf(branch));
            add(new Routine(routines.size(), branch, input -> number(names, nameOf(input)), work));
        }
    }

    private static int number(Map<List<Object>, Integer> numbers, List<Object> key) {
        return numbers.computeIfAbsent(key, unused -> numbers.size());
    }

    private static List<Object> nameOf(Input input) {
        return List.of(input.name(), input.type());
    }

    private static List<Object> intentOf(Branch branch) {
        List<Object> intent = new ArrayList<>(List.of(branch.label()));
        for (Instruction instruction : branch.body()) {
            if (instruction instanceof Choice choice) {
                intent.add(choice.description());
            }
        }
        return intent;
    }

    private void add(Routine routine) {
        Steering steering = new Steering(routine);
        routines.add(routine);
        steerings.add(steering);
        from(routine.branch.from()).add(routine);
        List<InputRange> slots = slots(routine);
        for (int i = 0; i < routine.slots.length; i++) {
            int slot = routine.slots[i];
            if (slot == slots.size()) {
                slots.add(steering.range(i));
            }
            slots.set(slot, slots.get(slot).hull(steering.range(i)));
        }
    }

    int dimension() {
        return system.dimension();
    }

    List<Routine> from(int location) {
        return bySource.get(location - Branch.ENTRY);
    }

    Steering steering(Routine routine) {
        return steerings.get(routine.index);
    }

    /** For each slot of this routine's layout, the values that some branch admits. */
    List<InputRange> slots(Routine routine) {
        return routine.branch.isEntry() ? entrySlots : stepSlots;
    }

    boolean sameIntent(Routine one, Routine other) {
        return intents[one.index] == intents[other.index];
    }

    /** Whether every run of the system is one that the code can really take. */
    boolean isExact() {
        return routines.stream().allMatch(Routine::isAlwaysReal);
    }
}
