package dev.polyinv.check.affine;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Lists;
import com.google.common.graph.Traverser;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * One way from the start of a run to a location, as a single entry branch.
 *
 * @param steps how many steps it takes
 */
record Approach(Branch branch, int steps) {
    private static final int MAX_WAYS = 64;

    /**
     * Every way to a loop, up to its first visit, and every way to the locations before it.
     *
     * @throws UnmetObligation if a run may leave the loop and come back, or has too many ways there, as through another loop
     */
    static List<Approach> all(Pps system, int loop, Timing timing) throws UnmetObligation {
        Set<Integer> before =
                ImmutableSortedSet.copyOf(Traverser.<Integer>forGraph(location -> system.branches().stream()
                                .filter(branch -> branch.to() == location)
                                .map(Branch::from)
                                .toList())
                        .breadthFirst(loop));
        UnmetObligation.unless(
                system.from(loop).stream().allMatch(branch -> branch.to() == loop || !before.contains(branch.to())),
                "a step passes through several locations");
        List<Approach> ways = new ArrayList<>();
        system.from(Branch.ENTRY).stream()
                .filter(entry -> before.contains(entry.to()))
                .forEach(entry -> ways.add(new Approach(entry, 0)));
        for (int k = 0; k < ways.size(); k++) {
            UnmetObligation.unless(ways.size() <= MAX_WAYS, "too many ways lead to the loop");
            Approach way = ways.get(k);
            for (Branch next : way.to() == loop ? List.<Branch>of() : system.from(way.to())) {
                if (before.contains(next.to())) {
                    ways.add(new Approach(way.then(next), way.steps + (timing.ticks(next.from()) ? 1 : 0)));
                }
            }
        }
        return ways;
    }

    int to() {
        return branch.to();
    }

    /** The next branch reads what this one leaves, and has inputs of its own. */
    private Branch then(Branch next) {
        List<Instruction> body = new ArrayList<>(branch.body());
        List<Integer> moved = new ArrayList<>();
        for (Instruction instruction : next.body()) {
            if (instruction instanceof Instruction.Load load) {
                moved.add(branch.results().get(load.variable()));
            } else {
                body.add(move(instruction, moved, body.size()));
                moved.add(body.size() - 1);
            }
        }
        return new Branch("", Branch.ENTRY, next.to(), body, Lists.transform(next.results(), moved::get));
    }

    private static Instruction move(Instruction instruction, List<Integer> moved, int position) {
        if (instruction instanceof Instruction.Input input) {
            return new Instruction.Input("(input " + position + ")", input.type(), input.realizable(), input.line());
        } else if (instruction instanceof Instruction.Compute compute) {
            return new Instruction.Compute(
                    compute.operation(),
                    compute.type(),
                    Lists.transform(compute.operands(), moved::get),
                    compute.line());
        } else if (instruction instanceof Instruction.Guard guard) {
            return new Instruction.Guard(
                    guard.comparison(),
                    moved.get(guard.left()),
                    moved.get(guard.right()),
                    guard.outcome(),
                    guard.line());
        } else if (instruction instanceof Instruction.Assume assume) {
            return new Instruction.Assume(assume.condition().substitute(k -> Polynomial.variable(moved.get(k))));
        }
        return instruction;
    }
}
