package dev.polyinv.polynomial;

/**
 * Arithmetic on doubles that rounds up or down. An exact result stays exact, so that a bound such as {@code x <= 5}
 * survives. Infinity stands for "no bound", so zero times infinity is zero.
 */
public final class Directed {
    /** Between these sizes Dekker's product is exact: nothing in it underflows or overflows. */
    private static final double SMALL = 0x1p-450;

    private static final double LARGE = 0x1p450;
    private static final double SPLITTER = 0x1p27 + 1;

    private Directed() {}

    /** A double that is at least {@code a + b}. */
    public static double addUp(double a, double b) {
        double sum = a + b;
        if (Double.isNaN(sum)) {
            return Double.POSITIVE_INFINITY;
        }
        if (Double.isInfinite(sum)) {
            return Double.isInfinite(a) || Double.isInfinite(b) ? sum : Math.nextUp(sum);
        }
        // With the larger operand first, both subtractions are exact.
        double lost = Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
        return lost > 0 ? Math.nextUp(sum) : sum;
    }

    /** A double that is at most {@code a + b}. */
    public static double addDown(double a, double b) {
        return -addUp(-a, -b);
    }

    /** A double that is at least {@code a * b}. */
    public static double multiplyUp(double a, double b) {
        if (a == 0 || b == 0) {
            return 0;
        }
        double product = a * b;
        if (moderate(a) && moderate(b)) {
            return lostByProduct(a, b, product) > 0 ? Math.nextUp(product) : product;
        }
        return nudgeUp(product, (a < 0) != (b < 0));
    }

    /** A double that is at most {@code a * b}. */
    public static double multiplyDown(double a, double b) {
        return -multiplyUp(-a, b);
    }

    /** A double that is at least {@code a / b}, for {@code b != 0}. */
    public static double divideUp(double a, double b) {
        if (a == 0) {
            return 0;
        }
        double quotient = a / b;
        if (moderate(quotient) && moderate(b)) {
            boolean enough = b > 0 ? multiplyDown(quotient, b) >= a : multiplyUp(quotient, b) <= a;
            return enough ? quotient : Math.nextUp(quotient);
        }
        return nudgeUp(Double.isNaN(quotient) ? Double.POSITIVE_INFINITY : quotient, (a < 0) != (b < 0));
    }

    /** A double that is at most {@code a / b}, for {@code b != 0}. */
    public static double divideDown(double a, double b) {
        return -divideUp(-a, b);
    }

    /** A double that is at least the square root of {@code a >= 0}. */
    public static double sqrtUp(double a) {
        double root = Math.sqrt(a);
        return multiplyDown(root, root) >= a ? root : Math.nextUp(root);
    }

    /** A double that is at most the square root of {@code a >= 0}. */
    public static double sqrtDown(double a) {
        double root = Math.sqrt(a);
        return multiplyUp(root, root) <= a ? root : Math.nextDown(root);
    }

    private static double nudgeUp(double nearest, boolean negative) {
        return negative ? Math.min(0, Math.nextUp(nearest)) : Math.nextUp(nearest);
    }

    private static boolean moderate(double value) {
        return Math.abs(value) >= SMALL && Math.abs(value) <= LARGE;
    }

    /** Exactly {@code a * b - product}, by Dekker's method. Math.fma is very slow where the processor lacks it. */
    private static double lostByProduct(double a, double b, double product) {
        double aHigh = highHalf(a);
        double aLow = a - aHigh;
        double bHigh = highHalf(b);
        double bLow = b - bHigh;
        return aLow * bLow - (((product - aHigh * bHigh) - aLow * bHigh) - aHigh * bLow);
    }

    private static double highHalf(double value) {
        double spread = SPLITTER * value;
        return spread - (spread - value);
    }
}
