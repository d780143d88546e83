package standard;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/** Atomics, adders, boxes and bit patterns as state. */
public final class Atomics {
    private Atomics() {}

    static final class Permits {
        private final AtomicInteger used = new AtomicInteger();

        @Invariant("0 <= used.value <= 3")
        @Invariant("used.value <= 2")
        @Expect(value = PROVED, assumption = "No other thread changes any `AtomicInteger`")
        @Expect(VIOLATED)
        void acquire() {
            if (used.incrementAndGet() > 3) {
                used.decrementAndGet();
            }
        }
    }

    static final class Doubling {
        private final AtomicLong delay = new AtomicLong(100);

        @Invariant("100 <= result <= 5000")
        @Invariant("result < 5000")
        @Expect(PROVED)
        @Expect(VIOLATED)
        long next() {
            return delay.updateAndGet(old -> Math.min(2 * old, 5000));
        }
    }

    static final class Batches {
        private final LongAdder events = new LongAdder();
        private final DoubleAdder load = new DoubleAdder();

        @Assume("0 <= count <= 10")
        @Invariant("0 <= result <= 11.5")
        @Invariant("result <= 11")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double flush(int count) {
            events.add(count);
            events.increment();
            load.add(events.sumThenReset());
            load.add(0.5);
            return load.sumThenReset();
        }
    }

    static final class AverageInBits {
        private final AtomicLong bits = new AtomicLong();

        @Assume("0 <= x <= 10")
        @Invariant("result <= 10.01")
        @Invariant("result <= 9.99")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double add(double x) {
            while (true) {
                long before = bits.get();
                double after = 0.5 * Double.longBitsToDouble(before) + 0.5 * x;
                if (bits.compareAndSet(before, Double.doubleToLongBits(after))) {
                    return after;
                }
            }
        }
    }

    static final class FloatInAField {
        private int bits = Float.floatToIntBits(1);

        @Assume("-1 <= x <= 1")
        @Invariant(bound = "abs(result)")
        @Expect(value = PROVED, atLeast = 2, atMost = 2.01)
        float add(float x) {
            bits = Float.floatToRawIntBits(0.5f * Float.intBitsToFloat(bits) + x);
            return Float.intBitsToFloat(bits);
        }

        /** The pattern is not the number. */
        @Assume("0 <= x <= 1")
        @Invariant("bits <= 1065353216")
        @Expect(VIOLATED)
        void set(float x) {
            bits = Float.floatToRawIntBits(2 * x);
        }
    }

    /** The two zeros are equal, and their patterns are not. */
    static final class SignedZeros {
        @Assume("0 <= x <= 1")
        @Invariant("result == 1")
        @Expect(VIOLATED)
        static int swap(double x) {
            AtomicLong bits = new AtomicLong(Double.doubleToLongBits(x * 0));
            return bits.compareAndSet(Double.doubleToLongBits(-x * 0), 0) ? 1 : 0;
        }
    }

    static final class Boxed {
        private final AtomicReference<Double> shared = new AtomicReference<>(0.0);
        private Double last;

        @Assume("2 <= x <= 4")
        @Invariant("1.99 <= result <= 4.01")
        @Invariant("result <= 3.99")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double smooth(double x) {
            last = last == null ? x : 0.5 * last + 0.5 * x;
            shared.set(last);
            return shared.get();
        }
    }

    /** A flag that another method sets may be either at any time. */
    static final class Stoppable {
        private final AtomicBoolean stopped = new AtomicBoolean();

        void stop() {
            stopped.set(true);
        }

        @Invariant("result == 0")
        @Expect(UNKNOWN)
        int poll() {
            return stopped.get() ? 1 : 0;
        }
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class OtherWriter {
        private final AtomicInteger next = new AtomicInteger();
        private int level;

        void step() {
            level = next.get();
        }

        void raise() {
            next.set(2);
        }
    }

    static final class GivenAway {
        private final AtomicInteger count = new AtomicInteger();

        static native void publish(Object gauge);

        GivenAway() {
            publish(count);
        }

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        int read() {
            return count.get();
        }
    }

    public static final class PassedBackIn {
        public final AtomicInteger count = new AtomicInteger();

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        public int read(AtomicInteger other) {
            other.set(1);
            return count.get();
        }
    }

    static final class WrittenByAThread {
        @Invariant("seen == 0")
        @Expect(UNSUPPORTED)
        static void watch() {
            AtomicInteger count = new AtomicInteger();
            new Thread(count::incrementAndGet).start();
            int seen = 0;
            while (true) {
                seen = count.get();
            }
        }
    }

    static final class Overridden {
        private final AtomicInteger count = new AtomicInteger() {
            private static final long serialVersionUID = 1;

            @Override
            public int intValue() {
                return 7;
            }
        };

        @Invariant("result == 0")
        @Expect(VIOLATED)
        int read() {
            return count.intValue();
        }
    }

    @Invariant("-1 <= level <= 3")
    @Invariant("level <= 2")
    @Invariant("level >= 0")
    @Expect(PROVED)
    @Expect(VIOLATED)
    @Expect(VIOLATED)
    static final class ByAnUpdater {
        private static final AtomicLongFieldUpdater<ByAnUpdater> LEVEL =
                AtomicLongFieldUpdater.newUpdater(ByAnUpdater.class, "level");
        private volatile long level;

        void raise() {
            if (level < 2 && LEVEL.addAndGet(this, 2) == 2) {
                LEVEL.compareAndSet(this, 2, 1);
            }
        }

        void lower() {
            if (LEVEL.getAndDecrement(this) < 0) {
                LEVEL.set(this, 0);
            }
        }
    }

    static final class Cell {
        int level;
    }

    /** In a loop the reference is unknown, and it may still be the one that it was. */
    static final class VolatileReference {
        private final Cell own = new Cell();
        private volatile Cell current = own;

        void replace() {
            current = new Cell();
        }

        @Invariant("result == 0")
        @Expect(VIOLATED)
        int fill(int n) {
            for (int i = 0; i < n; i++) {
                current.level = 5;
            }
            return own.level;
        }
    }

    /** So it is after a callback. */
    @Invariant("own.level == 0")
    @Expect(UNSUPPORTED)
    static final class ReferenceAfterACallback {
        private final Cell own = new Cell();
        private Cell current = own;
        private int calls;

        void replace() {
            current = new Cell();
        }

        void fill(Runnable listener) {
            if (calls == 0) {
                listener.run();
                current.level = 5;
            }
        }
    }
}
