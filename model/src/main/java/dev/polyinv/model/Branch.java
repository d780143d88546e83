package dev.polyinv.model;

import static com.google.common.base.Preconditions.checkArgument;

import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One path from a location to the next: a straight-line program, and the value that each state variable gets. Its guards
 * and assumptions are the paper's region Xⁱ, and its results are the update Tⁱ.
 *
 * @param label the method or constructor whose call starts with this branch, or empty
 * @param from a location, or {@link #ENTRY} for a branch that gives initial states
 * @param results for each state variable, the position of its new value
 */
public record Branch(String label, int from, int to, List<Instruction> body, List<Integer> results) {
    public static final int ENTRY = -1;

    public Branch {
        body = List.copyOf(body);
        results = List.copyOf(results);
        Set<String> inputs = new HashSet<>();
        for (int position = 0; position < body.size(); position++) {
            Instruction instruction = body.get(position);
            for (int operand : instruction.operands()) {
                NumberType type = typeAt(body.subList(0, position), operand);
                if (instruction instanceof Compute compute) {
                    checkArgument(
                            compute.operation().takes(type, compute.type()),
                            "an operand of %s has another type",
                            compute.operation());
                }
            }
            checkArgument(from != ENTRY || !(instruction instanceof Load), "an entry branch reads the state");
            if (instruction instanceof Input input) {
                checkArgument(inputs.add(input.name()), "a branch has two inputs named %s", input.name());
            }
        }
    }

    public boolean isEntry() {
        return from == ENTRY;
    }

    /** The type of the value at a position. */
    public NumberType typeAt(int position) {
        return typeAt(body, position);
    }

    static NumberType typeAt(List<Instruction> body, int position) {
        if (position >= 0 && position < body.size() && body.get(position) instanceof Value value) {
            return value.type();
        }
        throw new IllegalArgumentException("there is no value at position " + position);
    }

    /** Whether the branch leaves this state variable as it is. */
    public boolean keeps(int variable) {
        return body.get(results.get(variable)) instanceof Load load && load.variable() == variable;
    }

    /** The same branch with more instructions at its end, which leaves every position as it is. */
    public Branch followedBy(List<Instruction> added) {
        return new Branch(
                label, from, to, Stream.concat(body.stream(), added.stream()).toList(), results);
    }

    public List<Input> inputs() {
        return body.stream()
                .filter(Input.class::isInstance)
                .map(Input.class::cast)
                .toList();
    }
}
