package dev.polyinv.check;

import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.time.Window;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Horizon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each state within a window is one that the {@linkplain Window window's system} reaches, so its invariants hold there. */
final class WindowRule {
    private WindowRule() {}

    static List<Span> establish(WindowFact fact, Knowledge known) throws UnmetObligation {
        Knowledge inside = known.window(new Horizon(fact.first(), fact.last())).withAll(fact.facts());
        int dimension = known.system().dimension();
        Map<Integer, Region> regions = new HashMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            Region region = inside.at(location);
            regions.put(
                    location,
                    new Region(
                            Box.of(dimension, region.box()::side),
                            region.clauses().stream()
                                    .filter(clause -> !clause.variables().contains(dimension))
                                    .toList()));
        }
        return List.of(new Span(fact.first(), fact.last(), regions));
    }
}
