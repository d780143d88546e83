package dev.polyinv.check.relations;

import static com.google.common.base.Preconditions.checkState;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Bounds polynomials by nonnegative combinations of the hypotheses, of the monomials' ranges and, on demand, of products
 * of two of these. The equalities are substituted into each.
 */
final class Relaxation {
    /** More would make each pivot slow, and leaving a constraint out is sound. */
    private static final int MAX_CONSTRAINTS = 1500;

    private static final int MAX_UNKNOWNS = 150;

    /** A bound this large is only that of a type, and its products seldom help. */
    private static final double NO_LIMIT = Integer.MAX_VALUE;

    private final Box box;
    private final Ideal ideal;
    private final List<Polynomial> linear;
    private final boolean multiplies;
    private final Simplex simplex = new Simplex();
    private final Set<Monomial> covered = new HashSet<>();
    private final Set<Monomial> occurring = new HashSet<>();
    private final Set<Polynomial> constraints = new HashSet<>();
    private int unknowns;

    Relaxation(Box box, Ideal ideal, List<Polynomial> equalities, List<Polynomial> inequalities, boolean multiplies) {
        this.box = box;
        this.ideal = ideal;
        this.multiplies = multiplies;
        linear = inequalities.stream().filter(each -> each.degree() == 1).toList();
        inequalities.forEach(this::require);
        equalities.forEach(each -> occurring.addAll(each.terms().keySet()));
        inequalities.forEach(each -> occurring.addAll(each.terms().keySet()));
        equalities.forEach(this::cover);
        inequalities.forEach(this::cover);
    }

    /** Empty if nothing is shown. */
    Optional<Ceiling> ceiling(Polynomial goal, Predicate<Rational> enough) {
        Polynomial objective = ideal.remainder(goal);
        cover(goal);
        cover(objective);
        if (multiplies) {
            objective.terms().keySet().stream().flatMap(ideal::overlaps).forEach(this::cover);
        }
        if (!admits(objective)) {
            return Optional.empty();
        }
        // objective <= objective + Σ λ h, since each λ and each h is at least zero.
        Simplex.Combination combination = simplex.maximise(objective, enough);
        Polynomial sum = combination.own() ? objective : Polynomial.ZERO;
        for (Map.Entry<Polynomial, Rational> part : combination.multipliers().entrySet()) {
            checkState(part.getValue().signum() >= 0, "a multiplier is negative");
            sum = sum.plus(part.getKey().times(part.getValue()));
        }
        checkState(sum.isConstant() && (combination.own() || sum.constantTerm().signum() < 0), "a combination fails");
        return Optional.of(combination.own() ? Ceiling.of(sum.constantTerm()) : Ceiling.NO_POINT);
    }

    private void cover(Polynomial polynomial) {
        occurring.addAll(polynomial.terms().keySet());
        polynomial.terms().keySet().forEach(this::cover);
    }

    private void cover(Monomial monomial) {
        if (monomial.degree() == 0 || !covered.add(monomial)) {
            return;
        }
        if (!ideal.leaves(monomial)) {
            ends(monomial, Double.POSITIVE_INFINITY).forEach(this::require);
        }
        if (multiplies && monomial.degree() > 1) {
            for (int variable : monomial.variables().toArray()) {
                Monomial rest = monomial.dividedBy(variable);
                cover(rest);
                if (rest.degree() > 1 || variable <= rest.factor(0)) {
                    multiply(factors(Monomial.variable(variable)), factors(rest));
                }
            }
        }
    }

    /** A product is of use only if its highest monomials can cancel. */
    private void multiply(List<Polynomial> first, List<Polynomial> second) {
        for (Polynomial left : first) {
            for (Polynomial right : second) {
                Polynomial product = left.times(right);
                if (product.terms().keySet().stream()
                        .allMatch(each -> each.degree() <= 1 || occurring.contains(each) || covered.contains(each))) {
                    require(product);
                    product.variables().forEach(k -> cover(Monomial.variable(k)));
                }
            }
        }
    }

    /** Polynomials that are at least zero, and have this monomial in them. */
    private List<Polynomial> factors(Monomial monomial) {
        List<Polynomial> factors = ends(monomial, NO_LIMIT);
        linear.stream().filter(each -> each.terms().containsKey(monomial)).forEach(factors::add);
        return factors;
    }

    private List<Polynomial> ends(Monomial monomial, double limit) {
        Interval range = monomial.range(box);
        Polynomial value = Polynomial.of(Map.of(monomial, Rational.ONE));
        List<Polynomial> ends = new ArrayList<>();
        if (Math.abs(range.lo()) < limit) {
            ends.add(value.plus(-range.lo()));
        }
        if (Math.abs(range.hi()) < limit) {
            ends.add(value.negate().plus(range.hi()));
        }
        return ends;
    }

    private void require(Polynomial nonNegative) {
        if (constraints.size() < MAX_CONSTRAINTS) {
            Polynomial rest = ideal.remainder(nonNegative);
            if (!(rest.range(box).lo() >= 0) && constraints.add(rest) && admits(rest)) {
                simplex.require(rest);
            }
        }
    }

    /** Makes each monomial an unknown, if it has a range. */
    private boolean admits(Polynomial polynomial) {
        for (Monomial monomial : polynomial.terms().keySet()) {
            if (!simplex.has(monomial)) {
                Interval range = monomial.range(box);
                if (!range.isBounded() || unknowns >= MAX_UNKNOWNS) {
                    return false;
                }
                unknowns++;
                simplex.addUnknown(monomial, Rational.of(range.lo()), Rational.of(range.hi()));
            }
        }
        return true;
    }
}
