package safety;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Safe;
import expect.Expect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The hazard is in the JDK, or behind a call that isn't followed. */
final class Unseen {
    static void copy(int n) {
        if (n <= 0) return;
        if (n * 31 + 7 == 38292) System.arraycopy(new int[8], 0, new int[4], 0, 8);
        copy(n - 1);
    }

    @Safe(allow = "wrap")
    @Expect(UNKNOWN)
    static void recursion(int n) {
        copy(n);
    }

    @Assume("0 <= n <= 9")
    @Safe
    @Expect(VIOLATED)
    static Duration share(int n) {
        return Duration.ofSeconds(1).dividedBy(n);
    }

    @Assume("1 <= n <= 9")
    @Safe
    @Expect(PROVED)
    static Duration shareRepaired(int n) {
        return Duration.ofSeconds(1).dividedBy(n);
    }

    interface Source {
        @Assume("-1 <= result[0] <= 1")
        double[] get();
    }

    static final class Pair implements Source {
        @Override
        public double[] get() {
            return new double[2];
        }
    }

    @Safe
    @Expect(value = UNKNOWN, slow = true)
    static double fourth(Source source) {
        return source.get()[3];
    }

    @Safe
    @Expect(value = UNKNOWN, slow = true)
    static final class Chain {
        private final List<DoubleUnaryOperator> stages = new ArrayList<>();

        void addRoot() {
            stages.add(Math::sqrt);
        }

        @Assume("-1 <= x <= 1")
        double apply(int i, double x) {
            return stages.get(i).applyAsDouble(x);
        }
    }

    private Unseen() {}
}
