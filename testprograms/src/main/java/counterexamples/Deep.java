package counterexamples;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Faults that take many steps. */
final class Deep {

    @Assume("0 <= result <= 3")
    static native int load();

    /** One event, and then thousands of idle calls. */
    @Invariant("rate == 0 || rate >= 1e-9")
    @Expect(VIOLATED)
    static final class Meter {
        private int pending;
        private float rate;

        @Assume("1 <= events <= 1000")
        void mark(int events) {
            pending = Math.min(1000, pending + events);
        }

        void tick() {
            rate += 0.005f * (pending - rate);
            pending = 0;
        }
    }

    /** After two seconds of idling, the nanoseconds no longer fit. */
    static final class Throttle {
        private long last = System.nanoTime();

        @Invariant("result >= 0")
        @Expect(VIOLATED)
        int elapsed() {
            long now = System.nanoTime();
            int nanos = (int) (now - last);
            last = now;
            return nanos;
        }
    }

    static final class Ticket {
        private int issued;

        @Invariant("result >= 0")
        @Expect(VIOLATED)
        int next() {
            issued += 16;
            return issued / 7;
        }
    }

    /** Only the least int stays negative. */
    static final class Once {
        private int turn;

        @Invariant("0 <= result < 7")
        @Expect(VIOLATED)
        int next() {
            turn += 64;
            return Math.abs(turn) % 7;
        }
    }

    static final class Prescaled {
        private int phase;
        private int frames;

        @Invariant("frames >= 0")
        @Expect(VIOLATED)
        void tick() {
            if (++phase == 12) {
                phase = 0;
                frames += 4096;
            }
        }
    }

    /** Past 2^24 a float no longer counts. */
    static final class FloatCount {
        private float count;

        @Invariant("result == 1")
        @Expect(VIOLATED)
        float next() {
            float old = count;
            count++;
            return count - old;
        }
    }

    @Invariant("sum >= 0")
    @Expect(VIOLATED)
    static void squares(int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) sum += i;
    }

    @Invariant("total >= 0")
    @Expect(VIOLATED)
    static void accumulate() {
        int total = 0;
        while (true) total += 1000 * load();
    }

    static final class Comb {
        private final float[] line = new float[700];
        private int at;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(result) <= 1.9")
        @Expect(VIOLATED)
        @Invariant(bound = "abs(result)")
        @Expect(value = PROVED, atLeast = 2, atMost = 2.01, observed = 1.99)
        float step(float x) {
            float y = x + 0.5f * line[at];
            line[at] = y;
            at = (at + 1) % line.length;
            return y;
        }
    }

    /** Longer than any array that a proof follows element by element. */
    static final class Echo {
        private final double[] line = new double[8000];
        private int at;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(result) <= 0.9")
        @Expect(VIOLATED)
        double step(double x) {
            double y = line[at];
            line[at] = x;
            if (++at == line.length) at = 0;
            return y;
        }
    }
}
