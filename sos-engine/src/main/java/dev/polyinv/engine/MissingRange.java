package dev.polyinv.engine;

import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds an input with no range that makes the state infinite or NaN, whatever the rest of the state is. */
final class MissingRange {
    /** Beyond this a range is the type's own, as after a test for a finite value. */
    private static final double NO_REAL_LIMIT = Float.MAX_VALUE;

    private record Trail(int position, boolean clamped) {}

    private MissingRange() {}

    /** Branches are read from the states that simulation reached, where there are any. */
    static Optional<Verdict.Unsupported> find(Knowledge known, Map<Integer, Box> reached) {
        Box unit = Box.of(known.system().dimension(), k -> Interval.symmetric(1));
        for (Branch branch : known.system().branches()) {
            Optional<Verdict.Unsupported> found = known.sources(branch, reached.getOrDefault(branch.from(), unit))
                    .flatMap(states -> BranchBounds.of(branch, states, known.arithmetic()))
                    .flatMap(bounds -> find(branch, bounds));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Walks back from the results through values with no limit. */
    private static Optional<Verdict.Unsupported> find(Branch branch, BranchBounds bounds) {
        Deque<Trail> open = new ArrayDeque<>();
        branch.results().forEach(position -> open.add(new Trail(position, false)));
        Set<Integer> visited = new HashSet<>();
        while (!open.isEmpty()) {
            Trail trail = open.remove();
            Enclosure values = bounds.at(trail.position);
            if (!visited.add(trail.position) || values.asSide().magnitude() < NO_REAL_LIMIT) {
                continue;
            }
            Instruction instruction = branch.body().get(trail.position);
            if (instruction instanceof Input input) {
                return Optional.of(new Verdict.Unsupported(explain(input, values, trail.clamped), input.line()));
            }
            boolean clamped = trail.clamped
                    || (instruction instanceof Compute compute
                            && (compute.operation() == Operation.MIN || compute.operation() == Operation.MAX));
            instruction.operands().forEach(operand -> open.add(new Trail(operand, clamped)));
        }
        return Optional.empty();
    }

    private static String explain(Input input, Enclosure values, boolean clamped) {
        String name = input.name();
        String cause = values.mayBeNaN()
                ? "has no range, so it may be NaN or infinite."
                : "has no range on at least one side, so it may be large enough to overflow.";
        String clampNote = values.mayBeNaN() && clamped
                ? " NaN passes through Math.min and Math.max; a test of Double.isNaN would stop it."
                : "";
        boolean call = name.contains("(");
        String example =
                call ? "@Assume(\"-1 <= result <= 1\") on that method" : "@Assume(\"-1 <= " + name + " <= 1\")";
        return "`" + name + "` " + cause + clampNote + " Add a range, for example " + example + ".";
    }
}
