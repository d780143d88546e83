package dev.polyinv.frontend;

import dev.polyinv.frontend.value.Spot;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the frontend makes of one claim. */
public sealed interface Extraction {
    /**
     * A system whose runs include every run of the code.
     *
     * @param templates one for each of the subject's templates, over the system's state
     * @param assumptions all that a proof would rest on: the user's assumptions as written, then the frontend's own
     * @param warnings reasons why a proof may say less than the user thinks
     * @param reportable the variables whose ranges at the system's sites hold at every place of the property
     * @param counted the same claim on a system that keeps the counters, if their counts may matter
     */
    record Extracted(
            Pps system,
            Property property,
            List<Quantity> templates,
            List<String> assumptions,
            List<String> warnings,
            Set<String> reportable,
            Bytecode bytecode,
            Optional<Extracted> counted)
            implements Extraction {
        public Extracted {
            templates = List.copyOf(templates);
            assumptions = List.copyOf(assumptions);
            warnings = List.copyOf(warnings);
            reportable = Set.copyOf(reportable);
        }
    }

    /**
     * A claim of safety. It holds if each part's property does, and nothing else is open.
     *
     * @param open what no part covers
     * @param bytecode for runs that look for any hazard
     */
    record Safety(List<Part> parts, List<Open> open, List<String> assumptions, List<String> warnings, Bytecode bytecode)
            implements Extraction {
        /** A system with, by the name of each site's location, what may fail if its condition does. */
        public record Part(Extracted model, Map<String, List<Spot>> spots) {}

        /** Spots that have no system, with the cause unless they give it themselves. */
        public record Open(List<Spot> spots, Optional<Unsupported> cause) {}
    }

    /**
     * The code is outside what can be modelled.
     *
     * @param construct a short phrase, the same for every case of its kind, by which {@code scan} counts
     * @param reason the construct, its line, and what to do
     * @param line the source line, or 0
     * @param isPastALimit whether the obstacle is only the size of the code
     */
    record Unsupported(String construct, String reason, int line, boolean isPastALimit) implements Extraction {
        public Unsupported(String construct, String reason, int line) {
            this(construct, reason, line, false);
        }
    }

    /** The annotation is wrong. The reason gives the position, and the names in scope. */
    record Invalid(String reason) implements Extraction {}
}
