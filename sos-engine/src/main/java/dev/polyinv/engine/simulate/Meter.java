package dev.polyinv.engine.simulate;

import dev.polyinv.work.Work;
import java.util.function.BooleanSupplier;

/** Counts work, in units of about one interpreted instruction, so that budgets don't depend on the machine. */
final class Meter {
    /** Reading the clock costs more than a step, so it is read about once a millisecond. */
    private static final long WORK_BETWEEN_CLOCK_READS = 300_000;

    private static final double INSTRUCTION = 3;

    private final Work work;
    private long spent;
    private long nextClockRead = WORK_BETWEEN_CLOCK_READS;
    private boolean expired;

    Meter(Work work) {
        this.work = work;
    }

    void spend(long amount) {
        spent += amount;
        work.spend(INSTRUCTION * amount);
    }

    long spent() {
        return spent;
    }

    boolean isExhausted() {
        if (spent >= nextClockRead) {
            nextClockRead = spent + WORK_BETWEEN_CLOCK_READS;
            expired = work.isExhausted();
        }
        return expired;
    }

    /** True until this much more work is done, or the time is up. */
    BooleanSupplier allow(long amount) {
        long end = spent + amount;
        return () -> spent < end && !isExhausted();
    }
}
