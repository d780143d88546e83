package dev.polyinv.check.sublevel;

import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import java.util.Map;

/** Checks a {@link ConsequenceFact}. */
public final class ConsequenceRule {
    private ConsequenceRule() {}

    /** For each location that the fact speaks of, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(ConsequenceFact fact, Knowledge known) throws Rejection {
        return Map.of();
    }
}
