package dev.polyinv.campaign.compare;

import dev.polyinv.model.Branch;
import java.util.List;
import java.util.Objects;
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

    record Point(int location, List<@Nullable Double> state) {
        boolean isKnown() {
            return state.stream().allMatch(Objects::nonNull);
        }
    }

    /** An input's name as real runs record it, followed by {@code #2} for a second call in one step. */
    static String plainName(String input) {
        return DECORATION.matcher(input).replaceAll("");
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

    /** With NaN for what is unknown. */
    static double[] numbers(List<@Nullable Double> values) {
        return values.stream()
                .mapToDouble(value -> value == null ? Double.NaN : value)
                .toArray();
    }
}
