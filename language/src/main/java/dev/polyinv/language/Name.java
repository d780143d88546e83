package dev.polyinv.language;

import java.util.List;
import java.util.stream.Stream;

/**
 * A path to a value of the program, such as {@code x}, {@code this.s.a1}, {@code c[0][4]}, {@code in[]} or
 * {@code clock.elapsed()}. The first step is a member or a call.
 */
public record Name(List<Step> steps, int position) implements NumberExpression {
    public sealed interface Step {}

    /** A variable, a field, a package, a class, {@code this} or {@code result}. */
    public record Member(String identifier) implements Step {}

    /** Stands for each value that a call returns. The arguments are as written, without spaces. */
    public record Call(String method, String arguments) implements Step {}

    public record Index(int index) implements Step {}

    /** {@code []}. */
    public record EachElement() implements Step {}

    /** The last step of a name within {@code old}. */
    public record Old() implements Step {}

    public Name {
        steps = List.copyOf(steps);
    }

    public boolean isOld() {
        return steps.get(steps.size() - 1) instanceof Old;
    }

    /** The same name outside {@code old}. */
    public Name current() {
        return isOld() ? new Name(steps.subList(0, steps.size() - 1), position) : this;
    }

    /** The name without spaces, the same wherever it is used. */
    public String text() {
        if (isOld()) {
            return "old(" + current().text() + ")";
        }
        StringBuilder text = new StringBuilder();
        for (Step step : steps) {
            String dot = text.isEmpty() ? "" : ".";
            if (step instanceof Member member) {
                text.append(dot).append(member.identifier());
            } else if (step instanceof Call call) {
                text.append(dot)
                        .append(call.method())
                        .append('(')
                        .append(call.arguments())
                        .append(')');
            } else {
                text.append(step instanceof Index index ? "[" + index.index() + "]" : "[]");
            }
        }
        return text.toString();
    }

    @Override
    public List<NumberExpression> operands() {
        return List.of();
    }

    @Override
    public Stream<Name> names() {
        return Stream.of(this);
    }
}
