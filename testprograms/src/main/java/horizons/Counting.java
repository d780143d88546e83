package horizons;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import dev.polyinv.Safe;
import expect.Expect;

/** What a step is. Each false claim is off by one step, or would be proved by a wrong count. */
final class Counting {
    static native boolean busy();

    @Invariant(value = "y <= 10", within = 10)
    @Expect(PROVED)
    @Invariant(value = "y <= 10", within = 11)
    @Expect(VIOLATED)
    @Invariant(value = "y >= 10", after = 10, within = 20)
    @Expect(PROVED)
    @Invariant(value = "y >= 10", after = 9, within = 20)
    @Expect(VIOLATED)
    static void firstArrivalIsStepZero() {
        double y = 0;
        while (true) y++;
    }

    @Invariant(value = "y <= 5", within = 5)
    @Expect(PROVED)
    @Invariant(value = "y <= 5", within = 6)
    @Expect(VIOLATED)
    static void shortLoopOfConstants() {
        double y = 0;
        for (int i = 0; i < 20; i++) y++;
    }

    @Invariant(value = "y <= 300", within = 3)
    @Expect(value = PROVED, slow = true)
    @Invariant(value = "y < 300", within = 3)
    @Expect(VIOLATED)
    static void innerTurnsAreNoSteps() {
        int y = 0;
        while (true) {
            for (int i = 0; i < 100; i++) y++;
        }
    }

    @Invariant(value = "y <= 0.13", after = 3)
    @Expect(PROVED)
    @Invariant(value = "y <= 0.13", after = 2)
    @Expect(VIOLATED)
    static void setUpComesBeforeStepZero() {
        double y = 1;
        double[] gains = new double[8];
        for (int i = 0; i < gains.length; i++) gains[i] = 0.5;
        while (true) y *= gains[3];
    }

    @Invariant(value = "y <= 5", within = 5)
    @Expect(value = UNSUPPORTED, reason = "whose turns are the steps")
    static void twoLoops(int n) {
        double y = 0;
        for (int i = 0; i < n; i++) y *= 0.5;
        for (int i = 0; i < n; i++) y++;
    }

    static final class Calls {
        private int count;

        @Invariant(value = "0 <= count <= 1000000", within = 1_000_000)
        @Expect(PROVED)
        @Invariant(value = "count < 1000", within = 1000)
        @Expect(VIOLATED)
        void count(boolean up) {
            if (up) count++;
        }
    }

    static final class Overflow {
        private int total;

        @Assume("0 <= amount <= 2000")
        @Safe(within = 1_073_741)
        @Expect(PROVED)
        void add(int amount) {
            total += amount;
        }
    }

    static final class Idle {
        private double y = 1;

        @Invariant(value = "y <= 0.5", after = 10)
        @Expect(VIOLATED)
        @Invariant(settles = "y <= 0.5")
        @Expect(VIOLATED)
        void decay(boolean enabled) {
            if (enabled) y *= 0.5;
        }
    }

    static final class Throwing {
        private double y = 1;

        @Assume("-1 <= u <= 1")
        @Invariant(value = "y <= 0.5", after = 10)
        @Expect(VIOLATED)
        void decay(double u) {
            if (u < 0) throw new IllegalArgumentException();
            y *= 0.5;
        }
    }

    @Invariant(value = "y <= 0.5", after = 10)
    @Expect(VIOLATED)
    static final class Getter {
        private double y = 1;

        void decay() {
            y *= 0.5;
        }

        double get() {
            return y;
        }
    }

    /** A call is one step, however many samples it takes. */
    static final class Block {
        private double y = 1;

        @Assume("0 <= n <= 8")
        @Invariant(value = "y >= 0.2", within = 2)
        @Expect(VIOLATED)
        @Invariant(value = "y <= 0.5", after = 10)
        @Expect(VIOLATED)
        void decay(int n) {
            for (int i = 0; i < n; i++) y *= 0.5;
        }
    }

    static final class Modes {
        private double y = 1;
        private int phase;

        @Invariant(value = "y <= 0.26", after = 6, within = 100)
        @Expect(PROVED)
        @Invariant(value = "y <= 0.26", after = 5, within = 100)
        @Expect(VIOLATED)
        void everyThird() {
            phase = (phase + 1) % 3;
            if (phase == 0) y *= 0.5;
        }
    }

    /** A fast attack and a slow release: 1 + 9 · 0.98¹⁰⁰. */
    static final class Envelope {
        private double y = 10;

        @Assume("0 <= u <= 1")
        @Invariant(value = "y <= 2.194", after = 100)
        @Expect(PROVED)
        @Invariant(value = "y <= 2.194", after = 99)
        @Expect(VIOLATED)
        void follow(double u) {
            y += (u > y ? 0.5 : 0.02) * (u - y);
        }
    }

    /** It is called once, so its turns are the steps although the property names only a field. */
    static final class Endless {
        private double y = 1;

        @Invariant(value = "y <= 0.13", after = 3)
        @Expect(PROVED)
        @Invariant(value = "y <= 0.13", after = 2)
        @Expect(VIOLATED)
        void run() {
            while (true) y *= 0.5;
        }
    }

    @Invariant(value = "y <= 0.13", after = 3)
    @Expect(PROVED)
    @Invariant(value = "y <= 0.13", after = 2)
    @Expect(VIOLATED)
    static void waitingIsNoStep() {
        double y = 1;
        while (true) {
            y *= 0.5;
            while (busy()) Thread.onSpinWait();
        }
    }
}
