package dev.polyinv.engine.affine;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which state variables' values flow into which. Keeping a value is no flow. */
final class Dependencies {
    private final List<BitSet> direct = new ArrayList<>();
    private final List<Set<Integer>> ancestors;

    Dependencies(Pps system) {
        system.variables().forEach(unused -> direct.add(new BitSet()));
        system.branches().forEach(this::record);
        ancestors = IntStream.range(0, system.dimension())
                .mapToObj(k -> upstream(direct.get(k).stream().boxed().toList(), any -> true))
                .toList();
    }

    private void record(Branch branch) {
        List<BitSet> reads = new ArrayList<>();
        for (Instruction instruction : branch.body()) {
            BitSet read = new BitSet();
            if (instruction instanceof Load load) {
                read.set(load.variable());
            }
            instruction.operands().forEach(operand -> read.or(reads.get(operand)));
            reads.add(read);
        }
        for (int k = 0; k < direct.size(); k++) {
            if (!branch.keeps(k)) {
                direct.get(k).or(reads.get(branch.results().get(k)));
            }
        }
    }

    /** These variables, and all that flow into them through admitted variables only. */
    Set<Integer> upstream(Collection<Integer> variables, IntPredicate admitted) {
        Set<Integer> found = new TreeSet<>(variables);
        List<Integer> pending = new ArrayList<>(found);
        while (!pending.isEmpty()) {
            direct.get(pending.remove(pending.size() - 1)).stream()
                    .filter(k -> admitted.test(k) && found.add(k))
                    .forEach(pending::add);
        }
        return found;
    }

    boolean feedsBack(int variable) {
        return ancestors.get(variable).contains(variable);
    }

    /** The groups of these variables that flow into each other, each after those that flow into it. */
    List<Set<Integer>> stages(Set<Integer> variables) {
        return variables.stream()
                .map(this::stageOf)
                .distinct()
                .sorted(Comparator.comparingInt(
                        stage -> upstream(stage, any -> true).size()))
                .toList();
    }

    private Set<Integer> stageOf(int variable) {
        Set<Integer> stage = new TreeSet<>(List.of(variable));
        ancestors.get(variable).stream()
                .filter(k -> ancestors.get(k).contains(variable))
                .forEach(stage::add);
        return stage;
    }
}
