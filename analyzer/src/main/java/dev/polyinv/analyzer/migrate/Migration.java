package dev.polyinv.analyzer.migrate;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;

/** Tries a certificate on a system of another shape. */
public final class Migration {
    /** Each try is a check of its own, though a wrong one mostly fails at the first fact. */
    private static final int MAX_TRIES = 16;

    private Migration() {}

    /** A proof for the current system, or else the rejection under the likeliest matching. */
    public static Proof prove(Pps old, Certificate certificate, Pps current, Property property, Work work)
            throws UnmetObligation {
        Knowledge nothing = Knowledge.none(current, property.timing(), certificate.arithmetic(), work);
        List<UnmetObligation> rejections = new ArrayList<>();
        for (Matching matching : Matchings.likeliest(old, current, MAX_TRIES)) {
            nothing.requireTime();
            try {
                return prove(matching, certificate, nothing, property);
            } catch (UnmetObligation rejection) {
                rejections.add(rejection);
            } catch (IllegalArgumentException | IndexOutOfBoundsException | NoSuchElementException e) {
                rejections.add(new UnmetObligation("its facts don't fit its own system"));
            }
        }
        nothing.requireTime();
        throw rejections.isEmpty() ? new UnmetObligation("its system has no location") : rejections.get(0);
    }

    private static Proof prove(Matching matching, Certificate certificate, Knowledge nothing, Property property)
            throws UnmetObligation {
        // The facts say nothing of a new variable, such as a constant or a copy, and plain intervals may.
        boolean padded = matching.variables().contains(Matching.NONE);
        Translation translation = new Translation(
                matching,
                Knowledge.none(matching.labelled(), nothing.arithmetic(), nothing.work()),
                padded ? BoxProver.plain(nothing, property) : nothing);
        translation.translate(certificate.facts());
        Knowledge known = translation.current();
        return Checker.conclude(padded ? BoxProver.plain(known, property) : known, property, certificate.bound());
    }
}
