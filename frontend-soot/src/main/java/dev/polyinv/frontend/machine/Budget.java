package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.reason.Obstacle;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** The work that may still be done for one claim, over all its plans and passes. */
public final class Budget {
    /** Ends the work on a claim whose time is up. */
    public static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1;

        private OutOfTime() {
            super(null, null, false, false);
        }
    }

    /** Reading the clock costs about as much as a statement, so it is read once in this many. */
    private static final int CLOCK_PERIOD = 256;

    private long limit;
    private final boolean survey;
    private BooleanSupplier outOfTime;
    private long spent;
    private long nextLook;

    public Budget(long limit, BooleanSupplier outOfTime) {
        this(limit, false, outOfTime);
    }

    private Budget(long limit, boolean survey, BooleanSupplier outOfTime) {
        this.limit = limit;
        this.survey = survey;
        this.outOfTime = outOfTime;
    }

    /** For a system that is only described, and never proved. It isn't spent on building exceptions. */
    public static Budget forSurvey(long limit) {
        return new Budget(limit, true, () -> false);
    }

    /** Another number of statements, on the same clock. */
    public Budget another(long statements) {
        return new Budget(statements, survey, outOfTime);
    }

    /** Starts afresh, for work that follows the extraction. */
    public void renew(long statements, BooleanSupplier clock) {
        limit = statements;
        outOfTime = clock;
        spent = 0;
        nextLook = 0;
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
        if (spent > limit) {
            throw Obstacle.TOO_MANY_STATEMENTS.at(line.getAsInt(), limit).refusal();
        } else if (spent >= nextLook) {
            nextLook = spent + CLOCK_PERIOD;
            requireTime();
        }
    }

    /** Charges for work that belongs to no statement. */
    public void charge(long statements) {
        spend(() -> 0, statements);
    }

    public void requireTime() {
        if (outOfTime.getAsBoolean()) {
            throw new OutOfTime();
        }
    }
}
