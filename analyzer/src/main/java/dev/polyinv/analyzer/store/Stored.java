package dev.polyinv.analyzer.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.analyzer.files.Release;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;

/** A certificate as it was read. It proves nothing until the checker accepts it. */
public final class Stored {
    private final CertificateFile file;

    Stored(CertificateFile file) {
        this.file = file;
    }

    public Certificate certificate() {
        return new Certificate(file.statement().arithmetic(), file.facts(), file.bound());
    }

    public Search search() {
        return file.search();
    }

    /** Whether it was written for this very system and property. Source lines and labels don't count. */
    public boolean isAbout(Pps system, Property property) {
        return file.model().equals(Stored::compareLeaves, RecordJson.tree(new CertificateFile.Model(system, property)));
    }

    /** A formatter may have turned 1.0 into 1, and older files that were written in a Turkish locale have a dotless i. */
    private static int compareLeaves(JsonNode a, JsonNode b) {
        boolean same = a.equals(b)
                || (a.isNumber() && b.isNumber() && a.doubleValue() == b.doubleValue())
                || (a.isTextual() && a.textValue().replace('ı', 'i').equals(b.textValue()));
        return same ? 0 : 1;
    }

    public boolean isOfThisRelease() {
        return file.release().equals(Release.MODELLING);
    }
}
