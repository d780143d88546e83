package standard;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Units of time, and durations. */
public final class Times {
    private Times() {}

    @Assume("0 <= seconds <= 60")
    @Invariant("0 <= result <= 60000")
    @Invariant("result < 60000")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static long converted(int seconds) {
        return TimeUnit.MILLISECONDS.convert(TimeUnit.SECONDS.toNanos(seconds), TimeUnit.NANOSECONDS);
    }

    static final class Backoff {
        private static final Duration LONGEST = Duration.ofSeconds(30);
        private Duration delay = Duration.ofMillis(100);

        @Invariant("100 <= result <= 30000")
        @Invariant("result < 30000")
        @Expect(PROVED)
        @Expect(VIOLATED)
        long next() {
            Duration doubled = delay.multipliedBy(2);
            delay = doubled.compareTo(LONGEST) > 0 ? LONGEST : doubled;
            return delay.toMillis();
        }
    }

    /** Seconds round down, and milliseconds towards zero. */
    @Assume("-999 <= nanos <= -1")
    @Invariant("result == -1")
    @Expect(PROVED)
    static long rounded(int nanos) {
        Duration duration = Duration.ZERO.plusNanos(nanos);
        return duration.getSeconds() + duration.toMillis() + duration.toMinutes();
    }

    /** A thousand years are more nanoseconds than a long holds. */
    @Invariant("result <= 106752")
    @Expect(UNKNOWN)
    static long beyondNanoseconds() {
        return Duration.ofDays(365_000).toDays();
    }

    @Invariant("result == 0")
    @Expect(UNKNOWN)
    static int zeroIsShared() {
        return Duration.ofMillis(0) == Duration.ZERO ? 1 : 0;
    }

    static final class Bucket {
        private double tokens = 10;
        private long last = System.nanoTime();

        @Invariant("0 <= tokens <= 10")
        @Expect(value = PROVED, assumption = "never goes back")
        boolean tryAcquire() {
            long now = System.nanoTime();
            tokens = Math.min(10, tokens + (now - last) * 1e-9);
            last = now;
            if (tokens < 1) {
                return false;
            }
            tokens -= 1;
            return true;
        }
    }

    static final class WallClock {
        private long last = System.currentTimeMillis();

        @Invariant("result >= 0")
        @Expect(value = UNKNOWN, slow = true)
        long elapsed() {
            long before = last;
            last = System.currentTimeMillis();
            return last - before;
        }
    }
}
