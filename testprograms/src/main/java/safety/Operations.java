package safety;

import static expect.Verdict.INVALID;
import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Safe;
import expect.Expect;
import java.util.Arrays;

/** Each kind of operation, at the last value that is safe and at the first that is not. */
final class Operations {

    @Safe
    @Expect(PROVED)
    @Assume("abs(a) <= 46340")
    static int square(int a) {
        return a * a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("abs(a) <= 46341")
    static int squareOfMore(int a) {
        return a * a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 3037000500")
    static long longSquare(long a) {
        return a * a;
    }

    @Safe
    @Expect(VIOLATED)
    static long longDifference(long a, long b) {
        return a - b;
    }

    @Safe
    @Expect(VIOLATED)
    static int step(int a) {
        a += 1000;
        return a;
    }

    @Safe
    @Expect(PROVED)
    @Assume("a > Integer.MIN_VALUE")
    static int size(int a) {
        return Math.abs(a) + -a / 2 / Integer.MAX_VALUE;
    }

    @Safe
    @Expect(VIOLATED)
    static int sizeOfAny(int a) {
        return Math.abs(a);
    }

    @Safe
    @Expect(VIOLATED)
    static long negation(long a) {
        return -a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("b <= -1")
    static int quotient(int a, int b) {
        return a / b;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= b <= 9")
    static int remainder(int a, int b) {
        return a % b;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= b <= 9")
    static int floorMod(int a, int b) {
        return Math.floorMod(a, b);
    }

    @Safe
    @Expect(PROVED)
    static int shift(short a) {
        return a << 16;
    }

    @Safe
    @Expect(VIOLATED)
    static int shiftOfChar(char a) {
        return a << 16;
    }

    @Safe
    @Expect(PROVED)
    @Assume("-128 <= a <= 127")
    static byte toByte(int a) {
        return (byte) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("-128 <= a <= 128")
    static byte toByteOfMore(int a) {
        return (byte) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("-1 <= a <= 9")
    static char toChar(int a) {
        return (char) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 2147483648")
    static int narrow(long a) {
        return (int) a;
    }

    @Safe
    @Expect(PROVED)
    @Assume("0 <= a < 2147483648")
    static int truncate(double a) {
        return (int) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 2147483648")
    static int truncateMore(double a) {
        return (int) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 3e9")
    static int round(float a) {
        return Math.round(a);
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 3.5e38")
    static float toFloat(double a) {
        return (float) a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 1e307")
    static double degrees(double a) {
        return Math.toDegrees(a);
    }

    @Safe
    @Expect(PROVED)
    @Assume("0 < a <= 1")
    static double logarithm(double a) {
        return Math.log(a);
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 1")
    static double logarithmOfZero(double a) {
        return Math.log(a);
    }

    /** An operand that isn't finite is the caller's doing. */
    @Safe
    @Expect(PROVED)
    static double halfway(double a) {
        return 0.5 * a + 1;
    }

    @Safe
    @Expect(VIOLATED)
    static double twice(double a) {
        return a + a;
    }

    /** The cast hides the overflow from every later operation. */
    @Safe(allow = "wrap")
    @Expect(VIOLATED)
    @Assume("0 <= a <= 1e200")
    static double hidden(double a) {
        return (int) (a * a) + 1.0;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 1e200")
    static double reciprocal(double a) {
        return 1 / (a * a + 1) + 1;
    }

    @Safe
    @Expect(VIOLATED)
    static void dead(int a) {
        int unused = a * 2;
    }

    @Safe
    @Expect(VIOLATED)
    static int constant() {
        int big = Integer.MAX_VALUE;
        return big + 1;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= i <= 4")
    static double caught(int i) {
        double[] table = new double[4];
        try {
            table[i] = 1;
            return 1;
        } catch (Throwable e) {
            return 0;
        }
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= n <= 5")
    static void copy(int n) {
        System.arraycopy(new int[4], 0, new int[8], 0, n);
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= n <= 5")
    static void fill(int n) {
        Arrays.fill(new int[4], 0, n, 1);
    }

    @Safe
    @Expect(PROVED)
    static int ofTheCaller(int[] values, int i) {
        return values[i];
    }

    @Safe
    @Expect(PROVED)
    @Assume("0 <= a <= 9")
    static void asserted(int a) {
        assert a < 10 : a;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 10")
    static void assertedOfMore(int a) {
        assert a < 10 : a;
    }

    @Safe(allow = "assert")
    @Expect(PROVED)
    static void allowed(int a) {
        assert a < 10;
    }

    /** With assertions off, nothing guards the division. */
    @Safe(allow = "assert")
    @Expect(VIOLATED)
    @Assume("0 <= a <= 9")
    static int guardedByAssert(int a) {
        assert a != 0;
        return 100 / a;
    }

    @Safe(allow = "assert")
    @Expect(VIOLATED)
    @Assume("0 <= a <= 9")
    static void withinAssert(int a) {
        assert 100 / a > 0;
    }

    @Safe(allow = {"wrap", "exception"})
    @Expect(PROVED)
    static int hash(int a, int b) {
        return 31 * a / b;
    }

    @Safe
    @Expect(PROVED)
    static int exact(int a, int b) {
        return Math.addExact(a, b);
    }

    @Safe
    @Expect(value = INVALID, reason = "contradict")
    @Assume("a > 1 && a < 0")
    static int never(int a) {
        return a + 1;
    }

    private Operations() {}

    @Safe
    @Expect(PROVED)
    @Assume("abs(a) <= 9 && abs(b) <= 9")
    static double guardedQuotient(double a, double b) {
        return Math.abs(b) < 1e-300 ? 0 : a / b;
    }

    @Safe
    @Expect(VIOLATED)
    @Assume("abs(a) <= 9 && -1e-308 <= b <= 9")
    static double guardedTooLittle(double a, double b) {
        return Math.abs(b) < 1e-308 ? 0 : a / b;
    }

    @Safe
    @Expect(PROVED)
    @Assume("0 <= start <= now")
    static long elapsed(long start, long now) {
        return now - start;
    }

    @Safe
    @Expect(PROVED)
    static long saturated(long a, long b) {
        return a < 0 || b < 0 ? 0 : a > Long.MAX_VALUE - b ? Long.MAX_VALUE : a + b;
    }

    /** Only one of the paths uses the square. */
    @Safe
    @Expect(VIOLATED)
    @Assume("0 <= a <= 1e200")
    static double usedOnOnePath(double a) {
        double square = a * a;
        return a < 1 ? square + square : 0;
    }
}
