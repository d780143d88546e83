package dev.polyinv.engine.error;

/** An approximate number of about 106 bits: the sum of two doubles, of which the second is below the first's last place. */
record Wide(double hi, double lo) implements Comparable<Wide> {
    static final Wide ZERO = of(0);
    static final Wide ONE = of(1);
    static final Wide NAN = of(Double.NaN);

    private static final double SPLITTER = 0x1p27 + 1;

    static Wide of(double value) {
        return new Wide(value, 0);
    }

    private static Wide sum(double a, double b) {
        double sum = a + b;
        double part = sum - a;
        return new Wide(sum, (a - (sum - part)) + (b - part));
    }

    private static double highHalf(double value) {
        double spread = SPLITTER * value;
        return spread - (spread - value);
    }

    Wide plus(Wide other) {
        Wide high = sum(hi, other.hi);
        Wide low = sum(lo, other.lo);
        Wide rough = sum(high.hi, high.lo + low.hi);
        return sum(rough.hi, rough.lo + low.lo);
    }

    Wide minus(Wide other) {
        return plus(other.negate());
    }

    Wide negate() {
        return new Wide(-hi, -lo);
    }

    Wide times(Wide other) {
        double product = hi * other.hi;
        double a = highHalf(hi);
        double b = highHalf(other.hi);
        double lost = ((a * b - product) + a * (other.hi - b) + (hi - a) * b) + (hi - a) * (other.hi - b);
        return sum(product, lost + (hi * other.lo + lo * other.hi));
    }

    Wide dividedBy(Wide divisor) {
        double first = hi / divisor.hi;
        return sum(first, minus(divisor.times(of(first))).hi / divisor.hi);
    }

    Wide scalb(int exponent) {
        return new Wide(Math.scalb(hi, exponent), Math.scalb(lo, exponent));
    }

    Wide sqrt() {
        Wide root = of(Math.sqrt(hi));
        return hi == 0 ? ZERO : sum(root.hi, minus(root.times(root)).hi / (2 * root.hi));
    }

    Wide abs() {
        return hi < 0 ? negate() : this;
    }

    Wide floor() {
        double whole = Math.floor(hi);
        return whole == hi ? sum(whole, Math.floor(lo)) : of(whole);
    }

    Wide truncate() {
        return hi < 0 ? negate().floor().negate() : floor();
    }

    /** A tie goes to the even number. */
    Wide rint() {
        return lo == 0 ? of(Math.rint(hi)) : plus(of(0.5)).floor();
    }

    boolean isFinite() {
        return Double.isFinite(hi) && Double.isFinite(lo);
    }

    @Override
    public int compareTo(Wide other) {
        return (int) Math.signum(hi == other.hi ? lo - other.lo : hi - other.hi);
    }
}
