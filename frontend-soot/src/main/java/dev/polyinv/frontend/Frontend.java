package dev.polyinv.frontend;

import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.ConstantLoops;
import dev.polyinv.frontend.explore.Invalid;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.frontend.symbolic.Limits;
import dev.polyinv.property.TooLargeException;
import java.util.function.Supplier;

/** Turns claims about the classes of a repository into systems and properties. Several threads may use one frontend. */
public final class Frontend implements AutoCloseable {
    private final Program program;
    private final FieldUses uses;
    private final Supplier<Budget> budgets;

    public Frontend(ClassRepository classes) {
        this(classes, () -> new Budget(Limits.STATEMENTS));
    }

    /** Each claim gets a budget of its own, and is refused once that is spent. */
    public Frontend(ClassRepository classes, Supplier<Budget> budgets) {
        this.budgets = budgets;
        program = new Program(classes);
        uses = new FieldUses(program);
    }

    public Extraction extract(Subject subject, Claim claim) {
        return extract(subject, claim, ConstantLoops.STEPPED);
    }

    /** Another sound model of the same code, which is the one that older certificates may be about. */
    public Extraction extractAsFirstReleased(Subject subject, Claim claim) {
        return extract(subject, claim, ConstantLoops.EVALUATED);
    }

    private synchronized Extraction extract(Subject subject, Claim claim, ConstantLoops constantLoops) {
        try {
            return new Extractor(program, uses, subject, claim, budgets.get()).extract(constantLoops);
        } catch (Refusal e) {
            return new Extraction.Unsupported(e.construct(), String.valueOf(e.getMessage()), e.line());
        } catch (Invalid e) {
            return new Extraction.Invalid(String.valueOf(e.getMessage()));
        } catch (TooLargeException e) {
            return new Extraction.Invalid("the assumptions are too large: " + e.getMessage() + ".");
        }
    }

    @Override
    public synchronized void close() {
        program.release();
    }
}
