package dev.polyinv.engine.affine;

import dev.polyinv.check.premise.Rejection;

/** The work that one attempt may do, counted in multiplications so that verdicts don't depend on the clock. */
final class Budget {
    /** About ten seconds' worth. */
    private static final double LIMIT = 3e10;

    /** What the bookkeeping of one term costs, and deriving one instruction's polynomial. */
    private static final int TERM = 300;

    private static final int INSTRUCTION = 30_000;

    private double spent;

    void spendOnTerm(int order) throws Rejection {
        spend(TERM + order * order);
    }

    void spendOnInstructions(int count) throws Rejection {
        spend((double) INSTRUCTION * count);
    }

    private void spend(double work) throws Rejection {
        spent += work;
        if (spent > LIMIT) {
            throw new Rejection("unrolling the steps takes too much work");
        }
    }
}
