package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.work.Work;
import java.util.function.IntSupplier;

/** The work that may still be done for one claim, over all its plans and passes. */
public final class ExtractionBudget {
    /** Ends the work on a claim whose time is up. */
    public static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1;

        private OutOfTime() {
            super(null, null, false, false);
        }
    }

    /** What a statement costs, in the units of {@link Work}. */
    private static final long STATEMENT = 2_000;

    private long limit;
    private final boolean survey;
    private Work work;
    private long spent;

    public ExtractionBudget(long limit, Work work) {
        this(limit, false, work);
    }

    private ExtractionBudget(long limit, boolean survey, Work work) {
        this.limit = limit;
        this.survey = survey;
        this.work = work;
    }

    /** For a system that is only described, and never proved. It isn't spent on building exceptions. */
    public static ExtractionBudget forSurvey(long limit) {
        return new ExtractionBudget(limit, true, Work.unlimited());
    }

    /** Another number of statements, on the same clock. A survey never gets more than it began with. */
    public ExtractionBudget another(long statements) {
        return new ExtractionBudget(survey ? Math.min(limit, statements) : statements, survey, work);
    }

    /** Starts afresh, for work that follows the extraction. */
    public void renew(long statements, Work later) {
        limit = statements;
        work = later;
        spent = 0;
    }

    public long spent() {
        return spent;
    }

    public boolean isSpent() {
        return spent > limit;
    }

    public boolean isSurvey() {
        return survey;
    }

    /** Charges for one statement, or for other work of about as many. */
    public void spend(Machine machine, long statements) {
        spend(machine::line, statements);
    }

    private void spend(IntSupplier line, long statements) {
        spent += statements;
        work.spend(STATEMENT * statements);
        if (spent > limit) {
            throw Obstacle.TOO_MANY_STATEMENTS.at(line.getAsInt(), limit).refusal();
        }
        requireTime();
    }

    /** Charges for work that belongs to no statement. */
    public void charge(long statements) {
        spend(() -> 0, statements);
    }

    public void requireTime() {
        if (work.isExhausted()) {
            throw new OutOfTime();
        }
    }
}
