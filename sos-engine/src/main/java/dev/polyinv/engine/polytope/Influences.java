package dev.polyinv.engine.polytope;

import com.google.common.collect.Lists;
import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which variables the property depends on, and which of those only set the gains of others. */
final class Influences {
    private final Knowledge known;
    private final Pps system;
    private final Set<Integer> named;

    /** For each variable, those that a change of it reads, and those that it depends on over any number of steps. */
    private final BitSet[] direct;

    private final BitSet[] eventual;

    /** For each variable, those that it is multiplied or divided by. */
    private final BitSet[] factors;

    /** The variables that go into a divisor, a root or a library function. */
    private final BitSet curved = new BitSet();

    private final BitSet usedAndKept = new BitSet();
    private boolean affine = true;

    Influences(Knowledge known, Property property) {
        this.known = known;
        this.system = known.system();
        this.named = property.variables();
        this.direct = emptySets(system.dimension());
        this.factors = emptySets(system.dimension());
        this.eventual = new BitSet[system.dimension()];
        system.branches().forEach(this::read);
        Arrays.setAll(eventual, k -> closure(direct[k], unused -> true));
    }

    private static BitSet[] emptySets(int count) {
        return Stream.generate(BitSet::new).limit(count).toArray(BitSet[]::new);
    }

    private void read(Branch branch) {
        BitSet[] reads = emptySets(branch.body().size());
        BitSet guarding = new BitSet();
        for (int position = 0; position < reads.length; position++) {
            Instruction instruction = branch.body().get(position);
            for (int operand : instruction.operands()) {
                reads[position].or(reads[operand]);
            }
            if (instruction instanceof Load load) {
                reads[position].set(load.variable());
            } else if (instruction instanceof Guard) {
                guarding.or(reads[position]);
                affine = false;
            } else if (instruction instanceof Compute compute && !isLinear(compute, branch)) {
                affine &= reads[position].isEmpty();
                noteNonlinear(compute, reads);
            }
        }
        for (int k = 0; k < direct.length; k++) {
            if (!branch.keeps(k)) {
                direct[k].or(reads[branch.results().get(k)]);
                direct[k].or(guarding);
                reads[branch.results().get(k)].stream().filter(branch::keeps).forEach(usedAndKept::set);
            }
        }
    }

    private void noteNonlinear(Compute compute, BitSet[] reads) {
        BitSet first = reads[compute.operands().get(0)];
        BitSet second =
                reads[compute.operands().get(Math.min(1, compute.operands().size() - 1))];
        switch (compute.operation()) {
            case MIN, MAX, ABS -> {}
            case MULTIPLY, FMA, DIVIDE -> {
                first.stream().forEach(k -> factors[k].or(second));
                second.stream().forEach(k -> factors[k].or(first));
                if (compute.operation() == Operation.DIVIDE) {
                    curved.or(second);
                }
            }
            default -> {
                curved.or(first);
                curved.or(second);
            }
        }
    }

    private static boolean isLinear(Compute compute, Branch branch) {
        IntPredicate isConstant = index -> branch.body().get(compute.operands().get(index)) instanceof Constant;
        return switch (compute.operation()) {
            case ADD, SUBTRACT, NEGATE, CONVERT -> true;
            case MULTIPLY, FMA -> isConstant.test(0) || isConstant.test(1);
            case DIVIDE -> isConstant.test(1);
            default -> false;
        };
    }

    /** These variables and all that they depend on, through those that pass the test. */
    private BitSet closure(BitSet start, IntPredicate through) {
        BitSet all = (BitSet) start.clone();
        for (int size = 0; size < all.cardinality(); ) {
            size = all.cardinality();
            IntStream.of(all.stream().filter(through).toArray()).forEach(k -> all.or(direct[k]));
        }
        return all;
    }

    /** Whether no step has a condition, or anything but sums and constant multiples of the state. */
    boolean isAffine() {
        return affine;
    }

    /** Whether each step is so in these variables, for any values of the others. */
    boolean isPiecewiseAffineIn(List<Integer> variables) {
        return variables.stream()
                .noneMatch(k -> curved.get(k) || variables.stream().anyMatch(factors[k]::get));
    }

    /** The variables that the property depends on, without those that may act as inputs and pass the test. */
    List<Integer> followed(IntPredicate dispensable) {
        IntPredicate needed = k -> named.contains(k) || !known.isBounded(k) || !(isSetting(k) || dispensable.test(k));
        BitSet start = new BitSet();
        named.forEach(start::set);
        return closure(start, needed).stream().filter(needed).boxed().toList();
    }

    /** Whether the variable scales one that depends on it, and on which it doesn't depend. */
    boolean isGain(int variable) {
        return factors[variable].stream().anyMatch(k -> eventual[k].get(variable) && !eventual[variable].get(k));
    }

    /** A setting is stored by some steps, and kept by one that uses it. A parameter that is no gain is better followed. */
    private boolean isSetting(int variable) {
        return system.isParameter(variable)
                ? isGain(variable)
                : !eventual[variable].get(variable) && usedAndKept.get(variable);
    }

    /** The settings that these variables read, in groups that are set together: each has all of some member's setters. */
    List<List<Integer>> settings(List<Integer> followed) {
        List<Integer> read = followed.stream()
                .flatMap(k -> direct[k].stream().boxed())
                .distinct()
                .filter(k -> !followed.contains(k) && isSetting(k))
                .sorted(Comparator.comparingInt((Integer k) -> -setters(k).size())
                        .thenComparing(k -> k))
                .toList();
        List<List<Integer>> groups = new ArrayList<>();
        for (int variable : read) {
            groups.stream()
                    .filter(group -> system.isParameter(group.get(0)) == system.isParameter(variable)
                            && setters(group.get(0)).containsAll(setters(variable)))
                    .findFirst()
                    .ifPresentOrElse(group -> group.add(variable), () -> groups.add(Lists.newArrayList(variable)));
        }
        groups.removeIf(group -> group.size() == 1 || known.arithmetic() != Arithmetic.JVM);
        return groups;
    }

    private List<Branch> setters(int variable) {
        return system.branches().stream()
                .filter(branch -> !branch.keeps(variable))
                .toList();
    }
}
