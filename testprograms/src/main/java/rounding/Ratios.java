package rounding;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Quotients in which the divisor cancels. */
final class Ratios {
    @Assume("abs(x) <= 9 && abs(y) <= 9")
    @Invariant("abs(result) <= 1.000001")
    @Expect(PROVED)
    @Invariant("abs(result) < 1")
    @Expect(VIOLATED)
    static double cosine(double x, double y) {
        double length = Math.sqrt(x * x + y * y);
        return length > 1e-9 ? x / length : 0;
    }

    /** The square underflows, and is rounded down by almost a third. */
    @Assume("2e-162 <= x <= 2.7e-162")
    @Invariant("result <= 1.1")
    @Expect(VIOLATED)
    static double tinyCosine(double x) {
        return x / Math.sqrt(x * x);
    }

    @Assume("abs(x) <= 1 && abs(y) <= 1 && x^2 + y^2 >= 0.25")
    @Invariant("abs(result) <= 1.000001")
    @Expect(PROVED)
    static double outsideADisc(double x, double y) {
        return x / Math.sqrt(x * x + y * y);
    }

    static final class Phasor {
        private double re = 1;
        private double im;

        @Assume("abs(turn) <= 0.1")
        @Invariant("0.999 <= re^2 + im^2 <= 1.001")
        @Expect(PROVED)
        @Invariant("re^2 + im^2 <= 1")
        @Expect(VIOLATED)
        void rotate(double turn) {
            double a = re - turn * im;
            double b = im + turn * re;
            double scale = 1 / Math.sqrt(a * a + b * b);
            re = a * scale;
            im = b * scale;
        }
    }

    static final class HitRate {
        private long hits;
        private long calls;

        @Invariant("0 <= result <= 1")
        @Expect(PROVED)
        @Invariant("result < 1")
        @Expect(VIOLATED)
        double record(boolean hit) {
            calls++;
            if (hit) {
                hits++;
            }
            return (double) hits / calls;
        }
    }
}
