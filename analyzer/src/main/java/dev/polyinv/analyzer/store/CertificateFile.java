package dev.polyinv.analyzer.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.certificate.Fact;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The layout of a stored certificate, which docs/certificates.md describes.
 *
 * @param release the release of polyinv that wrote it
 * @param model the {@link Model} that the facts' indices refer to. It is for other checkers, and for noticing changes;
 *     polyinv's own checker takes its model from the bytecode
 */
record CertificateFile(
        String format,
        int version,
        String release,
        Statement statement,
        SearchRecord search,
        OptionalDouble bound,
        JsonNode model,
        List<Fact> facts) {
    static final String FORMAT = "polyinv-certificate";
    static final int VERSION = 2;

    record Model(Pps system, Property property) {}
}
