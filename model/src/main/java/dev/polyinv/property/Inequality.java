package dev.polyinv.property;

import dev.polyinv.polynomial.Polynomial;
import java.util.function.IntFunction;

/** {@code excess <= 0}, or {@code excess < 0} if strict, over the reals. */
public record Inequality(Polynomial excess, boolean strict) {
    public static Inequality atMostZero(Polynomial excess) {
        return new Inequality(excess, false);
    }

    public static Inequality atMost(Polynomial value, double limit) {
        return atMostZero(value.plus(-limit));
    }

    public static Inequality atLeast(Polynomial value, double limit) {
        return atMostZero(value.negate().plus(limit));
    }

    public Inequality negate() {
        return new Inequality(excess.negate(), !strict);
    }

    /** Whether the inequality holds where its excess has this sign. */
    public boolean admitsSign(int sign) {
        return strict ? sign < 0 : sign <= 0;
    }

    /** Exact. A value that isn't finite satisfies no inequality that reads it. */
    public boolean holdsAt(double[] point) {
        return excess.variables().stream().allMatch(k -> Double.isFinite(point[k]))
                && admitsSign(excess.valueAt(point).signum());
    }

    /** True only if the two differ by a constant, and this one is at least as strong. */
    public boolean implies(Inequality other) {
        Polynomial rise = other.excess.minus(excess);
        int sign = rise.constantTerm().signum();
        return rise.isConstant() && (strict ? sign <= 0 : other.admitsSign(sign));
    }

    public Inequality substitute(IntFunction<Polynomial> replacement) {
        return new Inequality(excess.substitute(replacement), strict);
    }

    public String format(IntFunction<String> names) {
        return excess.format(names) + (strict ? " < 0" : " <= 0");
    }
}
