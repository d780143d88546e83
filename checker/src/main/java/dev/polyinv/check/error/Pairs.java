package dev.polyinv.check.error;

import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Says what the twin of a run is. It gets the same inputs, and computes exactly. It takes the run's branch if the guards
 * hold of its values. If not, it takes a branch of the same call that has the opposite of one of those guards, and
 * where it can, one with the same target and choices. Once it has ended, nothing more is compared.
 */
final class Pairs {
    /** Four two-sided clamps that are written with {@code if} fit. */
    private static final int MAX_PAIRS = 8192;

    /** A comparison of two numbered values. */
    private record Test(Comparison comparison, int left, int right) {}

    /** A branch, with the guard that gives each of its tests an outcome. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Way(Branch branch, int[] numbers, Map<Test, Outcome> tests, Set<Instruction> choices) {
        boolean isLike(Way other) {
            return branch.to() == other.branch.to() && choices.equals(other.choices);
        }

        boolean isOpenWherever(Way other) {
            return tests.entrySet().stream()
                    .allMatch(test -> other.tests.containsKey(test.getKey())
                            && other.tests.get(test.getKey()).holds == test.getValue().holds);
        }
    }

    private record Outcome(boolean holds, Guard guard) {}

    private final Map<Object, Integer> numbers = new HashMap<>();
    private final BitSet constants = new BitSet();

    /** The values that are inputs or constants, or come from those with no rounding. */
    private final BitSet exact = new BitSet();

    private Pairs() {}

    /** Each step of a run and its twin, from one location, is along one of these. */
    static List<Pair> of(Pps system) throws UnmetObligation {
        Pairs table = new Pairs();
        List<Pair> pairs = new ArrayList<>();
        for (int location = Branch.ENTRY; location < system.locations().size(); location++) {
            List<Way> ways = system.from(location).stream().map(table::way).toList();
            for (Way run : ways) {
                pairs.add(new Pair(run.branch, run.numbers, run.branch, run.numbers, List.of()));
                for (Way twin : ways) {
                    List<Guard> flipped = table.flipped(run, twin);
                    if (!flipped.isEmpty() && (run.isLike(twin) || !isAvoided(system, run, twin, ways))) {
                        pairs.add(new Pair(run.branch, run.numbers, twin.branch, twin.numbers, flipped));
                    }
                }
                UnmetObligation.unless(
                        pairs.size() <= MAX_PAIRS,
                        "rounding may flip too many tests. Write clamps with Math.min and Math.max, which add none");
            }
        }
        return pairs;
    }

    private static boolean isAvoided(Pps system, Way run, Way twin, List<Way> ways) {
        return (twin.branch.to() != run.branch.to()
                        && system.from(twin.branch.to()).isEmpty())
                || ways.stream()
                        .anyMatch(other -> isOfOneCall(other, run)
                                && other.isLike(run)
                                && other.isOpenWherever(twin)
                                && run.tests.keySet().stream().anyMatch(test -> opposes(run, other, test)));
    }

    private static boolean isOfOneCall(Way a, Way b) {
        return a.branch.isEntry() || a.branch.label().equals(b.branch.label());
    }

    private static boolean opposes(Way run, Way twin, Test test) {
        Outcome own = run.tests.get(test);
        Outcome other = twin.tests.get(test);
        return own != null && other != null && own.holds != other.holds;
    }

    /** The run's guards that the other way contradicts. Empty if one of them can't be flipped. */
    private List<Guard> flipped(Way run, Way twin) {
        List<Guard> flipped = new ArrayList<>();
        for (Map.Entry<Test, Outcome> own : run.tests.entrySet()) {
            Test test = own.getKey();
            if (opposes(run, twin, test) || (own.getValue().holds && isOtherCase(test, twin))) {
                if (!isOfOneCall(run, twin) || (exact.get(test.left) && exact.get(test.right))) {
                    return List.of();
                }
                flipped.add(own.getValue().guard);
            }
        }
        return flipped;
    }

    /** Whether the test equates a value with one constant, and the way equates it with another. */
    private boolean isOtherCase(Test test, Way way) {
        return isCase(test)
                && way.tests.entrySet().stream()
                        .anyMatch(other -> other.getValue().holds
                                && isCase(other.getKey())
                                && other.getKey().left == test.left
                                && other.getKey().right != test.right);
    }

    private boolean isCase(Test test) {
        return test.comparison == Comparison.EQUAL && constants.get(test.right);
    }

    private Way way(Branch branch) {
        int[] own = new int[branch.body().size()];
        Map<Test, Outcome> tests = new LinkedHashMap<>();
        for (int position = 0; position < own.length; position++) {
            Instruction instruction = branch.body().get(position);
            own[position] = instruction instanceof Instruction.Value value ? number(value, own) : -1;
            if (instruction instanceof Guard guard) {
                // Whole numbers have no NaN, so a <= b is the opposite of b < a.
                boolean turned = guard.comparison() == Comparison.LESS_OR_EQUAL
                        && branch.typeAt(guard.left()).isWhole();
                tests.put(
                        turned
                                ? new Test(Comparison.LESS, own[guard.right()], own[guard.left()])
                                : new Test(guard.comparison(), own[guard.left()], own[guard.right()]),
                        new Outcome(guard.outcome() != turned, guard));
            }
        }
        return new Way(
                branch,
                own,
                tests,
                branch.body().stream().filter(Choice.class::isInstance).collect(Collectors.toSet()));
    }

    private int number(Instruction.Value value, int[] earlier) {
        List<Integer> operands = value.operands().stream().map(k -> earlier[k]).toList();
        Object key = value instanceof Compute compute
                ? new Compute(compute.operation(), compute.type(), operands, 0)
                : value instanceof Input input ? new Input(input.name(), input.type(), true, 0) : value;
        int number = numbers.computeIfAbsent(key, unseen -> numbers.size());
        constants.set(number, value instanceof Constant);
        exact.set(
                number,
                value instanceof Compute compute
                        ? (compute.type().isWhole() || compute.operation().ulps() == 0)
                                && operands.stream().allMatch(exact::get)
                        : !(value instanceof Load));
        return number;
    }
}
