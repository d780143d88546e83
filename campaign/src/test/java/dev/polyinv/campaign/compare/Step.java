package dev.polyinv.campaign.compare;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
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
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a branch. A null value is unknown, since it depends on code that the system doesn't model.
 *
 * @param values by position in the branch
 * @param forced whether the state and the real inputs leave the system no other way to take this branch, or not to
 */
record Step(Branch branch, Point from, List<@Nullable Double> values, boolean forced) {
    /** What the frontend adds to the name of a parameter, a field or an input method. */
    private static final Pattern DECORATION = Pattern.compile("^(this|Env|Math|Tables\\.RANDOM)\\.|^P\\d+\\(|[()]");

    private static final Pattern OCCURRENCE = Pattern.compile("#\\d+$");

    /** A source that is called often in one step gives too many combinations. Past this its values count as unknown. */
    private static final int MAX_WAYS = 5000;

    record Point(int location, List<@Nullable Double> state) {
        boolean isKnown() {
            return state.stream().allMatch(Objects::nonNull);
        }
    }

    /** Each way to take the branch, with each input being one of the values that its source really gave. */
    static List<Step> all(Branch branch, Point from, SetMultimap<String, Double> inputs) {
        List<Step> steps = new ArrayList<>();
        double ways = branch.inputs().stream()
                .mapToDouble(input -> Math.max(1, given(input, inputs).size()))
                .reduce(1, (a, b) -> a * b);
        new Step(branch, from, Arrays.asList(new Double[branch.body().size()]), true)
                .resume(0, ways <= MAX_WAYS ? inputs : ImmutableSetMultimap.of(), steps);
        return steps;
    }

    /** An input's name as real runs record it, followed by {@code #2} for a second call in one step. */
    static String plainName(String input) {
        return DECORATION.matcher(input).replaceAll("");
    }

    private static Set<Double> given(Input input, SetMultimap<String, Double> inputs) {
        return inputs.get(OCCURRENCE.matcher(plainName(input.name())).replaceAll(""));
    }

    Point to() {
        return new Point(branch.to(), branch.results().stream().map(values::get).toList());
    }

    /** Whether this is surely a step of the system. */
    boolean isKnown() {
        return from.isKnown()
                && branch.body().stream()
                        .flatMap(each -> each.operands().stream())
                        .allMatch(k -> values.get(k) != null)
                && to().isKnown();
    }

    private void resume(int start, SetMultimap<String, Double> inputs, List<Step> steps) {
        boolean sure = forced;
        for (int position = start; position < values.size(); position++) {
            Instruction instruction = branch.body().get(position);
            if (instruction instanceof Input input) {
                Set<Double> given = given(input, inputs);
                for (double value : given) {
                    values.set(position, value);
                    new Step(branch, from, new ArrayList<>(values), sure && given.size() == 1)
                            .resume(position + 1, inputs, steps);
                }
                if (!given.isEmpty()) {
                    return;
                }
                sure = false;
            } else if (instruction instanceof Choice
                    || instruction.operands().stream().anyMatch(k -> values.get(k) == null)) {
                sure = false;
            } else if (!execute(position, instruction)) {
                return;
            }
        }
        steps.add(new Step(branch, from, values, sure));
    }

    /** False if the branch isn't taken. */
    private boolean execute(int position, Instruction instruction) {
        if (instruction instanceof Guard guard) {
            return guard.comparison().test(values.get(guard.left()), values.get(guard.right())) == guard.outcome();
        } else if (instruction instanceof Assume assume) {
            return assume.condition().holdsAt(numbers(values));
        } else if (instruction instanceof Compute compute) {
            double[] operands = Arrays.copyOf(
                    compute.operands().stream().mapToDouble(values::get).toArray(), 3);
            values.set(position, compute.operation().apply(compute.type(), operands[0], operands[1], operands[2]));
        } else if (instruction instanceof Load load) {
            values.set(position, from.state().get(load.variable()));
        } else {
            values.set(position, ((Constant) instruction).value());
        }
        return true;
    }

    /** With NaN for what is unknown. */
    static double[] numbers(List<@Nullable Double> values) {
        return values.stream()
                .mapToDouble(value -> value == null ? Double.NaN : value)
                .toArray();
    }
}
