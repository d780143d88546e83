package dev.polyinv.check;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.error.Bound;
import dev.polyinv.check.error.ExactTwin;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.List;

/** Bounds a rounding error by the range of each run alone. That holds however far apart the two have drifted. */
final class TwinRule {
    private TwinRule() {}

    /**
     * Shows that up to the last step the objective is finite at the sites in both runs, and that any value of it in one is
     * within the bound of any value in the other.
     */
    static Bound establish(TwinFact fact, Knowledge known, Property property) throws UnmetObligation {
        UnmetObligation.unless(known.arithmetic() == Arithmetic.JVM, "an error needs facts about the JVM's arithmetic");
        Knowledge exact = Knowledge.none(
                        ExactTwin.system(known.system()), property.timing(), Arithmetic.REAL, known.work())
                .withAll(fact.facts());
        Property upToTheLast = property.with(
                property.timing().over(new Horizon(0, property.horizon().within())));
        double bound = Math.max(lead(known, exact, upToTheLast), lead(exact, known, upToTheLast));
        UnmetObligation.unless(bound < Double.POSITIVE_INFINITY, "the value is not shown to be bounded in both runs");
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
