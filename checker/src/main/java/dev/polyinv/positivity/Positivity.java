package dev.polyinv.positivity;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.Witness;
import dev.polyinv.certificate.Witness.Factor;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Shows inequalities at the points of a box where every hypothesis is at least zero. There each term of a witness is at
 * least zero, so {@code excess + terms < 0} implies {@code excess < 0}. A yes is always true; a no says nothing.
 */
public final class Positivity {
    /** Far above any degree that a solver reaches. */
    public static final int MAX_DEGREE = 64;

    /** Past this, expanding a composition in fractions would take minutes. */
    private static final int MAX_EXACT_TERMS = 20_000;

    private final Box box;
    private final List<Polynomial> first;
    private final List<Polynomial> hypotheses;
    private final Work work;

    /**
     * A witness numbers the hypotheses through both lists.
     *
     * @param first the hypotheses that plain bisection tries alone, since further ones may be large and slow it down
     */
    public Positivity(Box box, List<Polynomial> first, List<Polynomial> further, Work work) {
        this.box = box;
        this.first = List.copyOf(first);
        this.hypotheses = Stream.concat(first.stream(), further.stream()).toList();
        this.work = work;
    }

    /** At least the polynomial's absolute value on the box: the sum of the sizes of its Chebyshev coefficients. */
    public static double magnitude(Polynomial polynomial, Box box) {
        UnitBox frame = new UnitBox(box);
        try {
            return frame.covers(polynomial) ? frame.of(polynomial).magnitude() : Double.POSITIVE_INFINITY;
        } catch (Series.TooLarge tooLarge) {
            return Double.POSITIVE_INFINITY;
        }
    }

    public boolean shows(Inequality goal, Optional<Witness> witness) {
        return shows(goal, Polynomial::variable, witness);
    }

    /** Whether the goal holds at every point, once each of its variables is replaced by its argument. */
    public boolean shows(Inequality goal, IntFunction<Polynomial> argument, Optional<Witness> witness) {
        List<Term> terms = witness.map(Witness::terms).orElse(List.of());
        UnitBox frame = new UnitBox(witness.map(Witness::box).orElse(box));
        if (frame.dimension() != box.dimension()
                || !holdsEveryPoint(frame.box())
                || goal.excess().degree() > MAX_DEGREE
                || !goal.excess().variables().stream().map(argument::apply).allMatch(frame::covers)
                || !terms.stream().allMatch(term -> isWellFormed(term, frame))) {
            return false;
        }
        try {
            Series excess = frame.compose(goal.excess(), k -> frame.of(argument.apply(k)));
            work.spend(Series.STEP * excess.size() * goal.excess().terms().size());
            return terms.stream().allMatch(Positivity::isConstantMultiple)
                    ? excess.size() <= MAX_EXACT_TERMS && showsExactly(goal.substitute(argument), terms)
                    : showsWithRoom(excess, terms, frame);
        } catch (Series.TooLarge tooLarge) {
            return false;
        }
    }

    /** The hypotheses may leave only a corner of the box, and a witness for that corner is far more accurate. */
    private boolean holdsEveryPoint(Box frame) {
        for (int k = 0; k < box.dimension(); k++) {
            Interval side = box.side(k);
            Polynomial x = Polynomial.variable(k);
            if (!frame.side(k).contains(side)
                    && !(side.isBounded()
                            && staysBelow(x, side.hi(), frame.side(k).hi())
                            && staysBelow(x.negate(), -side.lo(), -frame.side(k).lo()))) {
                return false;
            }
        }
        return true;
    }

    private boolean staysBelow(Polynomial value, double highestInBox, double limit) {
        return highestInBox <= limit
                || new Bisection(box, first, Bisection.STANDARD_CELLS, work).showsAtMost(value, limit);
    }

    private boolean isWellFormed(Term term, UnitBox frame) {
        int index = term.index();
        return Squares.isWellFormed(term, box.dimension())
                && switch (term.factor()) {
                    case ONE -> true;
                    case SIDE -> index >= 0 && index < box.dimension();
                    case HYPOTHESIS -> index >= 0 && index < hypotheses.size() && frame.covers(hypotheses.get(index));
                };
    }

    private static boolean isConstantMultiple(Term term) {
        return term.factor() == Factor.HYPOTHESIS && term.basis().equals(List.of(List.of()));
    }

    /** In fractions, so that an identity with no room to spare passes. */
    private boolean showsExactly(Inequality goal, List<Term> multiples) {
        Polynomial residual = goal.excess();
        for (Term term : multiples) {
            for (List<Double> root : term.roots()) {
                residual = residual.plus(hypotheses
                        .get(term.index())
                        .times(Rational.of(root.get(0)).pow(2)));
            }
        }
        Inequality left = new Inequality(residual, goal.strict());
        return (residual.isConstant() && left.admitsSign(residual.constantTerm().signum()))
                || bisects(left, first)
                || (hypotheses.size() > first.size() && bisects(left, hypotheses));
    }

    private boolean bisects(Inequality goal, List<Polynomial> given) {
        return new Bisection(box, given, Bisection.STANDARD_CELLS, work).shows(Clause.of(goal));
    }

    private boolean showsWithRoom(Series excess, List<Term> terms, UnitBox frame) {
        Series residual = excess;
        for (Term term : terms) {
            if (work.isExhausted()) {
                return false;
            }
            Series squares = Squares.expand(term, frame.dimension(), work);
            Series factor = factor(term, frame);
            residual = residual.plus(squares.times(factor));
            work.spend(Series.STEP * (2.0 * squares.size() * factor.size() + residual.size()));
        }
        if (residual.isNegative(frame.dimension())) {
            return true;
        }
        List<Series> usable =
                hypotheses.stream().filter(frame::covers).map(frame::of).toList();
        return new Residual(frame.dimension(), work).isNegative(residual, usable);
    }

    private Series factor(Term term, UnitBox frame) {
        return switch (term.factor()) {
            case ONE -> frame.constant(Rational.ONE);
            case SIDE -> frame.side(term.index());
            case HYPOTHESIS -> frame.of(hypotheses.get(term.index()));
        };
    }
}
