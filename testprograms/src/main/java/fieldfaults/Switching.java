package fieldfaults;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;

/** Each setting of the filter is stable. */
final class Switching {
    static native boolean bright();

    @Invariant
    @Expect(VIOLATED)
    static void switchedAtEveryStep() {
        double y = 1;
        double y1 = 0;
        while (true) {
            double a = bright() ? 1.5 : -1.5;
            double next = a * y - 0.9 * y1;
            y1 = y;
            y = next;
        }
    }

    @Invariant
    @Expect(PROVED)
    static void chosenOnce() {
        double a = bright() ? 1.5 : -1.5;
        double y = 1;
        double y1 = 0;
        while (true) {
            double next = a * y - 0.9 * y1;
            y1 = y;
            y = next;
        }
    }
}
