package safety;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Safe;
import expect.Expect;
import java.util.concurrent.atomic.AtomicInteger;

/** Hazards that take many steps, with their repairs. */
final class Runs {

    @Assume("-1 <= result <= 1")
    static native double sensor();

    @Assume("0 <= result <= 1000")
    static native int count();

    static native boolean running();

    @Safe
    @Expect(VIOLATED)
    static final class Counter {
        private int n = 2_100_000_000;

        void tick() {
            n++;
        }
    }

    @Safe
    @Expect(value = PROVED, assumption = "long counter `n` never overflows")
    static final class LongCounter {
        private long n;

        void tick() {
            n++;
        }
    }

    @Safe
    @Expect(VIOLATED)
    static final class Atomic {
        private final AtomicInteger n = new AtomicInteger(Integer.MAX_VALUE - 5);

        int tick() {
            return n.incrementAndGet();
        }
    }

    @Safe
    @Expect(VIOLATED)
    static final class Ring {
        private final short[] ring = new short[100];
        private int at;

        void add(short x) {
            ring[at] = x;
            if (++at > ring.length) at = 0;
        }
    }

    @Safe
    @Expect(PROVED)
    static final class RingRepaired {
        private final short[] ring = new short[100];
        private int at;

        void add(short x) {
            ring[at] = x;
            if (++at == ring.length) at = 0;
        }
    }

    /** Rounding takes the variance below zero. */
    @Safe
    @Expect(value = VIOLATED, slow = true)
    static final class Deviation {
        private float mean, meanSquare;

        @Assume("0 <= x <= 1000")
        double next(float x) {
            mean += 0.1f * (x - mean);
            meanSquare += 0.1f * (x * x - meanSquare);
            return Math.sqrt(meanSquare - mean * mean);
        }
    }

    @Safe
    @Expect(PROVED)
    static final class DeviationRepaired {
        private float mean, meanSquare;

        @Assume("0 <= x <= 1000")
        double next(float x) {
            mean += 0.1f * (x - mean);
            meanSquare += 0.1f * (x * x - meanSquare);
            return Math.sqrt(Math.max(0, meanSquare - mean * mean));
        }
    }

    @Safe
    @Expect(PROVED)
    static final class Biquad {
        private int x1, x2, y1, y2;

        @Assume("-8192 <= x <= 8191")
        short next(int x) {
            int y = (329 * x + 658 * x1 + 329 * x2 + 25576 * y1 - 10508 * y2) >> 14;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return (short) y;
        }
    }

    @Safe
    @Expect(VIOLATED)
    static final class BiquadAtFullScale {
        private int x1, x2, y1, y2;

        short next(short x) {
            int y = (329 * x + 658 * x1 + 329 * x2 + 25576 * y1 - 10508 * y2) >> 14;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return (short) y;
        }
    }

    @Safe
    @Expect(PROVED)
    static final class Extremes {
        private double least = Double.POSITIVE_INFINITY, greatest = Double.NEGATIVE_INFINITY;

        @Assume("abs(x) <= 1e6")
        void add(double x) {
            least = Math.min(least, x);
            greatest = Math.max(greatest, x);
        }

        double span() {
            return greatest - least;
        }
    }

    @Safe
    @Expect(PROVED)
    static void damped() {
        double y = 0;
        while (true) {
            y = 0.9 * y + sensor();
            assert Math.abs(y) <= 10.001;
            System.out.println("y = " + y);
        }
    }

    @Safe
    @Expect(VIOLATED)
    static void dampedLess() {
        double y = 0;
        while (true) {
            y = 0.9 * y + sensor();
            assert Math.abs(y) <= 9.999;
        }
    }

    @Safe(within = 32)
    @Expect(PROVED)
    static void total() {
        short sum = 0;
        while (running()) sum += (short) count();
    }

    @Safe(within = 33)
    @Expect(VIOLATED)
    static void totalOfMore() {
        short sum = 0;
        while (running()) sum += (short) count();
    }

    @Safe
    @Expect(PROVED)
    @Assume("0 <= n <= 12")
    static int factorial(int n) {
        int product = 1;
        for (int i = 2; i <= n; i++) product *= i;
        return product;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= n <= 13")
    static int factorialOfMore(int n) {
        int product = 1;
        for (int i = 2; i <= n; i++) product *= i;
        return product;
    }

    private Runs() {}

    /** After some millions of steps the clock stands still. */
    @Safe
    @Expect(VIOLATED)
    static final class Rate {
        private float time;

        float tick() {
            float last = time;
            time += 0.1f;
            return 1 / (time - last);
        }
    }
}
