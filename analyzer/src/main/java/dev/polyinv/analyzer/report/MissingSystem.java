package dev.polyinv.analyzer.report;

import dev.polyinv.analyzer.Status;
import dev.polyinv.frontend.Extraction;
import java.util.Optional;

/** Why a property has no system. */
public record MissingSystem(Status status, String reason) {
    /** Empty if it has one. */
    public static Optional<MissingSystem> of(Extraction extraction) {
        if (extraction instanceof Extraction.Unsupported unsupported) {
            return Optional.of(new MissingSystem(Status.UNSUPPORTED, unsupported.reason()));
        }
        return extraction instanceof Extraction.Invalid invalid
                ? Optional.of(new MissingSystem(Status.INVALID, invalid.reason()))
                : Optional.empty();
    }

    public String text() {
        return status + ": " + reason;
    }
}
