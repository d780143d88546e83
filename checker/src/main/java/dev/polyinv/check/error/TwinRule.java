package dev.polyinv.check.error;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.List;

/** Bounds a rounding error by the range of each run alone. That holds however far apart the two have drifted. */
public final class TwinRule {
    private TwinRule() {}

    /** Each twin is a run of this system, in real arithmetic. */
    public static Pps system(Pps system) {
        return new Pps(
                system.variables(),
                system.locations(),
                system.branches().stream().map(TwinRule::branch).toList());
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

    /**
     * Shows that up to the last step the objective is finite at the sites in both runs, and that any value of it in one is
     * within the bound of any value in the other.
     */
    public static Bound establish(TwinFact fact, Knowledge known, Property property) throws Rejection {
        Rejection.unless(known.arithmetic() == Arithmetic.JVM, "an error needs facts about the JVM's arithmetic");
        Knowledge exact = Knowledge.none(system(known.system()), property.timing(), Arithmetic.REAL, known.work())
                .withAll(fact.facts());
        Property upToTheLast = property.with(
                property.timing().over(new Horizon(0, property.horizon().within())));
        double bound = Math.max(lead(known, exact, upToTheLast), lead(exact, known, upToTheLast));
        Rejection.unless(bound < Double.POSITIVE_INFINITY, "the value is not shown to be bounded in both runs");
        return new Bound(Math.max(0, bound), List.of());
    }

    /** At least the objective in the first run, less that in the second. */
    private static double lead(Knowledge first, Knowledge second, Property property) {
        Quantity objective = property.objective().orElseThrow();
        return Directed.addUp(
                Checker.upperBound(first, property, objective, Bisection.STANDARD_CELLS),
                Checker.upperBound(second, property, objective.negate(), Bisection.STANDARD_CELLS));
    }
}
