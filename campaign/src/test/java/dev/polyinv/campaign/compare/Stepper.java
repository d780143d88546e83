package dev.polyinv.campaign.compare;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.campaign.compare.Step.Point;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Executes one branch on the inputs that a real run was given. */
final class Stepper {
    /** A source that is called often in one step gives too many combinations. Past this its values count as unknown. */
    private static final int MAX_WAYS = 5000;

    private final Branch branch;
    private final List<List<Integer>> operands;

    /** By position, the name under which real runs record each input. */
    private final Map<Integer, String> sources = new HashMap<>();

    /** Assumptions take exact arithmetic, and meet the same values again and again. */
    private final Map<List<?>, Boolean> assumed = new HashMap<>();

    Stepper(Branch branch) {
        this.branch = branch;
        operands = branch.body().stream().map(Instruction::operands).toList();
        for (int position = 0; position < operands.size(); position++) {
            if (branch.body().get(position) instanceof Input input) {
                sources.put(position, Step.plainName(input.name()).replaceFirst("#\\d+$", ""));
            }
        }
    }

    /** Each way to take the branch, with each input being one of the values that its source really gave. */
    List<Step> all(Point from, SetMultimap<String, Double> inputs) {
        List<Step> steps = new ArrayList<>();
        double ways = sources.values().stream()
                .mapToDouble(source -> Math.max(1, inputs.get(source).size()))
                .reduce(1, (a, b) -> a * b);
        Step blank = new Step(branch, from, Arrays.asList(new Double[operands.size()]), true);
        resume(blank, 0, ways <= MAX_WAYS ? inputs : ImmutableSetMultimap.of(), steps);
        return steps;
    }

    private void resume(Step partial, int start, SetMultimap<String, Double> inputs, List<Step> steps) {
        List<@Nullable Double> values = partial.values();
        boolean sure = partial.forced();
        for (int position = start; position < values.size(); position++) {
            Instruction instruction = branch.body().get(position);
            if (instruction instanceof Input) {
                Set<Double> given = inputs.get(sources.get(position));
                for (double value : given) {
                    values.set(position, value);
                    resume(
                            new Step(branch, partial.from(), new ArrayList<>(values), sure && given.size() == 1),
                            position + 1,
                            inputs,
                            steps);
                }
                if (!given.isEmpty()) {
                    return;
                }
                sure = false;
            } else if (instruction instanceof Choice || readsUnknown(position, values)) {
                sure = false;
            } else if (!execute(position, partial.from(), values)) {
                return;
            }
        }
        steps.add(new Step(branch, partial.from(), values, sure));
    }

    private boolean readsUnknown(int position, List<@Nullable Double> values) {
        for (int operand : operands.get(position)) {
            if (values.get(operand) == null) {
                return true;
            }
        }
        return false;
    }

    /** False if the branch isn't taken. */
    private boolean execute(int position, Point from, List<@Nullable Double> values) {
        Instruction instruction = branch.body().get(position);
        if (instruction instanceof Guard guard) {
            return guard.comparison().test(values.get(guard.left()), values.get(guard.right())) == guard.outcome();
        } else if (instruction instanceof Assume assume) {
            return assumed.computeIfAbsent(
                    List.of(
                            position,
                            operands.get(position).stream().map(values::get).toList()),
                    key -> assume.condition().holdsAt(Step.numbers(values)));
        } else if (instruction instanceof Compute compute) {
            double[] x = new double[3];
            Arrays.setAll(
                    x,
                    k -> k < compute.operands().size()
                            ? values.get(compute.operands().get(k))
                            : 0);
            values.set(position, compute.operation().apply(compute.type(), x[0], x[1], x[2]));
        } else if (instruction instanceof Load load) {
            values.set(position, from.state().get(load.variable()));
        } else {
            values.set(position, ((Constant) instruction).value());
        }
        return true;
    }
}
