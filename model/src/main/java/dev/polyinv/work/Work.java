package dev.polyinv.work;

import com.google.common.base.Suppliers;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What may still be spent on one property. Each loop charges an estimate of its cost, in units of about a nanosecond of
 * an ordinary core, and stops when the work is exhausted. The estimates depend on the problem alone, so a busy machine
 * finds what an idle one does. The clock only ends a run that is far slower than they say.
 *
 * <p>A budget and its parts share one account: what is spent through any of them is spent for all. One thread spends,
 * and others may ask only {@link #isLate}. Another thread that has to spend gets an account {@linkplain #aside aside}.
 */
public final class Work {
    public static final long MICROSECOND = 1_000;
    public static final long MILLISECOND = 1_000_000;
    public static final long SECOND = 1_000_000_000;

    /** A machine may be this many times slower than the estimates, and still do all its work within the timeout. */
    private static final int SLACK = 2;

    /** More than any run, and little enough to add to. */
    private static final Duration FOREVER = Duration.ofDays(36_500);

    /** Reading the clock costs more than a step of the simulator. */
    private static final long BETWEEN_READINGS = 50 * MICROSECOND;

    private static final class Account {
        private final long budget;
        private long spent;
        private long spentWhenAsked;
        private long nextReading;
        private volatile boolean cutShort;
        private volatile boolean late;
        private volatile boolean cancelled;

        Account(long budget) {
            this.budget = budget;
        }
    }

    private final Account account;
    private final BooleanSupplier clock;
    private final long end;

    /** Whether a longer timeout would move the end. */
    private final boolean followsTimeout;

    private Work(Account account, BooleanSupplier clock, long end, boolean followsTimeout) {
        this.account = account;
        this.clock = clock;
        this.end = end;
        this.followsTimeout = followsTimeout;
    }

    /** The work that a timeout buys. Its clock starts when it is first read, so a wait for one's turn doesn't count. */
    public static Work forTimeout(Duration timeout) {
        return forTimeout(timeout, after(timeout));
    }

    /** The same work, with another clock to say when the time is up. */
    public static Work forTimeout(Duration timeout, BooleanSupplier isLate) {
        long budget = nanoseconds(timeout) / SLACK;
        return new Work(new Account(budget), isLate, budget, true);
    }

    public static Work unlimited() {
        return until(() -> false);
    }

    /** Any amount of work, until the time is up. */
    public static Work until(BooleanSupplier isLate) {
        return forTimeout(FOREVER, isLate);
    }

    public void spend(long units) {
        account.spent += units;
    }

    /** An estimate may be of any size. */
    public void spend(double units) {
        spend((long) Math.min(units, (double) (Long.MAX_VALUE / 2 - account.spent)));
    }

    /** All that the account has been charged, through this part or any other. */
    public long spent() {
        return account.spent;
    }

    public long left() {
        return Math.max(0, end - account.spent);
    }

    /** Whether to stop. It is cheap enough for an inner loop. */
    public boolean isExhausted() {
        return !affords(1);
    }

    /** Whether a step of this cost may be begun. It charges nothing. */
    public boolean affords(double units) {
        if (account.cancelled) {
            return false;
        }
        if (units > (double) left()) {
            if (followsTimeout) {
                account.cutShort = true;
            }
            return false;
        }
        // Where nothing was charged, there is no telling how long it has been.
        boolean readsClock =
                account.late || account.spent == account.spentWhenAsked || account.spent >= account.nextReading;
        account.spentWhenAsked = account.spent;
        if (readsClock) {
            account.nextReading = account.spent + BETWEEN_READINGS;
        }
        return !readsClock || !isLate();
    }

    /** Whether this share of the whole budget is spent. A yes is taken to cut some search short. */
    public boolean hasUsed(double share) {
        boolean used = account.spent >= share * account.budget;
        if (used) {
            account.cutShort = true;
        }
        return used;
    }

    /** Whether the clock has ended the run, or it was cancelled. For a step that is paid for, and must not be dropped. */
    public boolean isLate() {
        if (account.cancelled) {
            return true;
        }
        boolean late = clock.getAsBoolean();
        if (late) {
            account.late = true;
        }
        return late;
    }

    /** The part that leaves {@code 1 - share} of what is left to later stages. */
    public Work share(double share) {
        return new Work(account, clock, account.spent + (long) (left() * share), followsTimeout);
    }

    /** The part that ends after this much more, for a stage that would gain little from a longer timeout. */
    public Work atMost(long units) {
        return units < left() ? new Work(account, clock, account.spent + units, false) : this;
    }

    public Work atMost(double units) {
        return atMost((long) units);
    }

    /** For the little that must follow a search, however much that has used. Only the clock ends it, after a grace. */
    public Work overtime(Duration grace) {
        BooleanSupplier graceIsOver = after(grace);
        return new Work(account, () -> graceIsOver.getAsBoolean() && clock.getAsBoolean(), Long.MAX_VALUE, false);
    }

    /**
     * As much as is left here, on an account of its own, for another thread. Whoever uses its result charges what it
     * {@linkplain #spent spent}, at a point that doesn't depend on the threads.
     */
    public Work aside() {
        return new Work(new Account(left()), this::isLate, left(), followsTimeout);
    }

    /** Ends all work on this account, since it is no longer wanted. */
    public void cancel() {
        account.cancelled = true;
    }

    /** Whether some stage stopped, or left something out, that a longer timeout would have let go on. */
    public boolean wasCutShort() {
        return account.cutShort || account.late;
    }

    /** Whether the clock stopped some stage, so that another run may find more, or less. */
    public boolean wasLate() {
        return account.late;
    }

    private static BooleanSupplier after(Duration time) {
        Supplier<Long> moment = Suppliers.memoize(() -> System.nanoTime() + nanoseconds(time));
        return () -> {
            long end = moment.get();
            return System.nanoTime() - end >= 0;
        };
    }

    private static long nanoseconds(Duration time) {
        return (time.compareTo(FOREVER) < 0 ? time : FOREVER).toNanos();
    }
}
