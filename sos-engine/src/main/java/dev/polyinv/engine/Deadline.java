package dev.polyinv.engine;

import dev.polyinv.work.Work;
import java.time.Duration;

/** The time that a caller gives the {@link Engine}, which turns it into a budget of {@link Work}. */
public final class Deadline {
    private final Work work;

    private Deadline(Work work) {
        this.work = work;
    }

    public static Deadline after(Duration time) {
        Work work = Work.forTimeout(time);
        // The first reading starts the clock.
        work.isLate();
        return new Deadline(work);
    }

    public static Deadline never() {
        return new Deadline(Work.unlimited());
    }

    public boolean expired() {
        return work.isLate();
    }

    /** Brings the deadline forward to now, for work that is no longer wanted. */
    public void expire() {
        work.cancel();
    }

    /** Each analysis counts its own work, so threads may share a deadline. */
    Work work() {
        return work.aside();
    }
}
