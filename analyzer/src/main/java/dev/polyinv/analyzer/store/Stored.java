package dev.polyinv.analyzer.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.analyzer.files.Release;
import dev.polyinv.analyzer.migrate.Migration;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;

/** A certificate as it was read. It proves nothing until the checker accepts it. */
public final class Stored {
    private final CertificateFile file;

    Stored(CertificateFile file) {
        this.file = file;
    }

    public Certificate certificate() {
        return new Certificate(file.statement().arithmetic(), file.facts(), file.bound());
    }

    /**
     * Has the checker test the facts on this system. Another release may have given the same code a system of another
     * shape, so its facts are also tried under the likeliest ways to match the two.
     */
    public Proof check(Pps system, Property property, Work work) throws UnmetObligation {
        try {
            return Checker.check(system, property, certificate(), work);
        } catch (UnmetObligation asWritten) {
            if (isOfThisRelease() || isAbout(system, property)) {
                throw asWritten;
            }
            return Migration.prove(system(), certificate(), system, property, work);
        }
    }

    private Pps system() throws UnmetObligation {
        try {
            UnmetObligation.unless(file.model().path("system").isObject(), "it holds no system");
            return RecordJson.bindWithoutSourceDetails(file.model().path("system"), Pps.class);
        } catch (JsonProcessingException e) {
            throw new UnmetObligation("in its system, " + RecordJson.describe(e));
        }
    }

    public SearchRecord search() {
        return file.search();
    }

    /** Whether it was written for this very system and property. Source lines and labels don't count. */
    public boolean isAbout(Pps system, Property property) {
        return file.model().equals(Stored::compareLeaves, RecordJson.tree(new CertificateFile.Model(system, property)));
    }

    /** A formatter may have turned 1.0 into 1. */
    private static int compareLeaves(JsonNode a, JsonNode b) {
        boolean same = a.equals(b) || (a.isNumber() && b.isNumber() && a.doubleValue() == b.doubleValue());
        return same ? 0 : 1;
    }

    public boolean isOfThisRelease() {
        return file.release().equals(Release.VERSION);
    }
}
