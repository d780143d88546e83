package dev.polyinv.analyzer;

import static com.google.common.base.Preconditions.checkState;

import dev.polyinv.analyzer.replay.Steps;
import dev.polyinv.analyzer.store.CertificateStore;
import dev.polyinv.analyzer.store.SearchRecord;
import dev.polyinv.analyzer.store.Statement;
import dev.polyinv.analyzer.store.Stored;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Verdict;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Decides a property by a stored certificate, or else by a search whose certificate it stores.
 *
 * @param searches false for {@code verify}, which has only the stored certificates
 */
record Decider(Settings settings, Duration timeout, Optional<CertificateStore> store, boolean searches) {
    private static final String REMEDY = " `polyinv check --certificates` writes a new one.";

    /** @param isFalse whether a quick search of the bytecode breaks the property */
    Decision decide(Job job, Extracted model, Work work, Progress progress, BooleanSupplier isFalse) {
        return searches ? check(job, model, work, progress, isFalse) : verify(job, model, store.orElseThrow(), work);
    }

    private Decision check(Job job, Extracted model, Work work, Progress progress, BooleanSupplier isFalse) {
        Settings wanted = settingsFor(job.claim());
        SearchRecord search = SearchRecord.of(wanted, job.subject().templates());
        List<String> warnings = new ArrayList<>();
        Optional<Decision> reused = store.flatMap(folder -> reuse(job, model, search, folder, work, warnings));
        if (reused.isPresent()) {
            return reused.get();
        }
        CounterRefinement.Answer answer = new CounterRefinement(wanted, work, progress, isFalse).decide(model);
        Verdict verdict = confirmed(answer.model().system(), answer.model().property(), answer.verdict());
        if (store.isPresent() && verdict instanceof Verdict.Proved proved) {
            try {

                store.get()
                        .write(
                                statement(job),
                                work.wasCutShort() ? search.cutShortBy(timeout) : search,
                                proved.proof());
            } catch (IOException e) {
                warnings.add(String.valueOf(e.getMessage()));
            }
        }
        return new Decision.Answered(answer.model(), verdict, false, false, warnings);
    }

    /** The engine isn't trusted: its proof must be of what was asked, and its counterexample must replay. */
    Verdict confirmed(Pps system, Property property, Verdict verdict) {
        if (verdict instanceof Verdict.Proved proved) {
            checkState(
                    proved.proof().isOf(system, property, settings.arithmetic()),
                    "the proof is for another system, property or arithmetic, so it is withheld");
        } else if (verdict instanceof Verdict.Violated violated) {
            checkState(
                    new Steps(system, violated.counterexample()).breaks(property),
                    "the counterexample doesn't replay, so it is withheld");
        }
        return verdict;
    }

    /** A certificate of other code or of another search might still check, but with a needlessly loose bound. */
    private Optional<Decision> reuse(
            Job job, Extracted model, SearchRecord search, CertificateStore folder, Work work, List<String> warnings) {
        Statement statement = statement(job);
        try {
            Optional<Stored> stored = folder.read(statement)
                    .filter(found -> subject(found, model).isPresent())
                    .filter(found -> found.search().standsFor(search, timeout));
            return stored.isEmpty() ? Optional.empty() : Optional.of(recheck(model, stored.get(), work));
        } catch (IOException e) {
            warnings.add(e.getMessage() + " It is computed again.");
        } catch (UnmetObligation e) {
            warnings.add(rejected(folder, statement, e) + " It is computed again.");
        }
        return Optional.empty();
    }

    private Decision verify(Job job, Extracted model, CertificateStore folder, Work work) {
        Statement statement = statement(job);
        try {
            Optional<Stored> stored = folder.read(statement);
            if (stored.isEmpty()) {
                return new Decision.Uncertified("there is no certificate for this property under these assumptions and"
                        + " this arithmetic: " + folder.file(statement) + " doesn't exist." + REMEDY);
            }
            // Another release may model the same code in another way, and then the checker alone can tell.
            if (stored.get().isOfThisRelease() && subject(stored.get(), model).isEmpty()) {
                return new Decision.Uncertified("the certificate " + folder.file(statement)
                        + " is rejected: the code has changed since it was written." + REMEDY);
            }
            return recheck(model, stored.get(), work);
        } catch (IOException e) {
            return new Decision.Uncertified(e.getMessage() + REMEDY);
        } catch (UnmetObligation e) {
            return new Decision.Uncertified(
                    rejected(folder, statement, e) + (work.isExhausted() ? " Raise --timeout." : REMEDY));
        }
    }

    /** The one of a claim's systems that a certificate was written for. */
    private static Optional<Extracted> subject(Stored stored, Extracted model) {
        return Stream.concat(Stream.of(model), model.counted().stream())
                .filter(each -> stored.isAbout(each.system(), each.property()))
                .findFirst();
    }

    /** A certificate of another release may be for either system. */
    private Decision recheck(Extracted model, Stored stored, Work work) throws UnmetObligation {
        Optional<Extracted> subject = subject(stored, model);
        try {
            return recheckOn(subject.orElse(model), stored, work);
        } catch (UnmetObligation rejection) {
            return recheckOn(
                    model.counted().filter(each -> subject.isEmpty()).orElseThrow(() -> rejection), stored, work);
        }
    }

    private Decision recheckOn(Extracted model, Stored stored, Work work) throws UnmetObligation {
        Proof proof = stored.check(model.system(), model.property(), work);
        Verdict verdict =
                confirmed(model.system(), model.property(), Engine.describe(proof, model.templates(), searches, work));
        return new Decision.Answered(
                model, verdict, true, stored.search().cutShortAfter().isPresent(), List.of());
    }

    private static String rejected(CertificateStore folder, Statement statement, UnmetObligation why) {
        return "the certificate " + folder.file(statement) + " is rejected: " + why.getMessage() + ".";
    }

    private Statement statement(Job job) {
        return new Statement(
                job.subject().name(),
                job.claim().kind(),
                job.claim().text() + job.claim().horizon().phrase(),
                job.subject().assumptions(),
                job.subject().constants(),
                settings.arithmetic());
    }

    /** The degree of an annotation counts unless the run fixes one. */
    private Settings settingsFor(Claim claim) {
        return settings.degree() > 0 || claim.degree() == 0
                ? settings
                : new Settings(settings.arithmetic(), settings.prover(), settings.program(), claim.degree(), 0);
    }
}
