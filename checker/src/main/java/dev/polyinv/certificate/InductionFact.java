package dev.polyinv.certificate;

import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.transition.Detail;
import java.util.List;

/** Each clause holds at its location, because every entry establishes it, and every step from where they hold does. */
public record InductionFact(Detail detail, List<Claim> claims) implements Fact {
    public InductionFact {
        claims = List.copyOf(claims);
    }
}
