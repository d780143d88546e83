package dev.polyinv.engine.flowpipe;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.Traverser;
import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the shape of a system says about its flowpipes, before any is computed. */
final class Outline {

    private static final Set<Operation> KINKS = Set.of(Operation.MIN, Operation.MAX, Operation.ABS);

    private final Pps system;
    private final List<Integer> restarts;

    /** By location, those that one branch or more lead to, short of a restart. */
    private final List<Set<Integer>> following = new ArrayList<>();

    Outline(Pps system, List<Integer> restarts) {
        this.system = system;
        this.restarts = restarts;
        locations()
                .forEach(location -> following.add(ImmutableSet.copyOf(
                        Traverser.<Integer>forGraph(this::next).breadthFirst(next(location)))));
    }

    /** Restarts where a call begins, if all that it reads of the state is known to be bounded. */
    static Outline byCalls(Knowledge known) {
        Pps system = known.system();
        Predicate<Branch> isFresh = branch -> !branch.label().isEmpty()
                && branch.body().stream()
                        .allMatch(instruction -> !(instruction instanceof Load load)
                                || known.at(branch.from())
                                        .box()
                                        .side(load.variable())
                                        .isBounded());
        return new Outline(
                system,
                IntStream.range(0, system.locations().size())
                        .filter(location -> system.from(location).stream().allMatch(isFresh))
                        .boxed()
                        .toList());
    }

    List<Integer> restarts() {
        return restarts;
    }

    private IntStream locations() {
        return IntStream.range(0, system.locations().size());
    }

    private List<Integer> next(int location) {
        return restarts.contains(location)
                ? List.of()
                : system.from(location).stream().map(Branch::to).toList();
    }

    private boolean isInLoop(Branch branch) {
        return !branch.isEntry()
                && !restarts.contains(branch.from())
                && following.get(branch.to()).contains(branch.from());
    }

    private List<Branch> turns(int location) {
        return system.from(location).stream().filter(this::isInLoop).toList();
    }

    /** Whether each loop has a test of its state that lets only one outcome go on. */
    boolean mayEnd() {
        return endsBy((branch, guard) -> true);
    }

    /** Whether those tests compare a variable with a constant, and it moves by constants alone. */
    boolean hasFixedCount() {
        return endsBy((branch, guard) -> guard.operands().stream()
                .map(branch.body()::get)
                .allMatch(operand ->
                        operand instanceof Constant || (operand instanceof Load load && counts(branch, load))));
    }

    private static boolean counts(Branch branch, Load variable) {
        return branch.body().get(branch.results().get(variable.variable())) instanceof Compute update
                && update.operands().stream()
                        .map(branch.body()::get)
                        .allMatch(operand -> operand instanceof Constant || operand.equals(variable));
    }

    private boolean endsBy(BiPredicate<Branch, Guard> kind) {
        List<Integer> tested = locations()
                .filter(location -> hasEndTest(location, kind))
                .boxed()
                .toList();
        return system.branches().stream()
                .filter(this::isInLoop)
                .allMatch(branch -> branch.label().isEmpty()
                        && tested.stream()
                                .anyMatch(location -> following.get(location).contains(branch.from())
                                        && following.get(branch.from()).contains(location)));
    }

    private boolean hasEndTest(int location, BiPredicate<Branch, Guard> kind) {
        List<Branch> turns = turns(location);
        Set<List<?>> outcomes = turns.stream()
                .flatMap(branch -> {
                    int[] hashes = hashes(branch);
                    return guards(branch).stream().map(guard -> outcome(guard, guard.outcome(), hashes));
                })
                .collect(toSet());
        return turns.stream().anyMatch(branch -> {
            double[] degrees = degrees(branch, each -> each instanceof Load load && !branch.keeps(load.variable()));
            int[] hashes = hashes(branch);
            return guards(branch).stream()
                    .filter(guard -> degrees[guard.left()] + degrees[guard.right()] > 0 && kind.test(branch, guard))
                    .anyMatch(guard -> !outcomes.contains(outcome(guard, !guard.outcome(), hashes)));
        });
    }

    private static List<?> outcome(Guard guard, boolean outcome, int[] hashes) {
        return List.of(guard.comparison(), hashes[guard.left()], hashes[guard.right()], outcome);
    }

    /** By position, a number that is the same for the same expression in any branch. */
    private static int[] hashes(Branch branch) {
        int[] hashes = new int[branch.body().size()];
        for (int position = 0; position < hashes.length; position++) {
            Instruction instruction = branch.body().get(position);
            hashes[position] = instruction instanceof Compute compute
                    ? Objects.hash(
                            compute.operation().name(),
                            compute.operands().stream().map(k -> hashes[k]).toList())
                    : instruction instanceof Instruction.Value
                            ? instruction.toString().hashCode()
                            : 0;
        }
        return hashes;
    }

    private static List<Guard> guards(Branch branch) {
        return branch.body().stream()
                .filter(Guard.class::isInstance)
                .map(Guard.class::cast)
                .toList();
    }

    /** Whether a loop's count is left free, which another system may do better. */
    boolean hasFreeCount() {
        return system.branches().stream()
                .filter(this::isInLoop)
                .anyMatch(branch -> branch.body().stream().anyMatch(Choice.class::isInstance));
    }

    /** Whether a loop has more than one way round, so that sets may part. */
    boolean forks() {
        return locations().anyMatch(location -> turns(location).size() > 1);
    }

    /** Whether a loop computes a floating-point variable from the state. */
    boolean hasDynamics() {
        return system.branches().stream().filter(this::isInLoop).anyMatch(branch -> degree(branch) > 0);
    }

    /** Whether a loop has a minimum, a maximum or an absolute value. */
    boolean hasKinks() {
        return system.branches().stream()
                .filter(this::isInLoop)
                .flatMap(branch -> branch.body().stream())
                .anyMatch(instruction -> instruction instanceof Compute compute && KINKS.contains(compute.operation()));
    }

    boolean isNonlinear() {
        return system.branches().stream().filter(this::isInLoop).anyMatch(branch -> degree(branch) > 1);
    }

    /** The highest degree in any branch, which is vast where a nonlinear loop was unrolled. */
    static double degree(Pps system) {
        return system.branches().stream().mapToDouble(Outline::degree).max().orElse(0);
    }

    /** The highest degree among the floating-point results that the branch computes. */
    private static double degree(Branch branch) {
        double[] degrees = degrees(branch, each -> each instanceof Load || each instanceof Input);
        return branch.results().stream()
                .filter(position -> branch.body().get(position) instanceof Compute compute
                        && !compute.type().isWhole())
                .mapToDouble(position -> degrees[position])
                .max()
                .orElse(0);
    }

    /** By position, the degree in some values, where a function such as a sine counts as a square. */
    private static double[] degrees(Branch branch, Predicate<Instruction> isVariable) {
        double[] degrees = new double[branch.body().size()];
        for (int position = 0; position < degrees.length; position++) {
            Instruction instruction = branch.body().get(position);
            if (instruction instanceof Compute compute) {
                double first = degrees[compute.operands().get(0)];
                double most = compute.operands().stream()
                        .mapToDouble(operand -> degrees[operand])
                        .max()
                        .orElseThrow();
                degrees[position] = switch (compute.operation()) {
                    case MULTIPLY, FMA ->
                        Math.max(most, first + degrees[compute.operands().get(1)]);
                    case DIVIDE -> first + 2 * degrees[compute.operands().get(1)];
                    default ->
                        compute.operation().isApproximate() || compute.operation() == Operation.SQRT ? 2 * most : most;
                };
            } else {
                degrees[position] = isVariable.test(instruction) ? 1 : 0;
            }
        }
        return degrees;
    }
}
