package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.heap.Snapshot.Cell;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import java.util.List;
import java.util.Optional;

/**
 * One path from a node, or from the start, to the next node.
 *
 * @param start how the receiver is made, on a path from the start
 * @param call the method whose call from outside starts with this path
 */
public record Edge(
        Optional<Node> from, Node to, Optional<Start> start, Optional<Method> call, Path path, List<Cell> arrival) {
    public String label() {
        return call.map(Method::label).or(() -> start.map(Start::label)).orElse("");
    }

    /** The value that a variable of the target gets. */
    public Term update(Term.State variable) {
        return Scalars.term(arrival.get(to.index(variable)).value()).orElseThrow();
    }

    /** Whether a variable that both ends have may get another value. */
    public boolean changes(Term.State variable) {
        return to.has(variable)
                && from.filter(source ->
                                source.has(variable) && !source.value(variable).equals(update(variable)))
                        .isPresent();
    }

    /** Whether a variable comes to be between calls, such as a result or an element of an array that a call makes. */
    public boolean creates(Term.State variable) {
        return to.place().kind() != Node.Kind.LOOP_HEAD
                && to.has(variable)
                && from.filter(source -> !source.has(variable)).isPresent();
    }

    public boolean isSelfLoop() {
        return from.equals(Optional.of(to));
    }
}
