package dev.polyinv.check;

import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Clause;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A run takes one entry branch, once, and there a comparison is true or false. So it is a run of one of two systems. */
final class SplitRule {
    private SplitRule() {}

    static Map<Integer, Region> establish(SplitFact fact, Knowledge known) throws UnmetObligation {
        UnmetObligation.unless(Double.isFinite(fact.at()), "a split is not at a finite number");
        Knowledge below = known.restrictedTo(fact.input(), fact.at(), true).withAll(fact.below());
        Knowledge above = known.restrictedTo(fact.input(), fact.at(), false).withAll(fact.above());
        Map<Integer, Region> either = new HashMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            either.put(location, join(below.at(location), above.at(location), known));
        }
        for (SplitFact.Claim claim : fact.claims()) {
            known.requireTime();
            int location = claim.location();
            known.requireLocation(location);
            known.requireState(claim.clause());
            UnmetObligation.unless(
                    below.at(location).implies(claim.clause(), known.work())
                            && above.at(location).implies(claim.clause(), known.work()),
                    "a claim doesn't follow in both cases of a split");
            either.merge(location, new Region(known.at(location).box(), List.of(claim.clause())), Region::intersect);
        }
        return either;
    }

    /** A region that holds both, with those of their clauses that plainly hold in both. */
    static Region join(Region below, Region above, Knowledge known) throws UnmetObligation {
        if (below.isEmpty() || above.isEmpty()) {
            return below.isEmpty() ? above : below;
        }
        Set<Clause> shared = new LinkedHashSet<>(holdingIn(above, below.clauses(), known));
        shared.addAll(holdingIn(below, above.clauses(), known));
        return new Region(below.box().hull(above.box()), List.copyOf(shared));
    }

    private static List<Clause> holdingIn(Region region, List<Clause> clauses, Knowledge known) throws UnmetObligation {
        List<Clause> holding = new ArrayList<>();
        for (Clause clause : clauses) {
            known.requireTime();
            if (region.plainlyImplies(clause)) {
                holding.add(clause);
            }
        }
        return holding;
    }

    /** An entry branch that lacks the input stays in both systems. */
    static Pps restrict(Pps system, String input, double at, boolean below) {
        List<Branch> branches = system.branches().stream()
                .map(branch -> branch.isEntry() ? restrict(branch, input, at, below) : branch)
                .toList();
        return new Pps(system.variables(), system.locations(), branches);
    }

    private static Branch restrict(Branch entry, String name, double at, boolean below) {
        List<Instruction> body = new ArrayList<>(entry.body());
        for (int position = 0; position < entry.body().size(); position++) {
            if (body.get(position) instanceof Input input && input.name().equals(name)) {
                body.add(new Constant(NumberType.DOUBLE, at));
                body.add(new Guard(Comparison.LESS_OR_EQUAL, position, body.size() - 1, below, 0));
            }
        }
        return new Branch(entry.label(), entry.from(), entry.to(), body, entry.results());
    }
}
