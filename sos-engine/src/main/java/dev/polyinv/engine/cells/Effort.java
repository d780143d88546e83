package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Piece;
import dev.polyinv.work.Work;

/** Counts work, in units of about a nanosecond, so that verdicts don't depend on the clock. */
final class Effort {
    private static final int INSTRUCTION = 80;
    private static final int STEP = 600;
    private static final int CUT = 60;
    private static final int VISIT = 30;

    private final Work work;
    private double spent;
    private double allowed;

    Effort(Work work) {
        this.work = work;
    }

    /** From now on this much more may be done. */
    void allow(double amount) {
        allowed = spent + amount;
    }

    double left() {
        return allowed - spent;
    }

    boolean isExhausted() {
        return spent > allowed || work.isExhausted();
    }

    void spendOnStep(int instructions, int variables, int symbols) {
        spend(STEP + instructions * (INSTRUCTION + symbols) + 10.0 * variables * symbols);
    }

    /** A cut through the piece needs a test for each half. */
    void spendOnCut(Piece piece, boolean through) {
        int forms = piece.rows().size() + piece.constraints().size();
        spend(CUT + (through ? STEP + 8.0 * forms * forms * piece.symbols().count() : 0));
    }

    void spendOnVisits(int count) {
        spend((double) VISIT * count);
    }

    private void spend(double amount) {
        spent += amount;
        work.spend(amount);
    }
}
