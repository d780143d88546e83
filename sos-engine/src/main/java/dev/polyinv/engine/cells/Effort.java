package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Piece;
import dev.polyinv.engine.Deadline;

/** Counts work, in units of about a nanosecond, so that verdicts don't depend on the clock. */
final class Effort {
    private static final int INSTRUCTION = 80;
    private static final int STEP = 600;
    private static final int CUT = 60;
    private static final int VISIT = 30;

    private final Deadline deadline;
    private double spent;
    private double allowed;

    Effort(Deadline deadline) {
        this.deadline = deadline;
    }

    /** From now on this much more may be done. */
    void allow(double work) {
        allowed = spent + work;
    }

    double left() {
        return allowed - spent;
    }

    boolean isExhausted() {
        return spent > allowed || deadline.expired();
    }

    void spendOnStep(int instructions, int variables, int symbols) {
        spent += STEP + instructions * (INSTRUCTION + symbols) + 10.0 * variables * symbols;
    }

    /** A cut through the piece needs a test for each half. */
    void spendOnCut(Piece piece, boolean through) {
        int forms = piece.rows().size() + piece.constraints().size();
        spent += CUT + (through ? STEP + 8.0 * forms * forms * piece.symbols().count() : 0);
    }

    void spendOnVisits(int count) {
        spent += (double) VISIT * count;
    }
}
