package dev.polyinv.transition;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Shrinks a box around its points with {@code p <= 0}. It finds the bounds of a disc from no bounds at all. */
final class Narrowing {
    private Narrowing() {}

    /** A box that holds every point of the given one where {@code p <= 0}. Empty only if there is no such point. */
    static Optional<Box> atMostZero(Polynomial p, Box box) {
        Box narrowed = box;
        for (int variable : p.variables()) {
            for (Polynomial lower : p.degree() == 2 ? List.of(p, withoutSquares(p, variable)) : List.of(p)) {
                Optional<Interval> side = solve(lower, variable, narrowed).intersect(narrowed.side(variable));
                if (side.isEmpty()) {
                    return Optional.empty();
                }
                narrowed = narrowed.with(variable, side.get());
            }
        }
        return p.range(narrowed).lo() > 0 ? Optional.empty() : Optional.of(narrowed);
    }

    /** A quadratic that is at most p, since ay² + by + c >= c - b²/4a for each other variable y with a > 0. */
    private static Polynomial withoutSquares(Polynomial p, int kept) {
        Polynomial lower = p;
        for (int variable : p.variables()) {
            List<Polynomial> c = coefficients(lower, variable);
            if (variable != kept && c.size() == 3 && c.get(2).constantTerm().signum() > 0) {
                Rational quarter = Rational.of(1, 4).dividedBy(c.get(2).constantTerm());
                lower = c.get(0).minus(c.get(1).pow(2).times(quarter));
            }
        }
        return lower;
    }

    /** Holds every value of the variable at which p can be at most zero, with the other variables in the box. */
    private static Interval solve(Polynomial p, int variable, Box box) {
        List<Interval> c =
                coefficients(p, variable).stream().map(each -> each.range(box)).toList();
        int degree = c.size() - 1;
        Interval leading = c.get(degree);
        if (degree == 0 || leading.contains(0) || !Double.isFinite(c.get(0).lo())) {
            return Interval.ENTIRE;
        }
        Interval allowance = Interval.point(-c.get(0).lo()).dividedBy(leading);
        if (degree == 1) {
            return leading.lo() > 0
                    ? new Interval(Double.NEGATIVE_INFINITY, allowance.hi())
                    : new Interval(allowance.lo(), Double.POSITIVE_INFINITY);
        }
        if (degree % 2 == 1 || leading.hi() < 0) {
            return Interval.ENTIRE;
        }
        if (degree == 2) {
            Interval centre = c.get(1).dividedBy(leading).times(-0.5);
            double radiusSquared = allowance.plus(centre.pow(2)).hi();
            return centre.widen(Directed.sqrtUp(Math.max(0, radiusSquared)));
        }
        // Cauchy's bound: beyond it the leading term outweighs the others.
        double others = Math.max(0, allowance.hi());
        for (int power = 1; power < degree; power++) {
            others = Directed.addUp(others, c.get(power).dividedBy(leading).magnitude());
        }
        return Interval.symmetric(Math.max(1, others));
    }

    /** The polynomials in the other variables that multiply each power of this one. */
    private static List<Polynomial> coefficients(Polynomial p, int variable) {
        List<Map<Monomial, Rational>> byPower = new ArrayList<>(List.of(new HashMap<>()));
        p.terms().forEach((monomial, value) -> {
            int power = monomial.exponent(variable);
            Monomial rest = monomial;
            for (int i = 0; i < power; i++) {
                rest = rest.dividedBy(variable);
            }
            while (byPower.size() <= power) {
                byPower.add(new HashMap<>());
            }
            byPower.get(power).put(rest, value);
        });
        return byPower.stream().map(Polynomial::of).toList();
    }
}
