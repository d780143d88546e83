package dev.polyinv.check.cells;

import dev.polyinv.model.Elementary;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/**
 * The form of a real function of forms. Each method takes the distance {@code slack} that the result may have from the
 * real function, and a range that is known to hold the result.
 */
public final class Linearization {
    private static final Interval HALF = Interval.point(0.5);

    private Linearization() {}

    /** The function must be defined on the operands' ranges. */
    public static AffineForm of(Operation operation, List<AffineForm> operands, Interval slack, Interval range) {
        return of(operation, operands, slack, range, BilinearSymbols.NONE);
    }

    static AffineForm of(
            Operation operation, List<AffineForm> operands, Interval slack, Interval range, BilinearSymbols bilinear) {
        AffineForm a = operands.get(0);
        AffineForm b = operands.get(Math.min(1, operands.size() - 1));
        return switch (operation.wrapping()) {
            case ADD -> AffineForm.combine(1, a, 1, b, slack, range);
            case SUBTRACT -> AffineForm.combine(1, a, -1, b, slack, range);
            case MULTIPLY -> product(a, b, slack, range, bilinear);
            case FMA ->
                AffineForm.combine(
                        1,
                        product(a, b, Interval.ZERO, productRange(a, b), bilinear),
                        1,
                        operands.get(2),
                        slack,
                        range);
            case DIVIDE -> product(a, reciprocal(b), slack, range, bilinear);
            case FLOOR_DIVIDE -> product(a, reciprocal(b), new Interval(-1, 0), range);
            case CONVERT, FROM_LONG, RESIZE -> a.scaled(1, slack, range);
            case NEGATE -> a.scaled(-1, slack, range);
            case ABS -> AffineForm.combine(2, positivePart(a), -1, a, slack, range);
            case MAX -> extreme(1, a, b, slack, range);
            case MIN -> extreme(-1, a, b, slack, range);

            case FLOOR -> a.scaled(1, new Interval(-1, 0), range);
            case CEIL -> a.scaled(1, new Interval(0, 1), range);
            case RINT -> a.scaled(1, Interval.symmetric(0.5), range);
            case REMAINDER -> remainder(a, b, range);
            case SQRT -> squareRoot(a, slack, range);
            case POW ->
                Operation.isSmallPower(b.range())
                        ? power(a, (int) b.range().lo()).scaled(1, slack, range)
                        : AffineForm.opaque(range);
            default ->
                operation
                        .elementary()
                        .map(function -> elementary(function, a, slack, range))
                        .orElseGet(() -> AffineForm.opaque(range));
        };
    }

    static AffineForm product(AffineForm a, AffineForm b) {
        return product(a, b, Interval.ZERO, productRange(a, b));
    }

    private static Interval productRange(AffineForm a, AffineForm b) {
        return isSame(a, b) ? a.range().pow(2) : a.range().times(b.range());
    }

    private static AffineForm product(
            AffineForm a, AffineForm b, Interval slack, Interval range, BilinearSymbols bilinear) {
        AffineForm plain = product(a, b, slack, range);
        if (bilinear.gains().isEmpty() || a.range().isPoint() || b.range().isPoint()) {
            return plain;
        }
        AffineForm finer = bilinear.product(a, b, slack, range);
        return finer.error() < plain.error() ? finer : plain;
    }

    /** ab = qa + pb - pq + (a - p)(b - q), for any p and q. */
    private static AffineForm product(AffineForm a, AffineForm b, Interval slack, Interval range) {
        if (a.range().isPoint()) {
            return b.scaled(a.range().lo(), slack, range);
        }
        if (b.range().isPoint()) {
            return a.scaled(b.range().lo(), slack, range);
        }
        if (!a.range().isBounded() || !b.range().isBounded()) {
            return AffineForm.opaque(range);
        }
        double p = a.range().midpoint();
        double q = b.range().midpoint();
        Interval left = a.range().minus(Interval.point(p));
        Interval second = isSame(a, b) ? left.pow(2) : left.times(b.range().minus(Interval.point(q)));
        return AffineForm.combine(
                q, a, p, b, second.minus(Interval.point(p).times(q)).plus(slack), range);
    }

    /** Forms have no equality but identity: one object is one number. */
    private static boolean isSame(AffineForm a, AffineForm b) {
        return a.equals(b);
    }

    static AffineForm power(AffineForm base, int exponent) {
        if (exponent <= 1) {
            return exponent == 0 ? AffineForm.opaque(Interval.ONE) : base;
        }
        AffineForm half = power(base, exponent / 2);
        AffineForm even = product(half, half);
        return exponent % 2 == 0 ? even : product(even, base);
    }

    /** max(a, b) = b + (a - b)⁺, and min(a, b) = b - (b - a)⁺. */
    private static AffineForm extreme(int sign, AffineForm a, AffineForm b, Interval slack, Interval range) {
        AffineForm lead = sign > 0 ? a.plus(-1, b) : b.plus(-1, a);
        if (lead.range().lo() >= 0 || lead.range().hi() <= 0) {
            return (lead.range().lo() >= 0 ? a : b).scaled(1, slack, range);
        }
        return AffineForm.combine(1, b, sign, positivePart(lead), slack, range);
    }

    /** For a slope s in [0, 1], x⁺ - sx is convex, and least at 0. */
    private static AffineForm positivePart(AffineForm x) {
        double lo = x.range().lo();
        double hi = x.range().hi();
        if (lo >= 0 || hi <= 0) {
            return lo >= 0 ? x : AffineForm.opaque(Interval.ZERO);
        }
        double slope = x.range().isBounded() ? hi / (hi - lo) : 0;
        Interval atEnds = Interval.point(hi)
                .times(Interval.ONE.minus(Interval.point(slope)))
                .hull(Interval.point(lo).times(-slope));
        return x.scaled(slope, atEnds.hull(Interval.ZERO), new Interval(0, hi));
    }

    /** a % b = a - nb, where n is the quotient without its fraction. */
    private static AffineForm remainder(AffineForm a, AffineForm b, Interval range) {
        Interval quotient = a.range().dividedBy(b.range());
        boolean oneWhole = quotient.magnitude() < Integer.MAX_VALUE && (int) quotient.lo() == (int) quotient.hi();
        return oneWhole
                ? AffineForm.combine(1, a, -(int) quotient.lo(), b, Interval.ZERO, range)
                : AffineForm.opaque(range);
    }

    private static AffineForm reciprocal(AffineForm x) {
        Interval values = Interval.ONE.dividedBy(x.range());
        Interval value = Interval.ONE.dividedBy(middle(x));
        return taylor(x, value, value.pow(2).negate(), values.pow(3).times(2), Interval.ZERO, values);
    }

    private static AffineForm squareRoot(AffineForm x, Interval slack, Interval range) {
        if (x.range().lo() <= 0) {
            return AffineForm.opaque(range);
        }
        Interval value = middle(x).sqrt();
        Interval curvature = Interval.point(-0.25).dividedBy(x.range().sqrt().pow(3));
        return taylor(x, value, HALF.dividedBy(value), curvature, slack, range);
    }

    private static AffineForm elementary(Elementary f, AffineForm x, Interval slack, Interval range) {
        return taylor(x, f.range(middle(x)), f.derivative(1, middle(x)), f.derivative(2, x.range()), slack, range);
    }

    private static Interval middle(AffineForm x) {
        return Interval.point(x.range().midpoint());
    }

    /** f(x) = f(m) + f′(m)(x - m) + f″(ξ)(x - m)²/2, given f and f′ at the middle m, and f″ on the whole range. */
    private static AffineForm taylor(
            AffineForm x, Interval value, Interval slope, Interval curvature, Interval slack, Interval range) {
        if (!slope.isBounded() || !curvature.isBounded()) {
            return AffineForm.opaque(range);
        }
        double s = slope.midpoint();
        Interval step = x.range().minus(middle(x));
        Interval offset = value.minus(middle(x).times(s))
                .plus(slope.minus(Interval.point(s)).times(step))
                .plus(curvature.times(step.pow(2)).times(HALF));
        return x.scaled(s, offset.plus(slack), range);
    }
}
