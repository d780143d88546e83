package dev.polyinv.frontend.code;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Optional;

/**
 * A natural loop. Statements are named by their position in the method's {@link Code}.
 *
 * @param exits the branching statements that can leave the loop
 * @param counterExits those of them that test a local which the loop only ever steps by a constant
 * @param scope the variables that have a value at the head
 */
public record Loop(
        int head,
        int line,
        ImmutableSet<Integer> body,
        ImmutableSet<Integer> exits,
        ImmutableSet<Integer> counterExits,
        List<LocalVariable> scope) {

    public boolean contains(int statement) {
        return body.contains(statement);
    }

    public Optional<LocalVariable> variable(String name) {
        // A source name wins over an `arg0` or `local3` that happens to be spelled the same.
        return scope.stream()
                .filter(variable -> variable.name().equals(name))
                .findFirst()
                .or(() -> scope.stream()
                        .filter(variable -> variable.names().contains(name))
                        .findFirst());
    }
}
