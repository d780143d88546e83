package dev.polyinv.engine.flowpipe;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.Traverser;
import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the shape of a system says about its flowpipes, before any is computed. */
final class Outline {
    /** The exact polynomials of other provers grow too large from about this degree on. */
    private static final int HIGH_DEGREE = 24;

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

    boolean hasLoop() {
        return system.branches().stream().anyMatch(this::isInLoop);
    }

    /** Whether each loop has a test of its state that lets only one outcome go on. */
    boolean mayEnd() {
        List<Integer> tested = locations().filter(this::hasEndTest).boxed().toList();
        return system.branches().stream()
                .filter(this::isInLoop)
                .allMatch(branch -> branch.label().isEmpty()
                        && tested.stream()
                                .anyMatch(location -> following.get(location).contains(branch.from())
                                        && following.get(branch.from()).contains(location)));
    }

    private boolean hasEndTest(int location) {
        List<Branch> turns = turns(location);
        List<Guard> guards =
                turns.stream().flatMap(branch -> guards(branch).stream()).toList();
        return turns.stream().anyMatch(branch -> {
            double[] degrees = degrees(branch, each -> each instanceof Load load && !branch.keeps(load.variable()));
            return guards(branch).stream()
                    .filter(guard -> degrees[guard.left()] + degrees[guard.right()] > 0)
                    .anyMatch(guard -> guards.stream()
                            .noneMatch(other -> other.line() == guard.line()
                                    && other.comparison() == guard.comparison()
                                    && other.outcome() != guard.outcome()));
        });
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

    boolean isNonlinear() {
        return system.branches().stream().filter(this::isInLoop).anyMatch(branch -> degree(branch) > 1);
    }

    /** Whether some branch is a nonlinear loop, unrolled. */
    static boolean isUnrolled(Pps system) {
        return system.branches().stream().anyMatch(branch -> degree(branch) >= HIGH_DEGREE);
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
