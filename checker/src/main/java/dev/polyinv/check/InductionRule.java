package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Induction on the length of a run, for clauses that no box can hold: disjunctions, and orders between variables. A branch
 * is given its source's clauses and the denial of a clause of its target as assumptions, and must then have no step.
 */
public final class InductionRule {
    private InductionRule() {}

    static Map<Integer, Region> establish(InductionFact fact, Knowledge known) throws Rejection {
        Map<Integer, Region> claimed = new HashMap<>();
        for (Claim claim : fact.claims()) {
            known.requireLocation(claim.location());
            known.requireState(claim.clause());
            // An assumption is false of NaN, and so is its denial.
            Rejection.unless(
                    known.at(claim.location()).box().bounds(claim.clause().variables()),
                    "a clause speaks of a variable that is not known to be finite");
            Region region = new Region(known.at(claim.location()).box(), List.of(claim.clause()));
            claimed.merge(claim.location(), region, Region::intersect);
        }
        for (Claim claim : fact.claims()) {
            known.requireTime();
            Rejection.unless(
                    follows(claim, fact.claims(), known, fact.detail(), Bisection.STANDARD_CELLS),
                    "a step may break a clause");
        }
        return claimed;
    }

    /** True only if the goal holds after each step from a state where the premises hold. All must read finite variables. */
    public static boolean follows(Claim goal, List<Claim> premises, Knowledge known, Detail detail, int maxCells) {
        return known.at(goal.location()).isEmpty()
                || known.system().branches().stream()
                        .filter(branch -> branch.to() == goal.location())
                        .allMatch(branch -> establishes(branch, goal.clause(), premises, known, detail, maxCells));
    }

    private static boolean establishes(
            Branch branch, Clause goal, List<Claim> premises, Knowledge known, Detail detail, int maxCells) {
        Region source = known.at(branch.from());
        List<Clause> before = new ArrayList<>(source.orders());
        premises.stream()
                .filter(claim -> claim.location() == branch.from())
                .forEach(claim -> before.add(claim.clause()));
        if (before.contains(goal) && goal.variables().stream().allMatch(branch::keeps)) {
            return true;
        }
        List<Clause> denial = new ArrayList<>();
        for (Inequality alternative : goal.alternatives()) {
            Inequality after = alternative.substitute(
                    k -> Polynomial.variable(branch.results().get(k)));
            if (after.excess().isConstant() && after.holdsAt(new double[0])) {
                return true;
            }
            denial.add(Clause.of(after.negate()));
        }
        Branch breaking = with(assuming(branch, before, known), List.of(new Assume(new Condition(denial))));
        return known.transitions(breaking, source.box(), detail).stream()
                .allMatch(step -> new Images(step, source.hypotheses(), maxCells, known::isOutOfTime).isEmpty());
    }

    /** The branch, taken only from the states that satisfy some clauses. */
    static Branch assuming(Branch branch, List<Clause> clauses, Knowledge known) {
        if (clauses.isEmpty()) {
            return branch;
        }
        Condition condition = new Condition(clauses);
        List<Instruction> added = new ArrayList<>();
        Map<Integer, Polynomial> loads = new HashMap<>();
        for (int k : condition.variables()) {
            Load load = new Load(k, known.system().variables().get(k).type());
            int position = branch.body().indexOf(load);
            if (position < 0) {
                position = branch.body().size() + added.size();
                added.add(load);
            }
            loads.put(k, Polynomial.variable(position));
        }
        added.add(new Assume(condition.substitute(k -> loads.getOrDefault(k, Polynomial.ZERO))));
        return with(branch, added);
    }

    private static Branch with(Branch branch, List<Instruction> added) {
        List<Instruction> body = new ArrayList<>(branch.body());
        body.addAll(added);
        return new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }
}
