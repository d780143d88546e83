package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Induction on the length of a run, for clauses that no box can hold: disjunctions, and orders between variables. A branch
 * is given its source's clauses and the denial of a clause of its target as assumptions, and must then have no step.
 */
public final class InductionRule {
    private InductionRule() {}

    static Map<Integer, Region> establish(InductionFact fact, Knowledge known) throws UnmetObligation {
        Map<Integer, List<Clause>> clauses = new HashMap<>();
        for (Claim claim : fact.claims()) {
            known.requireLocation(claim.location());
            known.requireState(claim.clause());
            clauses.computeIfAbsent(claim.location(), unused -> new ArrayList<>())
                    .add(claim.clause());
        }
        for (int index = 0; index < fact.claims().size(); index++) {
            known.requireTime();
            if (!follows(index, fact.claims(), known, fact.detail(), Bisection.STANDARD_CELLS)) {
                throw new UnmetObligation(
                        "a step may break " + fact.claims().get(index).clause().format(known.system()::name));
            }
        }
        Map<Integer, Region> regions = new HashMap<>();
        clauses.forEach((location, holding) -> regions.put(location, region(location, holding, known)));
        return regions;
    }

    /** Holds the known states that satisfy the clauses: a box around them, with the clauses whose variables it bounds. */
    private static Region region(int location, List<Clause> clauses, Knowledge known) {
        List<Integer> all =
                IntStream.range(0, known.system().dimension()).boxed().toList();
        Branch staying = new Branch(
                "",
                location,
                location,
                all.stream().<Instruction>map(k -> load(k, known)).toList(),
                all);
        return BranchBounds.of(
                        assuming(staying, clauses, known), known.at(location).box(), known.arithmetic())
                .map(BranchBounds::image)
                .map(box -> new Region(
                        box,
                        clauses.stream()
                                .filter(clause -> box.bounds(clause.variables()))
                                .toList()))
                .orElseGet(() -> Region.nowhere(all.size()));
    }

    /** True only if one claim holds after each step, given that all held before it and that the earlier ones hold after it. */
    public static boolean follows(int index, List<Claim> claims, Knowledge known, Detail detail, int maxCells) {
        Claim goal = claims.get(index);
        List<Clause> earlier = at(goal.location(), claims.subList(0, index));
        for (Branch branch : known.system().branches()) {
            if (branch.to() != goal.location() || known.at(branch.to()).isEmpty()) {
                continue;
            }
            List<Clause> before = new ArrayList<>(known.at(branch.from()).relations());
            before.addAll(at(branch.from(), claims));
            if (!(before.contains(goal.clause())
                    && goal.clause().variables().stream().allMatch(branch::keeps))) {
                Branch given = endingIn(assuming(branch, before, known), earlier);
                if (!establishes(given, goal.clause(), known, detail, maxCells)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static List<Clause> at(int location, List<Claim> claims) {
        return claims.stream()
                .filter(claim -> claim.location() == location)
                .map(Claim::clause)
                .toList();
    }

    /** Denies one alternative after another. A denial is false of NaN too, so its variables must first be shown finite. */
    private static boolean establishes(Branch branch, Clause goal, Knowledge known, Detail detail, int maxCells) {
        Region source = known.at(branch.from());
        Branch breaking = branch;
        for (Inequality alternative : goal.alternatives()) {
            Set<Integer> read = alternative.excess().variables();
            if (!known.at(branch.to()).box().bounds(read)
                    && !known.transitions(breaking, source.box(), detail).stream()
                            .allMatch(step -> step.image().bounds(read))) {
                return false;
            }
            breaking = endingIn(breaking, List.of(Clause.of(alternative.negate())));
        }
        return known.transitions(breaking, source.box(), detail).stream()
                .allMatch(step -> new Images(step, source.hypotheses(), maxCells, known.work()).isEmpty());
    }

    /** The branch, taken only where it leads to a state that satisfies some clauses. */
    private static Branch endingIn(Branch branch, List<Clause> clauses) {
        Condition after = new Condition(clauses)
                .substitute(k -> Polynomial.variable(branch.results().get(k)));
        return clauses.isEmpty() ? branch : branch.followedBy(List.of(new Assume(after)));
    }

    private static Load load(int variable, Knowledge known) {
        return new Load(variable, known.system().variables().get(variable).type());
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
            Load load = load(k, known);
            int position = branch.body().indexOf(load);
            if (position < 0) {
                position = branch.body().size() + added.size();
                added.add(load);
            }
            loads.put(k, Polynomial.variable(position));
        }
        added.add(new Assume(condition.substitute(k -> loads.getOrDefault(k, Polynomial.ZERO))));
        return branch.followedBy(added);
    }
}
