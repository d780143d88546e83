package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A long is exact, and only a counter may be taken not to overflow. */
final class LargeLongs {
    /** A size is rounded up to pages. */
    static final class Pages {
        private final long size;
        private long pages;

        @Assume("size >= 0")
        Pages(long size) {
            this.size = size;
        }

        @Invariant("pages >= 0")
        @Expect(VIOLATED)
        void step() {
            pages = (size + 4095) / 4096;
        }
    }

    static final class PagesRepaired {
        private final long size;
        private long pages;

        @Assume("0 <= size <= 1e18")
        PagesRepaired(long size) {
            this.size = size;
        }

        @Invariant("pages >= 0")
        @Expect(PROVED)
        void step() {
            pages = (size + 4095) / 4096;
        }
    }

    static final class Deadline {
        private long last;
        private long due;

        @Assume("now >= 0")
        @Invariant("due >= 0")
        @Expect(VIOLATED)
        void step(long now) {
            due = last + 1000;
            last = now;
        }
    }

    static final class Calls {
        private long calls;

        @Invariant("calls >= 0")
        @Expect(value = PROVED, assumption = "never overflows")
        void step() {
            calls++;
        }
    }
    /** The code itself takes the counter to the end of its type. */
    static final class Saturated {
        private long count;

        @Invariant("count >= 0")
        @Expect(VIOLATED)
        void step(boolean full) {
            count = full ? Long.MAX_VALUE : count + 1;
        }
    }

    static final class NearTheEnd {
        private long ticks = Long.MAX_VALUE - 1023;

        @Invariant("ticks >= 0")
        @Expect(VIOLATED)
        void step() {
            ticks += 1 << 20;
        }
    }

    static final class NoDouble {
        private long odd = (1L << 53) + 1;

        @Invariant("odd <= 9007199254740992")
        @Expect(VIOLATED)
        void step() {
            odd |= 1;
        }
    }

    /** The two keys are one double. */
    @Assume("0 <= read(9007199254740993) <= 1")
    @Invariant("result <= 1")
    @Expect(UNSUPPORTED)
    static double otherKey() {
        return read(9007199254740992L);
    }

    @Assume("0 <= read(9007199254740993) <= 1")
    @Invariant("result <= 1")
    @Expect(PROVED)
    static double sameKey() {
        return read(9007199254740993L);
    }

    static native double read(long key);

    private LargeLongs() {}
}
