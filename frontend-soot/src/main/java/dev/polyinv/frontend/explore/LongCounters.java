package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks the longs that a pass took for counters, whose small steps never overflow. That may be asked of the caller only
 * if the code does step the long, and otherwise gives it nothing but small numbers and the caller's own.
 */
final class LongCounters {
    private final Graph graph;

    private LongCounters(Graph graph) {
        this.graph = graph;
    }

    static void check(Workspace workspace, Graph graph) {
        LongCounters counters = new LongCounters(graph);
        for (State variable : workspace.notes().longCounters) {
            if (!counters.isStepped(variable) || !counters.isTame(variable, new HashSet<>())) {
                workspace.precision().largeLongs.learn(variable.name());
            }
        }
    }

    private boolean isStepped(State variable) {
        return into(variable)
                .map(edge -> edge.update(variable))
                .anyMatch(update -> isStep(update) && update.operands().get(0).equals(variable));
    }

    private boolean isTame(State variable, Set<State> seen) {
        return !seen.add(variable)
                || into(variable).allMatch(edge -> {
                    Term update = edge.update(variable);
                    Term source = isStep(update) || isUnitStep(update)
                            ? update.operands().get(0)
                            : update;
                    return edge.path().ranges().of(update).range().magnitude() < NumberType.EXACT_WHOLES
                            || (source instanceof Term.Input input && input.source() == Term.Source.GIVEN)
                            || (source instanceof State other && isTame(other, seen));
                });
    }

    private Stream<Edge> into(State variable) {
        return graph.edges().stream().filter(edge -> edge.to().has(variable));
    }

    private static boolean isStep(Term term) {
        return term instanceof Term.Op op
                && (op.operation() == Operation.SATURATED_ADD || op.operation() == Operation.SATURATED_SUBTRACT)
                && op.operands().get(1) instanceof Term.Constant;
    }

    /** Where a guard such as {@code n < 1} rules out an overflow, a step is a plain sum. */
    private static boolean isUnitStep(Term term) {
        return term instanceof Term.Op op
                && (op.operation() == Operation.ADD || op.operation() == Operation.SUBTRACT)
                && op.operands().get(1) instanceof Term.Constant stride
                && Math.abs(stride.value()) == 1;
    }
}
