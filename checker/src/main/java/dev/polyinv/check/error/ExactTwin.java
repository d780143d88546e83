package dev.polyinv.check.error;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Condition;
import java.util.List;

/** The run that has the inputs of one on the JVM, and no rounding. */
public final class ExactTwin {
    private ExactTwin() {}

    /** Each twin is a run of this system, in real arithmetic. */
    public static Pps system(Pps system) {
        return new Pps(
                system.variables(),
                system.locations(),
                system.branches().stream().map(ExactTwin::branch).toList());
    }

    /** An assumption on the state, or on a computed value, is about the JVM's. */
    static Branch branch(Branch branch) {
        List<Instruction> body = branch.body().stream()
                .map(each -> each instanceof Assume assume
                        ? new Assume(new Condition(assume.condition().clauses().stream()
                                .filter(clause -> clause.variables().stream()
                                        .allMatch(k -> branch.body().get(k) instanceof Input))
                                .toList()))
                        : each)
                .toList();
        return new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }
}
