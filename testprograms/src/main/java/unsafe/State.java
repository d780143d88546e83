package unsafe;

import static expect.Verdict.INVALID;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class State {
    private static double shared;

    @Assume("0 <= x <= 1")
    @Invariant("a[0] <= 1")
    @Expect(VIOLATED)
    static void aliasedArrays(double x) {
        double[] a = {x};
        double[] b = a;
        while (true) {
            a[0] *= 0.5;
            b[0] += 1;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 1")
    @Expect(VIOLATED)
    static void parameterReassignedBeforeTheLoop(double x) {
        x = 10 * x;
        while (true) {
            x *= 0.5;
        }
    }

    @Assume("0 <= start <= 1")
    @Invariant("y <= 1")
    @Expect(VIOLATED)
    static void reusedSlot(double start) {
        {
            double x = start;
            while (x > 0.1) {
                x *= 0.5;
            }
        }
        double y = start;
        while (true) {
            y = 2 * y + 1;
        }
    }

    @Assume("-1 <= result <= 1")
    private static double readAndDisturb() {
        shared += 10;
        return 0;
    }

    @Invariant("abs(shared) <= 2.1")
    @Expect(VIOLATED)
    static void calleeChangesTheState() {
        double u = readAndDisturb();
        shared = 0.5 * shared + u;
    }

    @Assume("0 <= gain <= 0.5")
    private static double scale(double x, double gain) {
        return gain * x;
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 1")
    @Expect(VIOLATED)
    static void calleeAssumptionIsNotGranted(double x) {
        while (true) {
            x = scale(x, 2);
        }
    }

    static native void mayFail();

    @Assume("0 <= x <= 1")
    @Invariant("x <= 1")
    @Expect(UNKNOWN)
    static void handlerChangesTheState(double x) {
        while (true) {
            try {
                mayFail();
                x *= 0.5;
            } catch (IllegalStateException e) {
                x = 100;
            }
        }
    }

    static native void overwrite(double[] values);

    @Invariant("state[0] <= 1")
    @Expect(value = UNSUPPORTED, reason = "overwrite")
    static void unknownCodeGetsTheState() {
        double[] state = {1};
        overwrite(state);
        while (true) {
            state[0] *= 0.5;
        }
    }

    @Assume("-1 <= buffer[] <= 1")
    @Invariant("abs(y) <= 2")
    @Expect(VIOLATED)
    static void bufferIsReadAfterItIsWritten(double[] buffer) {
        double y = 0;
        for (int i = 1; i < buffer.length; i++) {
            y = buffer[i - 1] + 1;
            buffer[i] = y;
        }
    }

    @Assume("-1 <= buffer[] <= 1")
    @Invariant("abs(y) <= 2")
    @Expect(VIOLATED)
    static void bufferIsProcessedAgain(double[] buffer) {
        double y = 0;
        while (true) {
            for (int i = 0; i < buffer.length; i++) {
                y = 2 * buffer[i];
                buffer[i] = y;
            }
        }
    }

    static class Decay {
        private double x = 1;

        double gain() {
            return 0.5;
        }

        @Invariant("x <= 1")
        @Expect(VIOLATED)
        final void overrideChangesTheGain() {
            x *= gain();
        }
    }

    static final class Growth extends Decay {
        @Override
        double gain() {
            return 2;
        }
    }

    static final class Tunable {
        private double gain = 0.5;

        void setGain(double gain) {
            this.gain = gain;
        }

        @Assume("0 <= x <= 1")
        @Invariant("x <= 1")
        @Expect(VIOLATED)
        void setterMayHaveBeenCalled(double x) {
            while (true) {
                x *= gain;
            }
        }
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class ThrowsHalfWay {
        private double level;

        @Assume("0 <= amount <= 1")
        void add(double amount) {
            level += amount;
            if (level > 1) {
                throw new IllegalStateException("overflow");
            }
        }
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class FailsHalfWay {
        private double level;

        void report(double[] out) {
            level += 5;
            out[0] = level;
            level = 0;
        }
    }

    @Invariant("level <= 2")
    @Expect(value = UNSUPPORTED, reason = "again")
    static final class CalledBack {
        private double level;

        void raise(Runnable listener) {
            if (level < 1) {
                listener.run();
                level += 1;
            }
        }
    }

    @Invariant("level <= 1")
    @Expect(value = UNSUPPORTED, reason = "level")
    static final class WrittenThroughAnother {
        private double level;

        void fill(WrittenThroughAnother other) {
            other.level = 5;
        }
    }

    @Invariant("level <= 1")
    @Expect(value = UNSUPPORTED, reason = "level")
    static final class WrittenByALambda {
        private double level;

        Runnable filler() {
            return () -> level = 5;
        }
    }

    @Assume("x >= 1 && x <= 0")
    @Invariant("x <= 1")
    @Expect(INVALID)
    static void contradictoryAssumptions(double x) {
        while (true) {
            x = 2 * x + 2;
        }
    }

    @Assume("x^2 + y^2 <= 1 && x + y >= 3")
    @Invariant("x + y <= 1")
    @Expect(INVALID)
    static void assumptionsContradictOnlyTogether(double x, double y) {
        while (true) {
            x = 2 * x + 2;
        }
    }
}
