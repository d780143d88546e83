package horizons;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;

/** Code in which it isn't plain what a step is. */
final class Counting {
    /** The two loops share one head. */
    @Invariant(value = "frames <= 3", within = 10)
    @Expect(value = PROVED, assumption = "Each jump back to the loop head")
    static void sharedHead() {
        int frames = 0, k = 0;
        while (true) {
            while (k < 4) {
                k++;
            }
            k = 0;
            frames++;
        }
    }

    static final class Delegating {
        private double x;

        @Invariant(value = "x <= 1", after = 5)
        @Expect(value = UNSUPPORTED, reason = "no call ends")
        void run() {
            loop();
        }

        private void loop() {
            while (true) x = 0.5 * x + 1;
        }
    }

    static final class Retrying {
        private int n;

        @Invariant(value = "n <= 1", after = 5)
        @Expect(VIOLATED)
        void run() {
            n = 0;
            for (int i = 0; ; i++) {
                n++;
                if (i == 10) throw new IllegalStateException();
            }
        }
    }

    private Counting() {}
}
