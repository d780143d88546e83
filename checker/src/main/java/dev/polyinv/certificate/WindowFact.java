package dev.polyinv.certificate;

import java.util.List;

/**
 * Plain facts about a part of each run: the system that starts in what is known of step {@code first}, and stops at
 * step {@code last}.
 *
 * @param last {@link Long#MAX_VALUE} if it never stops. Otherwise it has one more variable, which counts its steps
 */
public record WindowFact(long first, long last, List<Fact> facts) implements TimedFact {
    public WindowFact {
        facts = List.copyOf(facts);
    }
}
