package dev.polyinv.check.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import java.util.Map;

/** Checks a {@link SublevelFact}. */
public final class SublevelRule {
    private SublevelRule() {}

    /** For each location that the fact speaks of, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(SublevelFact fact, Knowledge known) throws Rejection {
        return Map.of();
    }
}
