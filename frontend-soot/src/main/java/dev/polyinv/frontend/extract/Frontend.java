package dev.polyinv.frontend.extract;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.concrete.Linker;
import dev.polyinv.frontend.confirm.RunSearch;
import dev.polyinv.frontend.conjecture.ClaimGuesser;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.harm.ClassAudit;
import dev.polyinv.frontend.harm.HarmSearch;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.property.TooLargeException;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Turns claims about the classes of a repository into systems and properties. Several threads may use one frontend. */
public final class Frontend implements AutoCloseable {
    private final Summaries summaries;
    private final Linker linker;

    public Frontend(ClassRepository classes) {
        summaries = Summaries.of(new Program(classes));
        linker = new Linker(summaries.program());
    }

    public Extraction extract(Subject subject, Claim claim) {
        return extract(subject, claim, Work.unlimited());
    }

    /** Threads take turns here, and the clock is first read when this one's turn has come. */
    public Extraction extract(Subject subject, Claim claim, Work work) {
        return extractWithin(subject, claim, new ExtractionBudget(Limits.STATEMENTS, work));
    }

    /** For a system that is only described, and never proved. */
    public Extraction survey(Subject subject, Claim claim, long statements) {
        return extractWithin(subject, claim, ExtractionBudget.forSurvey(statements));
    }

    /** Looks for a run that breaks the claim by running the bytecode, which needs no system. */
    public Sighting search(Subject subject, Claim claim, long statements, Work work) {
        return RunSearch.search(summaries, subject, claim, statements, work);
    }

    /** Looks for lasting harm in a class, with {@link HarmSearch#USUAL_WORK} or another amount of work. */
    public ClassAudit audit(String className, long work, BooleanSupplier outOfTime) {
        synchronized (summaries) {
            return HarmSearch.search(linker, className, work, outOfTime);
        }
    }

    /** A class with the assumptions and the claims that its code suggests. */
    public Subject conjecture(Subject type, List<ClassAudit.ArgumentRange> ranges, boolean onlyIfCheap) {
        synchronized (summaries) {
            return ClaimGuesser.of(summaries, type, ranges, onlyIfCheap);
        }
    }

    private Extraction extractWithin(Subject subject, Claim claim, ExtractionBudget budget) {
        try {
            return summaries.inTurn(
                    budget::requireTime, () -> new Extractor(summaries, subject, claim, budget).extract());
        } catch (Refusal e) {
            return unsupported(e.reason());
        } catch (ExtractionBudget.OutOfTime e) {
            return unsupported(Obstacle.OUT_OF_TIME.at(0));
        } catch (Invalid e) {
            return new Extraction.Invalid(String.valueOf(e.getMessage()));
        } catch (TooLargeException e) {
            return new Extraction.Invalid("the assumptions are too large: " + e.getMessage() + ".");
        }
    }

    static Extraction.Unsupported unsupported(Reason reason) {
        return new Extraction.Unsupported(
                reason.obstacle().construct(),
                reason.text(),
                reason.line(),
                reason.obstacle().isLimit());
    }

    @Override
    public void close() {
        synchronized (summaries) {
            summaries.program().release();
        }
    }
}
