package dev.polyinv.transition;

import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.SignedValues.Sum;
import dev.polyinv.transition.SignedValues.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bounds {@code k * a + (1 - k) * b} for any k from 0 to 1, with each operation rounded to the nearest in one type. Let u
 * be the type's relative error, and j the computed 1 - k. The sum grows with a and with b, so take both at their limits.
 */
final class Blend {
    /** Four times a float's relative error. */
    private static final double FLOAT_MARGIN = 0x1p-22;

    private static final double DOUBLE_MARGIN = 0x1p-51;

    /** This times u² is above what a product may lose to underflow, in either type. */
    private static final double TINY = 0x1p-80;

    private static final Interval UNIT = new Interval(0, 1);

    /** Enough for {@code k * d * d}. */
    private static final int MAX_FACTORS = 3;

    private record Weighted(Term weight, Term value) {}

    private final SignedValues terms;
    private final Differences differences;

    Blend(SignedValues terms, Differences differences) {
        this.terms = terms;
        this.differences = differences;
    }

    /** At least a finite floating-point term. It is infinite unless that is a blend. */
    double highest(Term blend) {
        Sum sum = terms.sum(blend);
        double bound = Double.POSITIVE_INFINITY;
        if (sum != null) {
            for (Weighted first : readings(sum.first(), blend)) {
                for (Weighted second : readings(sum.second(), blend)) {
                    bound = Math.min(bound, Math.min(highest(first, second, blend), highest(second, first, blend)));
                }
            }
            bound = Math.min(
                    bound,
                    Math.min(
                            underPower(sum.first(), sum.second(), blend),
                            underPower(sum.second(), sum.first(), blend)));
        }
        return bound;
    }

    /** A power of two from 1 up scales both weights exactly, and their sum is at most 1 + u / 2. */
    private double underPower(Term kept, Term rest, Term blend) {
        double bound = Double.POSITIVE_INFINITY;
        for (Weighted reading : readings(rest, blend)) {
            Sum complement = terms.sum(reading.weight);
            Term k = complement == null ? null : complement.second().negate();
            if (k != null && isComplement(reading.weight, k, blend)) {
                bound = Math.min(bound, Math.max(power(reading.value), scale(kept, k, blend, MAX_FACTORS)));
            }
        }
        return bound;
    }

    /**
     * At least a finite floating-point term. It is infinite unless that is j (a + k b), as in an exponentially weighted
     * variance. If 1 + k is rounded to 1 + 2mu > 1 then j <= 1 - (2m - 1) u, and their product is below 1 + u.
     */
    double highestProduct(Term product) {
        double bound = Double.POSITIVE_INFINITY;
        for (Weighted reading : readings(product, product)) {
            Sum complement = terms.sum(reading.weight);
            Sum sum = terms.sum(reading.value);
            if (complement != null && sum != null && terms.type(reading.value) == terms.type(product)) {
                Term k = complement.second().negate();
                if (isComplement(reading.weight, k, product)) {
                    bound = Math.min(bound, Math.max(power(sum.first()), scale(sum.second(), k, product, MAX_FACTORS)));
                    bound = Math.min(bound, Math.max(power(sum.second()), scale(sum.first(), k, product, MAX_FACTORS)));
                }
            }
        }
        return bound;
    }

    /**
     * At least the real quotient of two finite terms, of which the second is positive. It is infinite unless that is (v a +
     * w b) / (v + w), perhaps with w = 1. For a power of two P, the dividend is at most P times the computed v + w.
     */
    double highestMean(Term dividend, Term divisor) {
        Sum sum = terms.type(dividend).isWhole() ? null : terms.sum(dividend);
        return sum == null
                ? Double.POSITIVE_INFINITY
                : Math.min(
                        highestMean(sum.first(), sum.second(), dividend, divisor),
                        highestMean(sum.second(), sum.first(), dividend, divisor));
    }

    private double highestMean(Term first, Term second, Term dividend, Term divisor) {
        double bound = Double.POSITIVE_INFINITY;
        Sum weights = terms.type(divisor) == terms.type(dividend) ? terms.sum(divisor) : null;
        if (weights != null) {
            bound = Math.max(
                    scale(first, weights.first(), dividend, MAX_FACTORS),
                    scale(second, weights.second(), dividend, MAX_FACTORS));
        }
        for (Weighted reading : readings(first, dividend)) {
            if (isNextCount(divisor, reading.weight, terms.type(dividend))) {
                bound = Math.min(bound, Math.max(power(reading.value), power(second)));
            }
        }
        return bound;
    }

    /**
     * Whether the two are whole numbers m > n >= 0, cast to the type. Then the computed (cast n) + 1 is at most cast m:
     * where n itself is rounded, adding 1 changes nothing. That covers a long that has saturated too.
     */
    private boolean isNextCount(Term next, Term count, NumberType type) {
        Term m = uncast(next, type);
        Term n = uncast(count, type);
        if (m == null || n == null || terms.range(n).lo() < 0) {
            return false;
        }
        return differences.excess(n, m) <= -1
                || (!count.equals(n)
                        && terms.rounding(count) > 0
                        && terms.is(m, Operation.SATURATED_ADD)
                        && terms.type(m) == NumberType.LONG
                        && m.factor() > 0
                        && terms.operand(m, 0).equals(n)
                        && terms.range(terms.operand(m, 1)).lo() >= 1);
    }

    /** The whole number whose cast to the type is the term, if there is one. */
    private @Nullable Term uncast(Term term, NumberType type) {
        if (terms.type(term).isWhole()) {
            return terms.holds(type, term) ? term : null;
        }
        boolean cast = terms.is(term, Operation.CONVERT) || terms.is(term, Operation.FROM_LONG);
        return cast
                        && term.factor() > 0
                        && terms.type(term) == type
                        && terms.type(terms.operand(term, 0)).isWhole()
                ? terms.operand(term, 0)
                : null;
    }

    /** A power of two P from 1 up such that the term is at most P times a weight, which is then of the blend's type and not negative. */
    private double scale(Term term, Term weight, Term blend, int factors) {
        Interval weights = terms.range(weight);
        if (weights.lo() < 0 || !terms.holds(terms.type(blend), weight)) {
            return Double.POSITIVE_INFINITY;
        } else if (weights.equals(Interval.ONE)) {
            return power(term);
        }
        double bound = Double.POSITIVE_INFINITY;
        for (Weighted reading : readings(term, blend)) {
            if (reading.weight.equals(weight)) {
                bound = Math.min(bound, power(reading.value));
            } else if (factors > 2) {
                double inner = Math.max(
                        scale(reading.weight, weight, blend, factors - 1),
                        scale(reading.weight.negate(), weight, blend, factors - 1));

                double size = inner * Math.max(power(reading.value), power(reading.value.negate()));
                bound = Math.min(bound, size);
            }
        }
        return bound;
    }

    /** The least power of two from 1 up that the term doesn't exceed. */
    private double power(Term term) {
        double greatest = Math.max(1, terms.range(term).hi());
        return Math.scalb(1.0, Math.getExponent(Math.nextDown(greatest)) + 1);
    }

    private double highest(Weighted kept, Weighted rest, Term blend) {
        if (!isComplement(rest.weight, kept.weight, blend)) {
            return Double.POSITIVE_INFINITY;
        }
        double a = terms.range(kept.value).hi();
        double b = terms.range(rest.value).hi();
        double bound = lopsided(a, b, blend);
        // If k is itself 1 - t, then j is exact, so k is also the computed 1 - j.
        boolean symmetric = terms.is(kept.weight, Operation.SUBTRACT)
                && isComplement(kept.weight, terms.operand(kept.weight, 1), blend);
        return symmetric ? Math.min(bound, lopsided(b, a, blend)) : bound;
    }

    /**
     * A limit L of the type, with a <= L and b + 4u|b| <= L. For k = 1 the sum is a. Otherwise j >= u, and the computed j b
     * is below (1 - k) L. The computed k L is at most half the gap above L too high, so the sum is rounded to L at most.
     */
    private double lopsided(double a, double b, Term blend) {
        double margin = terms.type(blend).bits() == Float.SIZE ? FLOAT_MARGIN : DOUBLE_MARGIN;
        double limit = Math.max(a, Directed.addUp(b, Directed.multiplyUp(margin, Math.abs(b))));
        return Math.abs(limit) < TINY ? TINY : terms.type(blend).ceiling(limit);
    }

    /** Whether the first is the computed 1 - k, in the blend's type, for a k of that type from 0 to 1. */
    private boolean isComplement(Term complement, Term k, Term blend) {
        Sum sum = terms.sum(complement);
        return sum != null
                && terms.type(complement) == terms.type(blend)
                && terms.range(sum.first()).equals(Interval.ONE)
                && sum.second().equals(k.negate())
                && terms.holds(terms.type(blend), k)
                && UNIT.contains(terms.range(k));
    }

    /** The ways to read a product of the blend's type as a weight times a value. */
    private List<Weighted> readings(Term product, Term blend) {
        List<Weighted> readings = new ArrayList<>();
        if (terms.is(product, Operation.MULTIPLY) && terms.type(product) == terms.type(blend)) {
            for (int index = 0; index < 2; index++) {
                Term value = terms.operand(product, 1 - index);
                if (terms.isFinite(value)) {
                    readings.add(
                            new Weighted(terms.operand(product, index), product.factor() > 0 ? value : value.negate()));
                }
            }
        }
        return readings;
    }
}
