package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.property.Condition;
import java.util.IdentityHashMap;

/** What the concrete runs for one claim share. */
final class Harness {
    final Explorer explorer;
    private final IdentityHashMap<Condition, ExactCondition> compiled = new IdentityHashMap<>();

    Harness(Explorer explorer) {
        this.explorer = explorer;
    }

    /** False only if the premise is known to be false. */
    boolean mayHold(Premise premise) {
        return compiled.computeIfAbsent(premise.condition(), ExactCondition::new)
                .mayHoldAt(premise.terms());
    }
}
