package verdicts;

import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/** A field may be written by its name. */
final class Updaters {
    /** An atomic updater writes the field, by a call that stays reflection. */
    static final class Updater {
        private static final AtomicIntegerFieldUpdater<Updater> GAIN =
                AtomicIntegerFieldUpdater.newUpdater(Updater.class, "gain");
        private volatile int gain = 1;

        void louder() {
            GAIN.updateAndGet(this, old -> old + 5);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        int step() {
            return gain;
        }
    }
}
