package dev.polyinv.engine.lure;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Compares expressions across a step's branches, to tell which tested value decides between them. */
final class Selections {
    /** A test of one of these is a test of its operand. */
    private static final Set<Operation> TRANSPARENT = EnumSet.of(Operation.ABS, Operation.NEGATE, Operation.CONVERT);

    private final List<Branch> branches;

    /** For each branch, the values that its guards test, in order. */
    private final List<List<Integer>> tested = new ArrayList<>();

    /** Equal expressions have one number. */
    private final Map<Object, Integer> numbers = new HashMap<>();

    private final List<int[]> shapes = new ArrayList<>();

    Selections(List<Branch> branches) {
        this.branches = branches;
        for (Branch branch : branches) {
            tested.add(guards(branch).stream()
                    .map(guard -> subject(branch, guard))
                    .distinct()
                    .toList());
            shapes.add(shapes(branch, -1));
        }
    }

    /** What an instruction does, whatever it reads. */
    static Object kind(Instruction instruction) {
        return instruction instanceof Compute compute ? List.of(compute.operation(), compute.type()) : instruction;
    }

    /** The first tested value after whose guards the expression at these positions is settled. */
    Optional<List<Integer>> selector(List<Integer> positions) {
        int common = tested.stream().mapToInt(List::size).min().orElse(0);
        return IntStream.range(0, common)
                .filter(last -> settles(last, positions))
                .mapToObj(last -> tested.stream().map(each -> each.get(last)).toList())
                .findFirst();
    }

    private boolean settles(int last, List<Integer> positions) {
        Map<List<Boolean>, Integer> byOutcomes = new HashMap<>();
        for (int k = 0; k < branches.size(); k++) {
            Branch branch = branches.get(k);
            List<Integer> early = tested.get(k).subList(0, last + 1);
            List<Boolean> outcomes = guards(branch).stream()
                    .filter(guard -> early.contains(subject(branch, guard)))
                    .map(Guard::outcome)
                    .toList();
            int shape = shapes.get(k)[positions.get(k)];
            if (byOutcomes.computeIfAbsent(outcomes, unused -> shape) != shape) {
                return false;
            }
        }
        return true;
    }

    /** The number of an expression of the first branch, as a function of another of its values. */
    int shape(int position, int argument) {
        return shapes(branches.get(0), argument)[position];
    }

    private int[] shapes(Branch branch, int argument) {
        int[] found = new int[branch.body().size()];
        for (int position = 0; position < found.length; position++) {
            Instruction instruction = branch.body().get(position);
            List<Integer> read =
                    instruction.operands().stream().map(k -> found[k]).toList();
            found[position] = position == argument
                    ? -1
                    : numbers.computeIfAbsent(List.of(kind(instruction), read), unused -> numbers.size());
        }
        return found;
    }

    private static List<Guard> guards(Branch branch) {
        return branch.body().stream()
                .filter(Guard.class::isInstance)
                .map(Guard.class::cast)
                .toList();
    }

    private static int subject(Branch branch, Guard guard) {
        int position = branch.body().get(guard.left()) instanceof Constant ? guard.right() : guard.left();
        while (branch.body().get(position) instanceof Compute compute && TRANSPARENT.contains(compute.operation())) {
            position = compute.operands().get(0);
        }
        return position;
    }
}
