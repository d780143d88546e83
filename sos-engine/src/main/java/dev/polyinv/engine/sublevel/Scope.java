package dev.polyinv.engine.sublevel;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The variables that an invariant speaks of. One that is only written is left out: it is bounded afterwards, from the
 * step that writes it.
 *
 * @param variables for each location, those that a later step reads on the way to the wanted ones
 */
record Scope(List<Set<Integer>> variables) {
    /** @param guards whether the variables that only decide between branches count too */
    static Scope of(Pps system, Set<Integer> wanted, boolean guards) {
        Set<Integer> cone = new TreeSet<>(wanted);
        List<Set<Integer>> read = new ArrayList<>();
        system.locations().forEach(location -> read.add(new TreeSet<>()));
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Branch branch : system.branches()) {
                if (!branch.isEntry()) {
                    Set<Integer> needed = needed(branch, cone, read.get(branch.to()), guards);
                    grown |= read.get(branch.from()).addAll(needed);
                    cone.addAll(needed);
                }
            }
        }
        return new Scope(read);
    }

    private static Set<Integer> needed(Branch branch, Set<Integer> cone, Set<Integer> later, boolean guards) {
        List<Instruction> body = branch.body();
        boolean[] used = new boolean[body.size()];
        for (int k : cone) {
            used[branch.results().get(k)] |= !branch.keeps(k) || later.contains(k);
        }
        Set<Integer> needed = new TreeSet<>();
        for (int position = body.size() - 1; position >= 0; position--) {
            Instruction instruction = body.get(position);
            if (used[position] || (guards && !(instruction instanceof Instruction.Value))) {
                instruction.operands().forEach(operand -> used[operand] = true);
                if (instruction instanceof Instruction.Load load) {
                    needed.add(load.variable());
                }
            }
        }
        return needed;
    }

    Set<Integer> at(int location) {
        return variables.get(location);
    }

    Set<Integer> all() {
        Set<Integer> all = new TreeSet<>();
        variables.forEach(all::addAll);
        return all;
    }
}
