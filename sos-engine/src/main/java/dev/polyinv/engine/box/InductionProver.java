package dev.polyinv.engine.box;

import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.check.InductionRule;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Property;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Tries the property as its own invariant where a box can't hold it, together with some {@link RelationGuesses}. Each clause is
 * claimed at every location, and those that a step may break are dropped until the rest support each other, as in Houdini.
 */
public final class InductionProver implements Prover {
    private static final Detail DETAIL = new Detail(3, 64, true);

    /** A clause with room to spare is left to the provers that can find out how much. */
    private static final int CELLS = 200;

    private static final int MAX_CLAIMS = 256;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Set<Claim> guesses = RelationGuesses.of(known, task.seen());
        List<Claim> claims = candidates(task.property(), guesses, known);
        // A full turn with no drop shows that all are inductive.
        for (int index = 0, passed = 0; passed < claims.size(); index = claims.isEmpty() ? 0 : index % claims.size()) {
            if (task.work().isExhausted()) {
                return Attempt.of(known, "");
            } else if (InductionRule.follows(index, claims, known, DETAIL, CELLS)) {
                index++;
                passed++;
            } else {
                claims.remove(index);
                passed = 0;
            }
        }
        try {
            Knowledge more = claims.isEmpty() ? known : known.with(new InductionFact(DETAIL, claims));
            boolean mayNarrowBoxes = claims.stream().anyMatch(guesses::contains) && !task.isSettled(more);
            return mayNarrowBoxes ? BoxProver.fine().attempt(task, more) : Attempt.of(more, "");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }

    private static List<Claim> candidates(Property property, Set<Claim> guesses, Knowledge known) {
        Set<Claim> claims = new LinkedHashSet<>(guesses);
        for (Property.Site site : property.sites()) {
            for (Clause clause : site.condition().clauses()) {
                for (int location = 0; location < known.system().locations().size(); location++) {
                    Region region = known.at(location);
                    boolean fitsABox = clause.alternatives().size() == 1
                            && clause.variables().size() == 1;
                    boolean worthTrying =
                            !guesses.isEmpty() || (!fitsABox && region.box().bounds(clause.variables()));
                    if (worthTrying && !region.isEmpty() && !region.plainlyImplies(clause)) {
                        claims.add(new Claim(location, clause));
                    }
                }
            }
        }
        return new ArrayList<>(claims.size() <= MAX_CLAIMS ? claims : Set.of());
    }
}
