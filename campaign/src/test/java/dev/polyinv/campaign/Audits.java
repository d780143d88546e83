package dev.polyinv.campaign;

import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.campaign.client.Classes;
import dev.polyinv.campaign.client.Client;
import dev.polyinv.campaign.client.Promise;
import dev.polyinv.campaign.client.Target;
import java.util.Optional;

/** Sets the most general client on one result, and counts what came of it. */
final class Audits {
    /** @param exercised whether it is proved, and runs compared values with the proof */
    record Finding(boolean exercised, Optional<String> fault) {}

    private Audits() {}

    static Finding audit(PropertyResult property, Classes classes, Target target, long seed, Counts counts) {
        if (property.outcome() instanceof Outcome.Crashed crash) {
            return new Finding(false, Optional.of("crash: " + crash.cause()));
        }
        if (!(property.outcome() instanceof Outcome.Proved proof)) {
            return new Finding(false, Optional.empty());
        }
        Promise promise = Promise.of(property, proof);
        promise.sentencesNotUnderstood()
                .forEach(sentence -> counts.add("client: can't read the assumption " + sentence));
        Client.Audit audit = Client.audit(classes, target, promise, seed, Size.RUNS);
        counts.add("client: calls", audit.calls());
        counts.add("client: values compared with a proof", audit.comparisons());
        return new Finding(
                audit.exercised(),
                audit.breach()
                        .map(breach -> "wrong proof of %s: %s%n  assuming%n    %s"
                                .formatted(property.title(), breach, String.join("\n    ", property.assumptions()))));
    }
}
