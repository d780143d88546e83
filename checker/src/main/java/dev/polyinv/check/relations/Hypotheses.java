package dev.polyinv.check.relations;

import com.google.common.collect.Comparators;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of points: a range for each symbol, and polynomials that are zero or at least zero. Some symbols are multiples of a unit. Each
 * answer is true of every point, and a no only means that nothing was found. Polynomials may read only finite symbols.
 */
public final class Hypotheses {
    /** Each round carries a bound across one more relation. */
    private static final int NARROWING_ROUNDS = 3;

    /** By symbol, a positive number of which it is a whole multiple. */
    private final Map<Integer, Rational> units = new TreeMap<>();

    /** By symbol, a whole number that equals it modulo 2^32 or 2^64, as its type has it. */
    private final Map<Integer, Polynomial> residues = new HashMap<>();

    private final List<Polynomial> equalities = new ArrayList<>();
    private final List<Polynomial> inequalities = new ArrayList<>();
    private Box box = Box.of();
    private Ideal ideal = Ideal.NONE;
    private boolean empty;
    private boolean narrowed;
    private @Nullable Relaxation sums;
    private @Nullable Relaxation products;

    public Hypotheses copy() {
        Hypotheses copy = new Hypotheses();
        copy.units.putAll(units);
        copy.residues.putAll(residues);
        copy.equalities.addAll(equalities);
        copy.inequalities.addAll(inequalities);
        copy.box = box;
        copy.ideal = ideal;
        copy.empty = empty;
        copy.narrowed = narrowed;
        return copy;
    }

    /** A new symbol, for a value of this type in this range. */
    Polynomial symbol(NumberType type, Interval range) {
        Polynomial symbol = symbol(type.isWhole(), range.intersect(type.range()).orElse(type.range()));
        if (type == NumberType.LONG && range.hi() >= type.range().hi()) {
            // The greatest long is no double.
            inequalities.add(Polynomial.constant(Rational.of(Long.MAX_VALUE, 1)).minus(symbol));
        }
        return symbol;
    }

    Polynomial symbol(boolean isWhole, Interval range) {
        int symbol = box.dimension();
        box = new Box(
                Stream.concat(box.sides().stream(), Stream.of(Interval.ENTIRE)).toList());
        if (isWhole) {
            units.put(symbol, Rational.ONE);
        }
        // No relation reads it yet, so it narrows nothing.
        boolean before = narrowed;
        limit(symbol, range);
        narrowed = before;
        return Polynomial.variable(symbol);
    }

    public void limit(int symbol, Interval range) {
        Optional<Interval> side = range.intersect(box.side(symbol));
        if (units.containsKey(symbol) && units.get(symbol).isWhole()) {
            side = side.filter(each -> Math.ceil(each.lo()) <= Math.floor(each.hi()))
                    .map(each -> new Interval(Math.ceil(each.lo()), Math.floor(each.hi())));
        }
        empty |= side.isEmpty();
        if (side.isPresent() && !side.get().equals(box.side(symbol))) {
            box = box.with(symbol, side.get());
            changed();
            if (side.get().isPoint() && side.get().isBounded()) {
                ideal = ideal.with(Polynomial.variable(symbol).plus(-side.get().lo()));
            }
        }
    }

    void assumeMultiple(int symbol, Rational unit) {
        units.put(symbol, unit);
    }

    void assumeCongruent(int symbol, Polynomial residue) {
        residues.put(symbol, residue);
    }

    Polynomial residue(int symbol) {
        return residues.getOrDefault(symbol, Polynomial.variable(symbol));
    }

    void assumeZero(Polynomial polynomial) {
        equalities.add(polynomial);
        ideal = ideal.with(polynomial);
        changed();
    }

    /** The polynomial is at least zero, or above it if {@code strict}. Only multiples of a unit gain from that. */
    void assumeNonNegative(Polynomial polynomial, boolean strict) {
        if (polynomial.isConstant()) {
            empty |= polynomial.constantTerm().signum() < (strict ? 1 : 0);
            return;
        }
        Polynomial tight = tightened(polynomial, strict);
        if (!isLimit(tight) && !inequalities.contains(tight)) {
            inequalities.add(tight);
            changed();
        }
    }

    /** Takes an inequality into the box, if that loses nothing. */
    private boolean isLimit(Polynomial nonNegative) {
        if (nonNegative.degree() != 1 || nonNegative.variables().size() != 1) {
            return false;
        }
        int symbol = nonNegative.variables().first();
        Rational slope = nonNegative.linearCoefficient(symbol);
        Rational end = nonNegative.constantTerm().negate().dividedBy(slope);
        limit(symbol, beyond(end, slope));
        return end.floorDouble() == end.ceilingDouble();
    }

    private static Interval beyond(Rational end, Rational direction) {
        return direction.signum() > 0
                ? new Interval(end.floorDouble(), Double.POSITIVE_INFINITY)
                : new Interval(Double.NEGATIVE_INFINITY, end.ceilingDouble());
    }

    /** In its own unit the polynomial less its constant is whole, so the constant can be rounded. */
    private Polynomial tightened(Polynomial polynomial, boolean strict) {
        Optional<Polynomial> scaled =
                unit(varying(polynomial)).map(unit -> polynomial.times(Rational.ONE.dividedBy(unit)));
        if (scaled.isEmpty()) {
            return polynomial;
        }
        Rational constant = scaled.get().constantTerm();
        BigInteger rounded = strict
                ? constant.scaled(0, RoundingMode.CEILING).subtract(BigInteger.ONE)
                : constant.scaled(0, RoundingMode.FLOOR);
        return varying(scaled.get()).plus(Polynomial.constant(Rational.dyadic(rounded, 0)));
    }

    /** The polynomial is at least zero. If one inequality says that it is at most zero, as when a count ends, it is zero. */
    void noticeEquality(Polynomial polynomial, boolean strict) {
        Polynomial tight = tightened(polynomial, strict);
        Polynomial rest = remainder(tight);
        if (inequalities.stream()
                .map(other -> remainder(other).plus(rest))
                .anyMatch(sum -> sum.isConstant() && sum.constantTerm().signum() <= 0)) {
            assumeZero(tight);
        }
    }

    public static Polynomial varying(Polynomial polynomial) {
        return Polynomial.of(polynomial.terms().tailMap(Monomial.ONE, false));
    }

    private void changed() {
        narrowed = false;
        sums = null;
        products = null;
    }

    /** The greatest number of which each term is a whole multiple, by the units of its symbols. Zero for zero. */
    public Optional<Rational> unit(Polynomial polynomial) {
        Rational common = Rational.ZERO;
        for (Map.Entry<Monomial, Rational> term : polynomial.terms().entrySet()) {
            Rational product = term.getValue();
            for (int i = 0; i < term.getKey().degree(); i++) {
                Rational unit = units.get(term.getKey().factor(i));
                if (unit == null) {
                    return Optional.empty();
                }
                product = product.times(unit);
            }
            common = common.gcd(product);
        }
        return Optional.of(common);
    }

    /** Whether its form alone shows that its value is whole. */
    public boolean isPlainlyWhole(Polynomial polynomial) {
        return unit(polynomial).filter(Rational::isWhole).isPresent();
    }

    /** Whether its value is whole. A substitution may have hidden that, by putting a fraction in place of a symbol. */
    boolean isWhole(Polynomial polynomial) {
        Polynomial rest = remainder(polynomial);
        if (isPlainlyWhole(polynomial) || isPlainlyWhole(rest)) {
            return true;
        }
        return units.entrySet().stream()
                .filter(each -> !ideal.leaves(Monomial.variable(each.getKey())))
                .map(each ->
                        remainder(Polynomial.variable(each.getKey()).times(Rational.ONE.dividedBy(each.getValue()))))
                .anyMatch(whole -> whole.terms().entrySet().stream()
                        .map(term -> rest.coefficient(term.getKey()).dividedBy(term.getValue()))
                        .anyMatch(multiple -> multiple.isWhole() && isPlainlyWhole(rest.minus(whole.times(multiple)))));
    }

    /** Holds every point. */
    public Box box() {
        for (int round = 0; round < NARROWING_ROUNDS && !narrowed && !empty; round++) {
            narrowed = true;
            inequalities.forEach(this::narrow);
            equalities.forEach(zero -> {
                narrow(zero);
                narrow(zero.negate());
            });
        }
        narrowed = true;
        return box;
    }

    /** In c m + rest >= 0, c m is at least minus the greatest rest. That limits m, if it is a symbol or a square. */
    private void narrow(Polynomial nonNegative) {
        List<Map.Entry<Monomial, Rational>> terms =
                nonNegative.terms().entrySet().asList();
        Interval[] before = new Interval[terms.size() + 1];
        Interval[] parts = new Interval[terms.size()];
        before[0] = Interval.ZERO;
        for (int t = 0; t < parts.length; t++) {
            parts[t] = Interval.around(terms.get(t).getValue())
                    .times(terms.get(t).getKey().range(box));
            before[t + 1] = before[t].plus(parts[t]);
        }
        empty |= before[parts.length].hi() < 0;
        Interval after = Interval.ZERO;
        for (int t = parts.length - 1; t >= 0; after = after.plus(parts[t--])) {
            Monomial monomial = terms.get(t).getKey();
            double rest = before[t].plus(after).hi();
            boolean square = monomial.degree() == 2 && monomial.factor(0) == monomial.factor(1);
            if ((monomial.degree() == 1 || square) && Double.isFinite(rest) && parts[t].lo() < -rest) {
                Rational slope = terms.get(t).getValue();
                Interval allowed = beyond(Rational.of(-rest).dividedBy(slope), slope);
                limit(
                        monomial.factor(0),
                        square
                                ? Interval.symmetric(
                                        allowed.hull(Interval.ZERO).sqrt().hi())
                                : allowed);
            }
        }
    }

    /** A polynomial with the same value at every point. */
    public Polynomial remainder(Polynomial polynomial) {
        box();
        return ideal.remainder(polynomial);
    }

    public boolean showsZero(Polynomial polynomial) {
        return remainder(polynomial).equals(Polynomial.ZERO);
    }

    public boolean showsAtMost(Polynomial polynomial, Ceiling limit) {
        return ceiling(polynomial, limit).isAtMost(limit);
    }

    public boolean showsNonNegative(Polynomial polynomial) {
        return showsAtMost(polynomial.negate(), Ceiling.ZERO);
    }

    /** True only if there is no point. */
    public boolean isEmpty() {
        empty |= ceiling(Polynomial.ZERO, Ceiling.NO_POINT).equals(Ceiling.NO_POINT);
        return empty;
    }

    /** Holds the polynomial's value at every point. */
    public Interval range(Polynomial polynomial) {
        double lo = -ceiling(polynomial.negate(), Ceiling.NO_POINT).outward();
        double hi = ceiling(polynomial, Ceiling.NO_POINT).outward();
        return lo <= hi ? new Interval(lo, hi) : Interval.ZERO;
    }

    /** At least the polynomial's value at every point. The cheap ways come first, and the work stops at enough. */
    public Ceiling ceiling(Polynomial polynomial, Ceiling enough) {
        Polynomial rest = remainder(polynomial);
        if (empty || !ideal.leaves(Monomial.ONE)) {
            return Ceiling.NO_POINT;
        }
        Ceiling best = rest.isConstant()
                ? Ceiling.of(rest.constantTerm())
                : Ceiling.of(
                        Math.min(polynomial.range(box).hi(), rest.range(box).hi()));
        if (!best.isAtMost(enough)) {
            sums = sums == null ? new Relaxation(box, ideal, equalities, inequalities, false) : sums;
            best = improved(best, sums, polynomial, enough);
        }
        if (!best.isAtMost(enough) && (polynomial.degree() > 1 || isNonlinear())) {
            products = products == null ? new Relaxation(box, ideal, equalities, inequalities, true) : products;
            best = improved(best, products, polynomial, enough);
        }
        return best;
    }

    private Ceiling improved(Ceiling known, Relaxation relaxation, Polynomial polynomial, Ceiling enough) {
        Ceiling best = Comparators.min(
                known,
                relaxation
                        .ceiling(polynomial, bound -> Ceiling.of(bound).isAtMost(enough))
                        .orElse(Ceiling.NONE));
        return isPlainlyWhole(polynomial) ? best.rounded(RoundingMode.FLOOR) : best;
    }

    private boolean isNonlinear() {
        return Stream.concat(equalities.stream(), inequalities.stream()).anyMatch(each -> each.degree() > 1);
    }

    /** True only if the clause holds at every point: one that breaks it would satisfy it too. */
    public boolean shows(Clause clause) {
        if (clause.alternatives().stream().anyMatch(this::shows)) {
            return true;
        }
        Hypotheses broken = copy();
        clause.alternatives().forEach(each -> broken.assumeNonNegative(each.excess(), !each.strict()));
        return broken.isEmpty() || clause.alternatives().stream().anyMatch(broken::shows);
    }

    private boolean shows(Inequality inequality) {
        int sign = ceiling(inequality.excess(), inequality.strict() ? Ceiling.NO_POINT : Ceiling.ZERO)
                .compareTo(Ceiling.ZERO);
        return inequality.admitsSign(sign);
    }
}
