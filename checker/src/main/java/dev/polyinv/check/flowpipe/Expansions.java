package dev.polyinv.check.flowpipe;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.model.Elementary;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.function.UnaryOperator;

/** Taylor models of the real functions that operations stand for. Rounding is left to the caller. */
final class Expansions {
    /** Holds f⁽ᵏ⁾(x) / k! on an interval. It is unbounded unless f is that smooth there. */
    private interface Series {
        Interval coefficient(int k, Interval x);
    }

    private Expansions() {}

    /** Holds the real function of finite operands, or isn't finite. */
    static TaylorModel of(Operation operation, NumberType type, List<TaylorValue> operands) {
        TaylorValue a = operands.get(0);
        TaylorValue b = operands.get(Math.min(1, operands.size() - 1));
        TaylorModel x = a.model();
        return switch (operation.wrapping()) {
            case ADD -> x.plus(b.model());
            case SUBTRACT -> x.minus(b.model());
            case MULTIPLY -> x.times(b.model());
            case DIVIDE, FLOOR_DIVIDE -> quotient(a, b);
            case FMA -> x.times(b.model()).plus(operands.get(2).model());
            case CONVERT, FROM_LONG, RESIZE -> x;
            case NEGATE -> x.times(-1);
            case ABS -> x.combine(-1, ramp(x, a.range()), 2);
            case MAX -> extreme(a, b, 1);
            case MIN -> extreme(a, b, -1);
            case FLOOR -> x.plus(new Interval(-1, 0));
            case CEIL -> x.plus(new Interval(0, 1));
            case RINT -> x.widen(0.5);
            case SHIFT_RIGHT ->
                b.range().isPoint() && new Interval(0, type.bits() - 1).contains(b.range())
                        ? x.times(Math.scalb(1.0, -(int) b.range().lo())).plus(new Interval(-1, 0))
                        : unknown(x);
            case SQRT -> root(x, a.range());
            case HYPOT ->
                root(
                        x.times(x).plus(b.model().times(b.model())),
                        a.range().pow(2).plus(b.range().pow(2)));
            case POW -> power(a, b);
            case ATAN2 ->
                b.range().lo() > 0
                        ? apply(Elementary.ATAN, quotient(a, b), a.range().dividedBy(b.range()))
                        : unknown(x);
            default ->
                operation
                        .elementary()
                        .map(function -> apply(function, x, a.range()))
                        .orElseGet(() -> unknown(x));
        };
    }

    private static TaylorModel unknown(TaylorModel like) {
        return like.constant(Interval.ENTIRE);
    }

    /** max(x, 0) for x in the range. For any λ in [0, 1] it exceeds λx by at most its excess at an end. */
    private static TaylorModel ramp(TaylorModel x, Interval range) {
        if (range.lo() >= 0 || range.hi() <= 0) {
            return range.lo() >= 0 ? x : x.constant(Interval.ZERO);
        } else if (!range.isBounded()) {
            return unknown(x);
        }
        double slope = range.hi() / (range.hi() - range.lo());
        double excess = Math.max(multiplyUp(slope, -range.lo()), multiplyUp(addUp(1, -slope), range.hi()));
        return x.times(slope).plus(new Interval(0, excess));
    }

    /** b + s·max(s(a - b), 0), which is the maximum for s = 1 and the minimum for s = -1. */
    private static TaylorModel extreme(TaylorValue a, TaylorValue b, int sign) {
        TaylorModel lead = a.model().combine(sign, b.model(), -sign);
        Interval range = both(lead, a.range().minus(b.range()).times(sign));
        return range.lo() >= 0 ? a.model() : b.model().combine(1, ramp(lead, range), sign);
    }

    /** Holds a number that both hold. */
    static Interval both(TaylorModel model, Interval range) {
        return model.range().intersect(range).orElse(range);
    }

    private static TaylorModel quotient(TaylorValue a, TaylorValue b) {
        return a.model().times(power(b.model(), b.range(), -1, Interval.ONE::dividedBy));
    }

    private static TaylorModel root(TaylorModel x, Interval range) {
        return range.lo() > 0 ? power(x, range, 0.5, Interval::sqrt) : unknown(x);
    }

    private static TaylorModel power(TaylorValue base, TaylorValue exponent) {
        TaylorModel x = base.model();
        if (Operation.isSmallPower(exponent.range())) {
            TaylorModel product = x.constant(Interval.ONE);
            for (int k = 0; k < exponent.range().lo(); k++) {
                product = product.times(x);
            }
            return product;
        } else if (base.range().lo() <= 0) {
            return unknown(x);
        }
        return apply(
                Elementary.EXP,
                apply(Elementary.LOG, x, base.range()).times(exponent.model()),
                Elementary.LOG.range(base.range()).times(exponent.range()));
    }

    /** The coefficients of xᵖ are (p choose k) xᵖ / xᵏ. */
    private static TaylorModel power(TaylorModel x, Interval range, double p, UnaryOperator<Interval> function) {
        return range.contains(0)
                ? unknown(x)
                : expand(x, range, (k, at) -> {
                    Interval coefficient = function.apply(at);
                    for (int i = 0; i < k; i++) {
                        coefficient = coefficient.times(p - i).dividedBy(at.times(i + 1));
                    }
                    return coefficient;
                });
    }

    private static TaylorModel apply(Elementary function, TaylorModel x, Interval range) {
        return !function.range(range).isBounded()
                ? unknown(x)
                : expand(x, range, (k, at) -> {
                    Interval coefficient = function.derivative(k, at);
                    for (int i = 2; i <= k; i++) {
                        coefficient = coefficient.dividedBy(Interval.point(i));
                    }
                    return coefficient;
                });
    }

    /** Taylor's theorem about a point of the range, with Lagrange's remainder. */
    private static TaylorModel expand(TaylorModel x, Interval outer, Series series) {
        Interval range = both(x, outer);
        if (!x.isFinite() || !range.isBounded()) {
            return unknown(x);
        } else if (range.isPoint()) {
            return x.constant(series.coefficient(0, range));
        }
        int order = x.order();
        Interval centre = Interval.point(Math.max(range.lo(), Math.min(range.hi(), x.centre())));
        Interval last = series.coefficient(order + 1, range);
        if (!last.isBounded()) {
            return unknown(x);
        }
        TaylorModel offset = x.plus(centre.negate());
        TaylorModel sum = x.constant(series.coefficient(order, centre));
        for (int k = order - 1; k >= 0; k--) {
            sum = sum.times(offset).plus(series.coefficient(k, centre));
        }
        return sum.plus(last.times(range.minus(centre).pow(order + 1)));
    }
}
