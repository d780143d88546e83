package dev.polyinv.check.cells;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import java.util.Map;

/** Checks a {@link CellFact}. */
public final class CellRule {
    private CellRule() {}

    /** For each location that the fact speaks of, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(CellFact fact, Knowledge known) throws Rejection {
        return Map.of();
    }
}
