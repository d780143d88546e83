package dev.polyinv.frontend.system;

import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Tells the variables that only count steps or time from those that take part in the dynamics. */
public final class Counters {
    private final Graph graph;
    private final Map<State, Boolean> counts = new HashMap<>();

    public Counters(Graph graph) {
        this.graph = graph;
    }

    /** An int that is computed from itself and other ints alone, or a float or a long that only ever grows by one fixed amount. */
    public boolean isCounter(State variable) {
        return counts.computeIfAbsent(variable, key -> {
            List<Term> changes = changes(variable);
            if (variable.type() == NumberType.INT) {
                List<Set<Term>> recurrent = changes.stream()
                        .map(update -> Term.closure(List.of(update)))
                        .filter(parts -> parts.contains(variable))
                        .toList();
                return !recurrent.isEmpty()
                        && recurrent.stream()
                                .flatMap(Set::stream)
                                .noneMatch(part -> part instanceof Term.Input
                                        || (part instanceof State && part.type() != NumberType.INT));
            }
            return !changes.isEmpty() && changes.stream().distinct().count() == 1 && isStride(variable, changes.get(0));
        });
    }

    /** A counter that every turn of its loop steps, as in a {@code for}. Its values are not worth a location each. */
    boolean isPlain(State variable) {
        List<Term> changes = changes(variable);
        return !changes.isEmpty()
                && changes.stream()
                        .allMatch(update -> Linear.of(update).minus(Linear.of(variable)).multiples().keySet().stream()
                                .allMatch(this::isParameter))
                && graph.edges().stream()
                        .noneMatch(edge -> edge.isSelfLoop()
                                && edge.to().has(variable)
                                && !edge.changes(variable)
                                && dependsOn(edge, variable));
    }

    /** Whether each value that it is set to, other than by counting, has a limit above or below that a count could gain from. */
    boolean isLimited(State variable) {
        return graph.edges().stream()
                .filter(edge -> edge.to().has(variable) && !(edge.update(variable) instanceof State))
                .filter(edge -> !Term.closure(List.of(edge.update(variable))).contains(variable))
                .map(edge -> edge.path().ranges().of(edge.update(variable)).range())
                .allMatch(range -> range.hi() < Windows.ENDLESS || range.lo() > 1);
    }

    /** Whether it is computed from small constants and flags, and compared with no large constant. */
    boolean looksSmall(State variable) {
        return graph.edges().stream()
                .filter(edge -> edge.to().has(variable))
                .allMatch(edge -> Stream.concat(
                                Term.closure(List.of(edge.update(variable))).stream(),
                                edge.path().tests().keySet().stream()
                                        .map(Test::parts)
                                        .filter(parts -> parts.contains(variable))
                                        .flatMap(Set::stream)
                                        .filter(Term.Constant.class::isInstance))
                        .filter(part -> part instanceof Term.Constant || part instanceof Term.Input)
                        .allMatch(part -> edge.path().ranges().of(part).range().magnitude() <= Limits.MODES));
    }

    /** Whether it keeps the value that it first gets. */
    boolean isParameter(Term term) {
        return term instanceof Term.Constant
                || (term instanceof State variable && changes(variable).isEmpty());
    }

    private static boolean dependsOn(Edge edge, State variable) {
        return edge.path().tests().keySet().stream()
                .anyMatch(test -> test.parts().contains(variable));
    }

    private boolean isStride(State variable, Term update) {
        return update instanceof Term.Op op
                && (op.operation().wrapping() == Operation.ADD || op.operation().wrapping() == Operation.SUBTRACT)
                && op.operands().get(0).equals(variable)
                && isParameter(op.operands().get(1));
    }

    private List<Term> changes(State variable) {
        return graph.edges().stream()
                .filter(edge -> edge.changes(variable))
                .map(edge -> edge.update(variable))
                .toList();
    }
}
