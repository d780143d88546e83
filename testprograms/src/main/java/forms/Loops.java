package forms;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

final class Loops {
    record Complex(double re, double im) {
        Complex times(Complex other) {
            return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
        }
    }

    @Assume("-1 <= result <= 1")
    static native double sample();

    @Assume("0 <= x <= 1")
    @Invariant(bound = "x")
    @Expect(value = PROVED, atLeast = 1.99, atMost = 2.002)
    static double inSequence(double x, int rises, int falls) {
        for (int i = 0; i < rises; i++) {
            x = 0.5 * x + 1;
        }
        for (int i = 0; i < falls; i++) {
            x *= 0.9;
        }
        return x;
    }

    @Invariant(bound = "x")
    @Expect(value = PROVED, atLeast = 1024, atMost = 1025)
    static void ofConstants() {
        double x = 1;
        for (int i = 0; i < 10; i++) {
            x *= 2;
        }
    }

    @Assume("1 <= x <= 2")
    @Invariant("x <= 1000")
    @Expect(VIOLATED)
    static void longEnoughToFail(double x) {
        for (long i = 0; i < 10; i++) {
            x *= 2;
        }
    }

    @Invariant("abs(z.re) <= 1.001")
    @Expect(PROVED)
    static void overAValueObject() {
        Complex turn = new Complex(0.6, 0.7);
        Complex z = new Complex(1, 0);
        while (true) {
            z = z.times(turn);
        }
    }

    /** Each echo is at most 0.7 of the one before, so the sum stays below 1 / 0.3. */
    @Invariant("abs(y) <= 3.34")
    @Expect(PROVED)
    static void overALongDelayLine() {
        double[] line = new double[44_100];
        double y = 0;
        for (int at = 0; ; at = (at + 1) % line.length) {
            y = sample() + 0.7 * line[at];
            line[at] = y;
        }
    }

    /** The 9 is read when the index comes round to it. */
    @Invariant("y <= 2")
    @Expect(VIOLATED)
    static void overADelayLineWithAStrayWrite() {
        double[] line = new double[44_100];
        int index = 0;
        double y = 0;
        while (true) {
            y = line[index];
            line[index] = 0.5 * y + 1;
            line[77] = 9;
            index = (index + 1) % line.length;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 1")
    @Expect(value = PROVED, warning = "never entered")
    static void neverEntered(double x) {
        while (x > 2) {
            x *= 2;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("gain <= 2")
    @Expect(value = PROVED, warning = "never writes")
    static void aboutTheWrongVariable(double x) {
        double gain = 2;
        while (true) {
            x *= gain;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 10")
    @Expect(value = PROVED, assumption = "break")
    static double leftByBreak(double x) {
        while (true) {
            x = 2 * x + 1;
            if (x > 10) {
                break;
            }
        }
        return x;
    }

    static native double unchecked();

    @Invariant("abs(x) <= 2.01")
    @Expect(PROVED)
    static void unknownValueBehindAGuard() {
        double x = 0;
        while (true) {
            double u = unchecked();
            if (u >= -1 && u <= 1) {
                x = 0.5 * x + u;
            }
        }
    }
}
