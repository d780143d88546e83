package dev.polyinv.analyzer.report;

import dev.polyinv.polynomial.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;

/** Numbers for people, the same in every locale. What is proved is rounded to the safe side, so it stays true. */
public final class Figures {
    /** Enough to show a gap of 0.001%. */
    private static final int DIGITS = 7;

    /** Enough to tell any two doubles apart. */
    private static final int ALL_DIGITS = 17;

    /** Every decimal of so many digits survives the trip through a double. */
    private static final MathContext TIDY = new MathContext(15, RoundingMode.CEILING);

    private Figures() {}

    /** For programs: at least the value, without the noise in its last digits. 10.999999999999998 gives 11. */
    static double tidyUp(double value) {
        return Double.isFinite(value)
                ? Math.max(
                        value,
                        Math.min(
                                Double.MAX_VALUE,
                                BigDecimal.valueOf(value).round(TIDY).doubleValue()))
                : value;
    }

    static Interval tidyOutward(Interval range) {
        return new Interval(-tidyUp(-range.lo()), tidyUp(range.hi()));
    }

    public static String up(double value) {
        return format(value, DIGITS, RoundingMode.CEILING);
    }

    public static String nearest(double value) {
        return format(value, DIGITS, RoundingMode.HALF_EVEN);
    }

    public static String outward(Interval range) {
        return format(range, RoundingMode.FLOOR, RoundingMode.CEILING);
    }

    public static String nearest(Interval range) {
        return format(range, RoundingMode.HALF_EVEN, RoundingMode.HALF_EVEN);
    }

    public static String percent(double share) {
        return share >= 0 && share < 1e-6 ? "< 0.0001%" : format(100 * share, 2, RoundingMode.CEILING) + "%";
    }

    public static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.1f s", time.toMillis() / 1e3);
    }

    /** Such as {@code 1 step} or {@code 2 steps}. */
    public static String count(long number, String one, String several) {
        return number + " " + (number == 1 ? one : several);
    }

    /** When a run has taken this many steps. */
    public static String after(long steps) {
        return steps == 0 ? "at the start" : "after " + count(steps, "step", "steps");
    }

    /** A narrow range far from zero needs more digits to show its width. */
    private static String format(Interval range, RoundingMode low, RoundingMode high) {
        double narrowness = range.isBounded() && !range.isPoint() ? range.magnitude() / range.width() : 1;
        int digits = (int) Math.min(ALL_DIGITS, DIGITS + Math.max(0, Math.log10(narrowness) - 2));
        return "[" + format(range.lo(), digits, low) + ", " + format(range.hi(), digits, high) + "]";
    }

    private static String format(double value, int digits, RoundingMode mode) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits, mode)).stripTrailingZeros();
        double magnitude = Math.abs(value);
        return magnitude >= 1 && magnitude < 1e9
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }
}
