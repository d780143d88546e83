package dev.polyinv.check.error;

import com.google.common.primitives.Doubles;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import java.util.List;

/** The distances that a fact claims. */
final class Distances {
    private final List<double[]> byLocation;
    private final double[] none;

    Distances(ErrorFact fact, Pps system) throws UnmetObligation {
        byLocation = fact.distances().stream().map(Doubles::toArray).toList();
        none = new double[system.dimension()];
        UnmetObligation.unless(
                byLocation.size() == system.locations().size()
                        && byLocation.stream().allMatch(row -> row.length == none.length),
                "the distances are not one for each location and state variable");
        UnmetObligation.unless(
                fact.distances().stream().flatMap(List::stream).allMatch(each -> each >= 0 && Double.isFinite(each)),
                "a distance is negative, or isn't finite");
    }

    /** An entry branch reads no state. */
    double[] at(int location) {
        return location == Branch.ENTRY ? none : byLocation.get(location);
    }
}
