package dev.polyinv.analyzer.migrate;

import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Location;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** For each branch and location of a system, a set of features that doesn't depend on how anything is numbered. */
record Traits(List<Set<Object>> branches, List<Set<Object>> locations) {
    /** {@code identity} gives each variable a number that both systems share. */
    static Traits of(Pps system, IntUnaryOperator identity) {
        List<Set<Object>> locations = new ArrayList<>();
        for (Location location : system.locations()) {
            Set<Object> traits = new HashSet<>();
            location.live().forEach(k -> traits.add(List.of("live", identity.applyAsInt(k))));
            locations.add(traits);
        }
        List<Set<Object>> branches = new ArrayList<>();
        for (Branch branch : system.branches()) {
            Set<Object> traits = of(branch, identity);
            branches.add(traits);
            traits.forEach(trait -> locations.get(branch.to()).add(List.of("in", trait)));
            if (!branch.isEntry()) {
                traits.forEach(trait -> locations.get(branch.from()).add(List.of("out", trait)));
            }
        }
        return new Traits(branches, locations);
    }

    private static Set<Object> of(Branch branch, IntUnaryOperator identity) {
        List<Integer> hashes = hashes(branch, identity);
        Set<Object> traits = new HashSet<>(hashes);
        for (int k = 0; k < branch.results().size(); k++) {
            traits.add(
                    List.of(identity.applyAsInt(k), hashes.get(branch.results().get(k))));
        }
        return traits;
    }

    /** For each instruction, a hash of what it computes or tests. */
    static List<Integer> hashes(Branch branch, IntUnaryOperator identity) {
        List<Integer> hashes = new ArrayList<>();
        for (Instruction instruction : branch.body()) {
            List<Integer> operands =
                    instruction.operands().stream().map(hashes::get).toList();
            Object what = "choice";
            if (instruction instanceof Load load) {
                what = identity.applyAsInt(load.variable());
            } else if (instruction instanceof Constant constant) {
                what = constant.value();
            } else if (instruction instanceof Input input) {
                what = input.name();
            } else if (instruction instanceof Compute compute) {
                what = compute.operation().name();
            } else if (instruction instanceof Guard guard) {
                what = guard.comparison().name() + guard.outcome();
            } else if (instruction instanceof Assume assume) {
                what = assume.condition().format(k -> "x");
            }
            hashes.add(Hashing.murmur3_32_fixed()
                    .hashUnencodedChars(what + " " + operands)
                    .asInt());
        }
        return hashes;
    }

    /** The share of their features that two sets have in common. */
    static double likeness(Set<Object> first, Set<Object> second) {
        int common = Sets.intersection(first, second).size();
        return (double) common / Math.max(1, first.size() + second.size() - common);
    }
}
