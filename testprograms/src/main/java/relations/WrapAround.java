package relations;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class WrapAround {
    /** A CIC decimator. Its integrators wrap around, and its combs undo that. Its gain is 4^2. */
    static final class Decimator {
        private int first, second, lastSecond, lastComb, phase, out;

        @Assume("-2048 <= x <= 2047")
        @Invariant("-32768 <= result <= 32752")
        @Expect(PROVED)
        @Invariant("result <= 32751")
        @Expect(VIOLATED)
        int step(int x) {
            first += x;
            second += first;
            if (++phase == 4) {
                phase = 0;
                int comb = second - lastSecond;
                lastSecond = second;
                out = comb - lastComb;
                lastComb = comb;
            }
            return out;
        }
    }

    /** Both counts wrap around, and their difference doesn't. */
    static final class Fifo {
        private int written, read;

        @Invariant("0 <= result <= 256")
        @Expect(PROVED)
        @Invariant("result <= 255")
        @Expect(VIOLATED)
        int size(boolean put) {
            if (put && written - read < 256) {
                written++;
            } else if (!put && written != read) {
                read++;
            }
            return written - read;
        }
    }

    /** Taken in a long, the difference shows the wrap-around. */
    static final class WidenedTicks {
        private int now = Integer.MAX_VALUE - 100, last = now;

        @Assume("0 <= ticks <= 10")
        @Invariant("result >= 0")
        @Expect(VIOLATED)
        long elapsed(int ticks) {
            now += ticks;
            long elapsed = (long) now - last;
            last = now;
            return elapsed;
        }
    }
}
