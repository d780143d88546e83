package dev.polyinv.check.relations;

import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.List;

/** The divisions of one case of a branch. Those with the same operands share their symbols. */
public final class Quotients {
    /** The secant method ends exactly, on the last piece of a convex piecewise linear function. */
    private static final int SECANT_STEPS = 8;

    record Division(Polynomial dividend, Polynomial divisor, Polynomial quotient, Polynomial remainder) {}

    private final List<Division> made = new ArrayList<>();

    Quotients copy() {
        Quotients copy = new Quotients();
        copy.made.addAll(made);
        return copy;
    }

    /** a = b q + r with 0 <= r < b, for whole a, and whole b in a range from 1 up. */
    Division floor(Hypotheses known, Estimate a, Estimate b) {
        for (Division old : made) {
            if (known.showsZero(old.dividend.minus(a.polynomial()))
                    && known.showsZero(old.divisor.minus(b.polynomial()))) {
                return old;
            }
        }
        Polynomial divisor = known.remainder(b.polynomial());
        if (divisor.isConstant() && divisor.constantTerm().signum() > 0) {
            Polynomial exact = a.polynomial().times(Rational.ONE.dividedBy(divisor.constantTerm()));
            if (known.isWhole(exact)) {
                return new Division(a.polynomial(), divisor, exact, Polynomial.ZERO);
            }
        }
        Interval ratio = ratio(known, a, b);
        Polynomial q = known.symbol(true, new Interval(Math.floor(ratio.lo()), ratio.hi()));
        Polynomial r = known.symbol(true, new Interval(0, b.range().hi()));
        known.assumeZero(a.polynomial().minus(b.polynomial().times(q)).minus(r));
        known.assumeNonNegative(b.polynomial().minus(r), true);
        made.add(new Division(a.polynomial(), b.polynomial(), q, r));
        return made.get(made.size() - 1);
    }

    /** Holds a / b, where b's range is positive and bounded. A sum that is at most c times its count has a mean of at most c. */
    public static Interval ratio(Hypotheses known, Estimate a, Estimate b) {
        Interval plain = a.range().dividedBy(b.range());
        if (b.range().isPoint() || !plain.isBounded()) {
            return plain;
        }
        double hi = greatestRatio(known, a, b, plain);
        double lo = -greatestRatio(known, a.negate(), b, plain.negate());
        return lo <= hi ? new Interval(lo, hi) : plain;
    }

    /** For any c, a - c b <= u gives a / b <= c + u / b. The secant method seeks the c at which u is zero. */
    private static double greatestRatio(Hypotheses known, Estimate a, Estimate b, Interval plain) {
        double best = plain.hi();
        Rational c = Rational.of(plain.lo());
        Rational lastC = c;
        Rational lastU = Rational.ZERO;
        for (int step = 0; step < SECANT_STEPS; step++) {
            Ceiling u = known.ceiling(a.polynomial().minus(b.polynomial().times(c)), Ceiling.ZERO)
                    .plus(Directed.addUp(
                            a.error(), Directed.multiplyUp(Interval.around(c).magnitude(), b.error())));
            if (!u.isFinite() || u.value().signum() <= 0) {
                return u.equals(Ceiling.NONE) ? best : Math.min(best, c.ceilingDouble());
            }
            best = Math.min(
                    best,
                    c.plus(u.value().dividedBy(Rational.of(b.range().lo()))).ceilingDouble());
            Rational slope = step == 0
                    ? Rational.of(b.range().hi())
                    : lastU.minus(u.value()).dividedBy(c.minus(lastC));
            if (slope.signum() <= 0) {
                break;
            }
            lastC = c;
            lastU = u.value();
            c = c.plus(lastU.dividedBy(slope));
        }
        return best;
    }
}
