package dev.polyinv.check.polytope;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the relation between variables that are set together, such as a filter's coefficients. A <em>setter</em> of a group
 * is a branch that doesn't keep all of it. The group always has the values that the last setter gave it. So a step that reads
 * it is also a step of that setter's body, from some state at its source, followed by the reader's.
 */
public final class SetterInlining {
    private static final int MAX_BRANCHES = 1024;

    private final List<Instruction> body = new ArrayList<>();

    private SetterInlining() {}

    /** Branches that between them take each step of the system, and compute with no variable of a group. */
    public static List<Branch> branches(Premises known, List<List<Integer>> groups) throws UnmetObligation {
        // An input is a value of its type, which over the reals a variable need not be.
        UnmetObligation.unless(
                groups.isEmpty() || known.arithmetic() == Arithmetic.JVM, "settings need the JVM's arithmetic");
        List<Branch> branches = known.system().branches();
        for (List<Integer> group : groups) {
            List<Branch> inlined = new ArrayList<>();
            for (Branch reader : branches) {
                if (reads(reader, group)) {
                    for (Branch setter : setters(known, group, reader.from())) {
                        inlined.add(new SetterInlining()
                                .join(setter, known.at(setter.from()).box(), group, reader));
                    }
                } else {
                    inlined.add(reader);
                }
                UnmetObligation.unless(inlined.size() <= MAX_BRANCHES, "the settings have too many setters");
            }
            branches = inlined;
        }
        return branches;
    }

    private static boolean reads(Branch branch, List<Integer> group) {
        return branch.body().stream()
                .flatMap(instruction -> instruction.operands().stream())
                .anyMatch(position ->
                        branch.body().get(position) instanceof Load load && group.contains(load.variable()));
    }

    /** Each setter from which a run may come to the location by branches that keep the group. */
    private static List<Branch> setters(Premises known, List<Integer> group, int location) {
        List<Branch> setters = new ArrayList<>();
        List<Integer> locations = new ArrayList<>(List.of(location));
        for (int i = 0; i < locations.size(); i++) {
            for (Branch branch : known.system().branches()) {
                if (branch.to() != locations.get(i) || known.at(branch.from()).isEmpty()) {
                    continue;
                }
                if (!group.stream().allMatch(branch::keeps)) {
                    setters.add(branch);
                } else if (!locations.contains(branch.from())) {
                    locations.add(branch.from());
                }
            }
        }
        return setters;
    }

    /** The setter's variables become inputs in its box of states. All its inputs get names that the reader doesn't have. */
    private Branch join(Branch setter, Box states, List<Integer> group, Branch reader) {
        String prefix = "'"
                        .repeat(1
                                + reader.inputs().stream()
                                        .mapToInt(input -> input.name().length())
                                        .max()
                                        .orElse(0))
                + setter.label();
        List<Integer> set = new ArrayList<>();
        for (Instruction instruction : setter.body()) {
            String name = prefix + " " + set.size();
            if (instruction instanceof Load load) {
                set.add(addInput(name, load.type(), states.side(load.variable())));
            } else if (instruction instanceof Input input) {
                set.add(addInput(name, input.type(), Interval.ENTIRE));
            } else {
                set.add(add(moved(instruction, set)));
            }
        }
        List<Integer> read = new ArrayList<>();
        for (Instruction instruction : reader.body()) {
            read.add(
                    instruction instanceof Load load && group.contains(load.variable())
                            ? set.get(setter.results().get(load.variable()))
                            : add(moved(instruction, read)));
        }
        return new Branch(
                reader.label(),
                reader.from(),
                reader.to(),
                body,
                reader.results().stream().map(read::get).toList());
    }

    private int addInput(String name, NumberType type, Interval range) {
        int position = add(new Input(name, type, false, 0));
        if (range.isBounded()) {
            body.add(new Assume(Condition.between(range.lo(), Polynomial.variable(position), range.hi())));
        }
        return position;
    }

    private int add(Instruction instruction) {
        body.add(instruction);
        return body.size() - 1;
    }

    /** The instruction with its operands at their new positions. */
    private static Instruction moved(Instruction instruction, List<Integer> positions) {
        if (instruction instanceof Compute compute) {
            return new Compute(
                    compute.operation(),
                    compute.type(),
                    compute.operands().stream().map(positions::get).toList(),
                    compute.line());
        } else if (instruction instanceof Guard guard) {
            return new Guard(
                    guard.comparison(),
                    positions.get(guard.left()),
                    positions.get(guard.right()),
                    guard.outcome(),
                    guard.line());
        } else if (instruction instanceof Assume assume) {
            return new Assume(assume.condition().substitute(k -> Polynomial.variable(positions.get(k))));
        }
        return instruction;
    }
}
