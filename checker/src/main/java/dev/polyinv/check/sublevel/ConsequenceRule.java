package dev.polyinv.check.sublevel;

import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.List;
import java.util.Map;

/** What holds at every point of the known region holds in every state that is reached. No step is looked at. */
public final class ConsequenceRule {
    private ConsequenceRule() {}

    /** For the fact's location, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(ConsequenceFact fact, Premises known) throws UnmetObligation {
        known.requireLocation(fact.location());
        known.requireStateBox(fact.box());
        Region region = known.at(fact.location());
        if (region.isEmpty()) {
            return Map.of();
        }
        Obligations obligations = new Obligations(known, fact.witnesses());
        for (End end : End.all(fact.box().dimension())) {
            double limit = end.limit(fact.box());
            if (limit < end.limit(region.box())) {
                UnmetObligation.unless(Double.isFinite(limit), "a side holds no finite number");
                require(end.name(), Clause.of(Inequality.atMost(end.outward(), limit)), region, obligations);
            }
        }
        for (int i = 0; i < fact.clauses().size(); i++) {
            require(Obligations.clause(i), fact.clauses().get(i), region, obligations);
        }
        return Map.of(fact.location(), new Region(fact.box(), fact.clauses()));
    }

    /** The first alternative holds wherever the excess of every other is at least zero. Elsewhere another holds. */
    private static void require(String name, Clause clause, Region region, Obligations obligations)
            throws UnmetObligation {
        Box box = region.box();
        UnmetObligation.unless(
                box.bounds(clause.variables()), "a consequence reads a variable that is not known to be bounded");
        List<Polynomial> othersFail =
                clause.alternatives().stream().skip(1).map(Inequality::excess).toList();
        obligations.require(
                name,
                obligations.on(box, othersFail, region.hypotheses()),
                clause.alternatives().stream().findFirst().orElse(Obligations.ABSURD));
    }
}
