package dev.polyinv.frontend.value;

import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is known of the terms on one path: an enclosure of each, and the orders that two compared terms may be in. */
public final class Ranges {
    private static final int LESS = 1;
    private static final int EQUAL = 2;
    private static final int GREATER = 4;
    private static final int UNORDERED = 8;
    private static final int ANY_ORDER = LESS | EQUAL | GREATER | UNORDERED;

    private final Map<Term, Enclosure> enclosures;
    private final Map<List<Term>, Integer> orders;
    private final Set<Term> naturals = new HashSet<>();

    /** Whether all must also hold of an exact run, whose values may lie between those of their types. */
    private final boolean coversExactRuns;

    Ranges(boolean coversExactRuns) {
        this.coversExactRuns = coversExactRuns;
        enclosures = new HashMap<>();
        orders = new HashMap<>();
    }

    Ranges(Ranges other) {
        coversExactRuns = other.coversExactRuns;
        enclosures = new HashMap<>(other.enclosures);
        orders = new HashMap<>(other.orders);
        naturals.addAll(other.naturals);
    }

    /** The least enclosure that holds two others. */
    public static Enclosure hull(Enclosure a, Enclosure b) {
        return new Enclosure(a.range().hull(b.range()), a.mayBeNaN() || b.mayBeNaN());
    }

    public Enclosure of(Term term) {
        if (term instanceof Constant constant) {
            return constant.enclosure();
        }
        Enclosure known = enclosures.get(term);
        if (known != null) {
            return known;
        }
        return term instanceof Input input ? input.range() : Enclosure.any(term.type());
    }

    /** Whether this path has computed a term, or learned anything of it. */
    public boolean isKnown(Term term) {
        return enclosures.containsKey(term);
    }

    /** Records that an int isn't negative, for an index whose enclosure has been given up. */
    public void noteNatural(Term term) {
        naturals.add(term);
    }

    /** Whether a term is an int that isn't negative. */
    public boolean isNatural(Term term) {
        if (term.type() != NumberType.INT) {
            return false;
        }
        return of(term).range().lo() >= 0
                || naturals.contains(term)
                || (term instanceof Term.Op op
                        && op.operation() == Operation.ADD
                        && op.operands().stream()
                                .allMatch(each -> of(each).range().lo() >= 0 || naturals.contains(each))
                        && op.operands().stream()
                                        .mapToDouble(each -> of(each).range().hi())
                                        .sum()
                                <= Integer.MAX_VALUE);
    }

    /** Records that a term lies in an enclosure. False if that leaves it no value. */
    public boolean narrow(Term term, Enclosure limit) {
        Enclosure known = of(term);
        boolean mayBeNaN = known.mayBeNaN() && limit.mayBeNaN();
        Optional<Interval> common = known.range().intersect(limit.range());
        if (!(term instanceof Constant)) {
            enclosures.put(term, new Enclosure(common.orElse(known.range()), mayBeNaN));
        }
        return common.isPresent() || mayBeNaN;
    }

    /** Narrows by what a premise says of single terms. False if it can't hold. */
    boolean narrow(Premise premise) {
        boolean possible = premise.condition().clauses().stream()
                .noneMatch(clause -> clause.alternatives().isEmpty());
        for (Inequality inequality : premise.condition().conjuncts()) {
            Polynomial excess = premise.terms().size() == 1
                    ? inequality.excess()
                    : inequality
                            .excess()
                            .substitute(k -> settled(premise.terms().get(k)).orElse(Polynomial.variable(k)));
            possible &= !excess.isConstant()
                    || inequality.admitsSign(excess.constantTerm().signum());
            for (int k : excess.variables()) {
                Term term = premise.terms().get(k);
                double largest = term.type().floor(Double.MAX_VALUE);
                possible &= narrow(term, new Enclosure(Interval.symmetric(largest), false));
                if (excess.degree() == 1 && excess.variables().size() == 1) {
                    possible &= narrow(term, excess.linearCoefficient(k), excess.constantTerm(), inequality.strict());
                }
            }
        }
        return possible;
    }

    private Optional<Polynomial> settled(Term term) {
        return Optional.of(of(term))
                .filter(known -> known.isFinite() && known.range().isPoint())
                .map(known -> Polynomial.constant(known.range().lo()));
    }

    /** By {@code slope * term + offset <= 0}. */
    private boolean narrow(Term term, Rational slope, Rational offset, boolean strict) {
        Rational limit = offset.negate().dividedBy(slope.abs());
        Interval below = new Interval(Double.NEGATIVE_INFINITY, term.type().atMost(limit, strict));
        return narrow(term, new Enclosure(slope.signum() > 0 ? below : below.negate(), false));
    }

    /** The outcome of a test, if only one is possible. */
    Optional<Boolean> outcome(Test test) {
        int possible = orders(test.left(), test.right());
        int passing = passing(test.comparison());
        if ((possible & passing) != 0 && (possible & ~passing) != 0) {
            return Optional.empty();
        }
        return Optional.of((possible & passing) != 0);
    }

    void learn(Test test, boolean holds) {
        int passing = passing(test.comparison());
        int possible = orders(test.left(), test.right()) & (holds ? passing : ~passing);
        restrict(test.left(), test.right(), possible);
        restrict(test.right(), test.left(), mirror(possible));
    }

    private void restrict(Term term, Term other, int possible) {
        orders.put(List.of(term, other), possible);
        boolean mayBeNaN = (possible & UNORDERED) != 0;
        if (mayBeNaN && of(other).mayBeNaN()) {
            return;
        }
        boolean strict = (possible & EQUAL) == 0;
        Interval rival = of(other).range();
        Interval below = (possible & GREATER) == 0 ? atMost(rival.hi(), term, strict) : Interval.ENTIRE;
        Interval above =
                (possible & LESS) == 0 ? atMost(-rival.lo(), term, strict).negate() : Interval.ENTIRE;
        narrow(term, new Enclosure(below.intersect(above).orElse(Interval.ENTIRE), mayBeNaN));
    }

    /** Whether it is an input that an exact run shares. */
    static boolean isGiven(Term term) {
        return term instanceof Input input
                && (input.source() == Term.Source.GIVEN || input.source() == Term.Source.FLAG);
    }

    private Interval atMost(double limit, Term term, boolean strict) {
        NumberType type = term.type();
        if (coversExactRuns && !type.isWhole() && !isGiven(term)) {
            return new Interval(Double.NEGATIVE_INFINITY, limit);
        }
        return new Interval(Double.NEGATIVE_INFINITY, strict ? type.below(limit) : type.floor(limit));
    }

    private int orders(Term left, Term right) {
        if (isNaN(left) || isNaN(right)) {
            return UNORDERED;
        }
        Interval a = of(left).range();
        Interval b = of(right).range();
        int possible = (a.lo() < b.hi() ? LESS : 0)
                | (a.hi() > b.lo() ? GREATER : 0)
                | (a.lo() <= b.hi() && b.lo() <= a.hi() ? EQUAL : 0)
                | (of(left).mayBeNaN() || of(right).mayBeNaN() ? UNORDERED : 0);
        return possible & orders.getOrDefault(List.of(left, right), left.equals(right) ? EQUAL | UNORDERED : ANY_ORDER);
    }

    private static boolean isNaN(Term term) {
        return term instanceof Constant constant && Double.isNaN(constant.value());
    }

    private static int passing(Comparison comparison) {
        return switch (comparison) {
            case LESS -> LESS;
            case LESS_OR_EQUAL -> LESS | EQUAL;
            case EQUAL -> EQUAL;
        };
    }

    private static int mirror(int orders) {
        return (orders & (EQUAL | UNORDERED))
                | ((orders & LESS) != 0 ? GREATER : 0)
                | ((orders & GREATER) != 0 ? LESS : 0);
    }

    void forget(Set<Term> terms) {
        terms.stream().filter(term -> !(term instanceof Input)).forEach(enclosures::remove);
    }
}
