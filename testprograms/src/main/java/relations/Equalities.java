package relations;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** The loops are the classic ones of the NLA suite (Rodríguez-Carbonell and Kapur; Nguyen et al.). */
final class Equalities {
    @Assume("count <= 65535")
    @Invariant("2*sum == term^2 + term")
    @Expect(PROVED)
    static void triangular(int count) {
        int sum = 0;
        for (int term = 0; term < count; ) {
            sum += ++term;
        }
    }

    /** The identity holds modulo 2^32 only: the last turn wraps around. */
    @Assume("count <= 66")
    @Invariant("2*sum == 1000000*(term^2 + term)")
    @Expect(VIOLATED)
    static void triangularThatWraps(int count) {
        int sum = 0;
        for (int term = 0; term < count; ) {
            sum += 1_000_000 * ++term;
        }
    }

    /** The coefficients don't wrap, because their signs alternate. */
    @Assume("x >= 1 && y >= 1")
    @Invariant("a == p*x + r*y && b == q*x + s*y")
    @Expect(PROVED)
    static void bezout(int x, int y) {
        long a = x, b = y, p = 1, q = 0, r = 0, s = 1;
        while (b != 0) {
            long quotient = a / b;
            long rest = a % b;
            long nextQ = p - q * quotient;
            long nextS = r - s * quotient;
            a = b;
            b = rest;
            p = q;
            q = nextQ;
            r = s;
            s = nextS;
        }
    }

    /** Halving loses nothing, because the divisor was doubled as often. */
    @Assume("0 <= dividend <= 1000 && 1 <= divisor <= 100")
    @Invariant("dividend == quotient*shifted + rest")
    @Expect(PROVED)
    static void longDivision(int dividend, int divisor) {
        int quotient = 0, rest = dividend, shifted = divisor;
        while (rest >= shifted) {
            shifted *= 2;
        }
        while (shifted != divisor) {
            quotient *= 2;
            shifted /= 2;
            if (rest >= shifted) {
                quotient++;
                rest -= shifted;
            }
        }
    }

    @Assume("0 <= n <= 1000000000")
    @Invariant("result^2 <= n < (result + 1)^2")
    @Expect(PROVED)
    @Invariant("n + 1 < (result + 1)^2")
    @Expect(VIOLATED)
    static int squareRoot(int n) {
        int root = 0, square = 1, odd = 1;
        while (square <= n) {
            root++;
            odd += 2;
            square += odd;
        }
        return root;
    }

    /** Halves of this size are doubles, so nothing is rounded. */
    @Assume("0 <= a <= 100000000")
    @Invariant("a == 2*x + r^2 - r")
    @Expect(PROVED)
    static void halvesInADouble(int a) {
        double x = a / 2.0;
        for (int r = 0; x > r; r++) {
            x -= r;
        }
    }

    @Assume("0 <= a <= 16777217")
    @Invariant("a == 2*x + r^2 - r")
    @Expect(VIOLATED)
    static void halvesInAFloat(int a) {
        float x = a / 2f;
        for (int r = 0; x > r; r++) {
            x -= r;
        }
    }

    static final class Window {
        private final int[] window = new int[64];
        private int next;
        private long sum;

        @Assume("0 <= sample <= 1023")
        @Invariant("0 <= result <= 65472")
        @Expect(PROVED)
        @Invariant(bound = "result")
        @Expect(value = PROVED, atLeast = 65472, atMost = 65473, slow = true)
        long add(int sample) {
            sum += sample - window[next];
            window[next] = sample;
            next = (next + 1) % window.length;
            return sum;
        }
    }
}
