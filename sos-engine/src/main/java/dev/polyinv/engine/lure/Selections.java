package dev.polyinv.engine.lure;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares expressions across a step's branches, to tell which tested value decides between them. */
final class Selections {
    private final List<BranchReading> branches;

    /** Equal expressions have one number. */
    private final Map<Object, Integer> numbers = new HashMap<>();

    private final List<int[]> shapes = new ArrayList<>();

    Selections(List<BranchReading> branches) {
        this.branches = branches;
        branches.forEach(branch -> shapes.add(shapes(branch.branch(), -1)));
    }

    /** Whether the branches do different things at these positions. */
    boolean differ(List<Integer> positions) {
        return IntStream.range(0, branches.size())
                        .mapToObj(k -> kind(branches.get(k).branch().body().get(positions.get(k))))
                        .distinct()
                        .count()
                > 1;
    }

    /** What an instruction does, whatever it reads. */
    private static Object kind(Instruction instruction) {
        return instruction instanceof Instruction.Compute compute
                ? List.of(compute.operation(), compute.type())
                : instruction;
    }

    /** The first tested value after whose guards the expression at these positions is settled. */
    Optional<List<Integer>> selector(List<Integer> positions) {
        int common = branches.stream()
                .mapToInt(branch -> branch.tested().size())
                .min()
                .orElse(0);
        return IntStream.range(0, common)
                .filter(last -> settles(last, positions))
                .mapToObj(last -> branches.stream()
                        .map(branch -> branch.tested().get(last))
                        .toList())
                .findFirst();
    }

    private boolean settles(int last, List<Integer> positions) {
        Map<List<Boolean>, Integer> byOutcomes = new HashMap<>();
        for (int k = 0; k < branches.size(); k++) {
            int shape = shapes.get(k)[positions.get(k)];
            if (byOutcomes.computeIfAbsent(branches.get(k).outcomes(last), unused -> shape) != shape) {
                return false;
            }
        }
        return true;
    }

    /** The two values of the state, if there are such, between which these positions choose, give or take a constant. */
    List<List<Integer>> rivals(List<Integer> positions) {
        Optional<List<Integer>> selector = differ(positions) ? selector(positions) : Optional.empty();
        List<List<Integer>> pairs = IntStream.range(0, branches.size())
                .mapToObj(k -> selector.map(tested -> branches.get(k).compared(tested.get(k)))
                        .orElseGet(() -> branches.get(k).extremes(positions.get(k))))
                .toList();
        // A clamp on a difference chooses neither of them.
        boolean chooses = selector.isEmpty()
                || IntStream.range(0, pairs.size()).anyMatch(k -> pairs.get(k).contains(positions.get(k)));
        return chooses && pairs.stream().allMatch(pair -> pair.size() == 2)
                ? IntStream.range(0, 2)
                        .mapToObj(side ->
                                pairs.stream().map(pair -> pair.get(side)).toList())
                        .toList()
                : List.of();
    }

    /** The number of an expression of the first branch, as a function of another of its values. */
    int shape(int position, int argument) {
        return shapes(branches.get(0).branch(), argument)[position];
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
}
