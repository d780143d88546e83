package dev.polyinv.frontend;

import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.Invalid;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.frontend.symbolic.Limits;
import dev.polyinv.property.TooLargeException;

/** Turns claims about the classes of a repository into systems and properties. Several threads may use one frontend. */
public final class Frontend implements AutoCloseable {
    private final Program program;
    private final FieldUses uses;
    private final long maxStatements;

    public Frontend(ClassRepository classes) {
        this(classes, Limits.STATEMENTS);
    }

    /** A claim is refused once the interpreter has run this many statements for it. */
    public Frontend(ClassRepository classes, long maxStatements) {
        this.maxStatements = maxStatements;
        program = new Program(classes);
        uses = new FieldUses(program);
    }

    public synchronized Extraction extract(Subject subject, Claim claim) {
        try {
            return new Extractor(program, uses, subject, claim, new Budget(maxStatements)).extract();
        } catch (Refusal e) {
            return new Extraction.Unsupported(e.construct(), String.valueOf(e.getMessage()), e.line());
        } catch (Invalid e) {
            return new Extraction.Invalid(String.valueOf(e.getMessage()));
        } catch (TooLargeException e) {
            return new Extraction.Invalid("The assumptions are too large: " + e.getMessage() + ".");
        }
    }

    @Override
    public synchronized void close() {
        program.release();
    }
}
