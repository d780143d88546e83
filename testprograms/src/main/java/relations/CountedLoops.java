package relations;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class CountedLoops {
    @Assume("0 <= result <= 255")
    static native int pixel();

    @Assume("-1 <= values[] <= 1 && 1 <= values.length <= 100000")
    @Invariant("abs(result) <= 1.001")
    @Expect(PROVED)
    static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    @Assume("0 <= width <= 100 && 0 <= height <= 50")
    @Invariant(bound = "result")
    @Expect(value = PROVED, atLeast = 1_275_000, atMost = 1_275_001)
    static int nested(int width, int height) {
        int sum = 0;
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                sum += pixel();
            }
        }
        return sum;
    }

    /** 1.01^360 is 35.94964... */
    @Assume("0 <= rate <= 0.01 && 0 <= months <= 360")
    @Invariant(bound = "result")
    @Expect(value = PROVED, atLeast = 35.9496, atMost = 35.95)
    static double compound(double rate, int months) {
        double value = 1;
        for (int month = 0; month < months; month++) {
            value *= 1 + rate;
        }
        return value;
    }

    /** Welford's method, which starts afresh from NaN. */
    static final class Variance {
        private long count;
        private double mean = Double.NaN, squares = Double.NaN;

        @Assume("-1 <= x <= 1")
        @Invariant("result <= 1.001")
        @Expect(value = PROVED, slow = true)
        @Invariant("result <= 0.999")
        @Expect(VIOLATED)
        double add(double x) {
            if (count == 0 || count == 1000) {
                count = 0;
                mean = 0;
                squares = 0;
            }
            double deviation = x - mean;
            mean += deviation / ++count;
            squares += deviation * (x - mean);
            return squares / count;
        }
    }

    /** 0.9^50 is 0.0051537... */
    @Assume("-1 <= y <= 1 && turns >= 50")
    @Invariant("abs(result) <= 0.005154")
    @Expect(PROVED)
    @Invariant("abs(result) <= 0.005153")
    @Expect(VIOLATED)
    static double decay(double y, int turns) {
        for (int turn = 0; turn < turns; turn++) {
            y *= 0.9;
        }
        return y;
    }

    /** No relation and no flowpipe bounds this, so boxes are pushed through each turn. Java gives 173566 for 100. */
    @Assume("0 <= start <= 100")
    @Invariant("result <= 173566")
    @Expect(PROVED)
    static int interestInCents(int start) {
        int cents = start;
        for (int day = 0; day < 900; day++) {
            cents += (cents >> 7) + 1;
        }
        return cents;
    }
}
