package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** No run takes a path if each run that takes all but its last test goes the other way there. */
final class LastTest {
    private LastTest() {}

    /** Takes the last test off the path. Empty, with the path as it was, unless that test is of an order with a constant. */
    static Optional<Obligation> of(Risk risk, Path path) {
        if (path.tests().isEmpty()) {
            return Optional.empty();
        }
        Map.Entry<Test, Test.Outcome> last =
                List.copyOf(path.tests().entrySet()).get(path.tests().size() - 1);
        Test test = last.getKey();
        boolean held = last.getValue().holds();
        boolean isLimitRight = test.right() instanceof Constant;
        Term value = isLimitRight ? test.left() : test.right();
        if (test.comparison() == Comparison.EQUAL
                || !((isLimitRight ? test.right() : test.left()) instanceof Constant limit)
                || !(Math.abs(limit.value()) < NumberType.EXACT_WHOLES)) {
            return Optional.empty();
        }
        boolean isStrict = (test.comparison() == Comparison.LESS) != held;
        NumberType type = value.type();
        Interval allowed = isLimitRight != held
                ? new Interval(Double.NEGATIVE_INFINITY, isStrict ? type.below(limit.value()) : limit.value())
                : new Interval(isStrict ? type.above(limit.value()) : limit.value(), Double.POSITIVE_INFINITY);
        path.retract(test);
        return Optional.of(new Obligation(List.of(risk), path, value, allowed));
    }
}
