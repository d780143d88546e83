package standard;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.function.Supplier;

/** Values that are computed at their first use, in the way of Kotlin's {@code by lazy}. */
public final class Deferred {
    private Deferred() {}

    static final class Memo {
        private static final Object UNSET = new Object();
        private final Supplier<Object> maker;
        private Object value = UNSET;

        Memo(Supplier<Object> maker) {
            this.maker = maker;
        }

        Object get() {
            if (value == UNSET) {
                value = maker.get();
            }
            return value;
        }
    }

    static final class Gain {
        private final Memo gain = new Memo(Gain::design);
        private double y;

        private static float design() {
            return 0.75f;
        }

        @Assume("-1 <= x <= 1")
        @Invariant("abs(result) <= 4.01")
        @Invariant("abs(result) <= 3.99")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double next(double x) {
            y = ((Number) gain.get()).doubleValue() * y + x;
            return y;
        }
    }

    private static int seven() {
        return 7;
    }

    /** The box has the method's own type, and the JVM shares it with other boxes. */
    @Invariant("result == 0")
    @Expect(UNKNOWN)
    static int sharedBox() {
        Supplier<Object> maker = Deferred::seven;
        Object other = 7;
        return maker.get() == other ? 1 : 0;
    }

    @Invariant("result == 1")
    @Invariant("result == 0")
    @Expect(PROVED)
    @Expect(VIOLATED)
    static int typeOfBox() {
        Supplier<Object> maker = Deferred::seven;
        return maker.get() instanceof Integer ? 1 : 0;
    }
}
