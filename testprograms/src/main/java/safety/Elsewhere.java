package safety;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Safe;
import expect.Expect;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Hazards outside the method that is checked. */
final class Elsewhere {

    interface Scale {
        int of(int x);
    }

    static final class Doubling implements Scale {
        @Override
        public int of(int x) {
            return 2 * x;
        }
    }

    static final class Line {
        private final int[] cells = new int[4];

        int at(int i) {
            return cells[i];
        }
    }

    static final class Decibels {
        static final double FLOOR = Math.log10(Double.parseDouble("0"));

        static int same(int x) {
            return x;
        }
    }

    static native void show(double value);

    @Assume("0 <= result <= 9")
    private static int digit(int x) {
        return (x * x) & 7;
    }

    @Assume("result[] == 0")
    private static int[] zeros() {
        return new int[2];
    }

    private static int depth(int n) {
        return n <= 0 ? 0 : (n * 1000 & 1) | depth(n - 1);
    }

    @Safe
    @Expect(VIOLATED)
    static final class Rate {
        private final int period;

        @Assume("0 <= hertz <= 1000")
        Rate(int hertz) {
            period = 1000 / hertz;
        }

        int period() {
            return period;
        }
    }

    @Safe
    @Expect(VIOLATED)
    static final class Stateless {
        Stateless(int a) {
            show(a + 1);
        }

        static void idle() {}
    }

    static final class Gain {
        private final float gain;

        @Safe
        @Expect(VIOLATED)
        @Assume("0 <= decibels <= 800")
        Gain(double decibels) {
            gain = (float) Math.pow(10, decibels / 20);
        }
    }

    @Safe
    @Expect(VIOLATED)
    static final class Table {
        private static final double[] LOGS = new double[8];

        static {
            for (int i = 0; i < LOGS.length; i++) LOGS[i] = Math.log(i);
        }

        private Table() {}

        static int idle() {
            return 0;
        }
    }

    @Safe
    @Expect(VIOLATED)
    static int assumedResult(int x) {
        return digit(x);
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "array read", slow = true)
    @Assume("0 <= i <= 2")
    static int assumedArray(int i) {
        return zeros()[i];
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "Doubling.of(int)")
    static void uncertain(Scale scale) {
        scale.of(Integer.MAX_VALUE);
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "array read")
    static int ofAnArgument(Line line) {
        return line.at(4);
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "while Decibels is initialised")
    static int initialiser(int x) {
        return Decibels.same(x);
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "recursion", slow = true)
    @Assume("0 <= n <= 3000")
    static void recursive(int n) {
        depth(n);
    }

    @Safe
    @Expect(value = UNKNOWN, reason = "IntStream.sum")
    static int stream(int[] values) {
        return Arrays.stream(values).sum();
    }

    @Safe
    @Expect(UNKNOWN)
    static void callback(Optional<Integer> value) {
        value.ifPresent(x -> show(x * x));
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("-1 <= x <= 1")
    static double reference(double x) {
        DoubleUnaryOperator root = Math::sqrt;
        return root.applyAsDouble(x);
    }

    @Safe
    @Expect(value = PROVED, assumption = "`Elsewhere.show`, which is absent")
    static void absent(short x) {
        show(x + 1);
    }

    private Elsewhere() {}
}
