package dev.polyinv.engine.simulate;

import dev.polyinv.engine.Deadline;
import java.util.function.BooleanSupplier;

/** Counts work, in units of about one interpreted instruction, so that budgets don't depend on the machine. */
final class Meter {
    /** Reading the clock costs more than a step, so it is read about once a millisecond. */
    private static final long WORK_BETWEEN_CLOCK_READS = 300_000;

    private final Deadline deadline;
    private long spent;
    private long nextClockRead = WORK_BETWEEN_CLOCK_READS;
    private boolean expired;

    Meter(Deadline deadline) {
        this.deadline = deadline;
    }

    void spend(long work) {
        spent += work;
    }

    long spent() {
        return spent;
    }

    boolean expired() {
        if (spent >= nextClockRead) {
            nextClockRead = spent + WORK_BETWEEN_CLOCK_READS;
            expired = deadline.expired();
        }
        return expired;
    }

    /** True until this much more work is done, or the time is up. */
    BooleanSupplier allow(long work) {
        long end = spent + work;
        return () -> spent < end && !expired();
    }
}
