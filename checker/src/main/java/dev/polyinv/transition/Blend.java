package dev.polyinv.transition;

import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Terms.Sum;
import dev.polyinv.transition.Terms.Term;
import java.util.ArrayList;
import java.util.List;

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

    private record Weighted(Term weight, Term value) {}

    private final Terms terms;

    Blend(Terms terms) {
        this.terms = terms;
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
        }
        return bound;
    }

    private double highest(Weighted kept, Weighted rest, Term blend) {
        if (!isComplement(rest.weight, kept.weight, blend)) {
            return Double.POSITIVE_INFINITY;
        }
        double a = terms.range(kept.value).hi();
        double b = terms.range(rest.value).hi();
        // A power of two from 1 up scales both weights exactly, and their sum is at most 1 + u / 2.
        double greatest = Math.max(1, Math.max(a, b));
        double power = Math.scalb(1.0, Math.getExponent(Math.nextDown(greatest)) + 1);
        double bound = Math.min(power, lopsided(a, b, blend));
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
