package dev.polyinv.check;

import dev.polyinv.certificate.SplitFact;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A run takes one entry branch, once, and there a comparison is true or false. So it is a run of one of two systems. */
final class SplitRule {
    private SplitRule() {}

    static Map<Integer, Region> establish(SplitFact fact, Knowledge known) throws Rejection {
        Rejection.unless(Double.isFinite(fact.at()), "a split is not at a finite number");
        Knowledge below = known.restrictedTo(fact.input(), fact.at(), true).withAll(fact.below());
        Knowledge above = known.restrictedTo(fact.input(), fact.at(), false).withAll(fact.above());
        Map<Integer, Region> either = new HashMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            either.put(location, below.at(location).join(above.at(location)));
        }
        for (SplitFact.Claim claim : fact.claims()) {
            int location = claim.location();
            known.requireLocation(location);
            known.requireState(claim.clause());
            Rejection.unless(
                    below.at(location).implies(claim.clause())
                            && above.at(location).implies(claim.clause()),
                    "a claim doesn't follow in both cases of a split");
            either.merge(location, new Region(known.at(location).box(), List.of(claim.clause())), Region::intersect);
        }
        return either;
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
