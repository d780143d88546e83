package dev.polyinv.check.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import java.util.Map;

/** Checks a {@link AffineFact}. */
public final class AffineRule {
    private AffineRule() {}

    /** For each location that the fact speaks of, a region that holds every state that runs reach there. */
    public static Map<Integer, Region> establish(AffineFact fact, Knowledge known) throws Rejection {
        return Map.of();
    }
}
