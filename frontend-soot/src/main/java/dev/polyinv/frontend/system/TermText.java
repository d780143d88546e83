package dev.polyinv.frontend.system;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.Locale;
import java.util.Map;

/** Describes the test behind a free choice, in short. */
final class TermText {
    private static final int MAX_DEPTH = 3;

    private static final Map<Operation, String> SYMBOLS = Map.of(
            Operation.ADD, " + ",
            Operation.SUBTRACT, " - ",
            Operation.MULTIPLY, " * ",
            Operation.DIVIDE, " / ",
            Operation.REMAINDER, " % ");

    private TermText() {}

    static String of(Test test, boolean outcome) {
        if (test.left() instanceof Term.Input flag
                && test.equals(Test.isZero(flag))
                && flag.range().range().equals(new Interval(0, 1))) {
            return outcome ? "!(" + flag.name() + ")" : flag.name();
        }
        return of(test.left(), 0) + " " + test.comparison().symbol(outcome) + " " + of(test.right(), 0);
    }

    private static String of(Term term, int depth) {
        if (term instanceof Term.Constant constant) {
            return String.valueOf(
                    constant.value() == (double) constant.whole()
                            ? (Object) constant.whole()
                            : (Object) constant.value());
        } else if (term instanceof Term.State variable) {
            return variable.name();
        } else if (term instanceof Term.Input input) {
            return input.name();
        } else if (depth == MAX_DEPTH) {
            return "...";
        }
        Term.Op op = (Term.Op) term;
        if (op.operation().isCast()) {
            return of(op.operands().get(0), depth + 1);
        }
        String symbol = SYMBOLS.get(op.operation().wrapping());
        String operands = op.operands().stream()
                .map(operand -> of(operand, depth + 1))
                .collect(joining(symbol != null ? symbol : ", "));
        if (symbol == null) {
            return op.operation().name().toLowerCase(Locale.ROOT) + "(" + operands + ")";
        }
        return depth == 0 ? operands : "(" + operands + ")";
    }
}
