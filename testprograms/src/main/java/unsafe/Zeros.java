package unsafe;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Each property that isn't proved is false only for -0.0, which equals zero. */
final class Zeros {
    private Zeros() {}

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double reciprocal(double x) {
        return Math.max(-1, Math.min(1, 1 / (2 * x)));
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double copiedSign(double x) {
        return Math.copySign(1, x);
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double angle(double x) {
        return Math.atan2(x, -1);
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double power(double x) {
        return Math.max(-1, Math.min(1, Math.pow(x, -1)));
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double bits(double x) {
        return Double.doubleToRawLongBits(x) < 0 ? -1 : 1;
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double order(double x) {
        return Double.compare(x, 0);
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(UNKNOWN)
    static double boxed(double x) {
        return Double.valueOf(x).equals(0.0) ? 1 : -1;
    }

    @Assume("x == 0")
    @Invariant("result >= 0")
    @Expect(PROVED)
    static double square(double x) {
        return Math.pow(x, 2) + x / 2;
    }
}
