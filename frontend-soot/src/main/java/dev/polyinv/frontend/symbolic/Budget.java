package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Refusal;

/** The statements that may still be run for one claim, over all its plans and passes. */
public final class Budget {
    private final long limit;
    private final boolean survey;
    private long spent;

    public Budget(long limit) {
        this(limit, false);
    }

    private Budget(long limit, boolean survey) {
        this.limit = limit;
        this.survey = survey;
    }

    /** For a system that is only described, and never proved. It isn't spent on building exceptions. */
    public static Budget forSurvey(long limit) {
        return new Budget(limit, true);
    }

    boolean isSurvey() {
        return survey;
    }

    /** Charges for one statement, or for other work of about as many. */
    void spend(Machine machine, long statements) {
        spent += statements;
        if (spent > limit) {
            throw new Refusal(
                    "too many statements",
                    machine.line(),
                    "evaluating the code takes more than " + limit + " statements",
                    Limits.SMALLER);
        }
    }
}
