package dev.polyinv.check.relations;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * One case of a branch. The first symbols are the state before it. It <em>covers</em> a step of a run if some values of
 * the other symbols satisfy the hypotheses and make every estimate and every residue true.
 */
public final class SymbolicStep {
    private final Branch branch;
    private final Hypotheses known;
    private final Quotients quotients;

    /** By position, each value that is shown to be finite. A whole one is here once it is needed. */
    private final Map<Integer, Estimate> estimates = new HashMap<>();

    /** By position, for each whole value, a whole number that equals it modulo 2^32 or 2^64, and the value's range. */
    private final Map<Integer, Estimate> residues = new HashMap<>();

    /** By position, the real number that a value is the nearest float or double to. */
    private final Map<Integer, Estimate> unrounded = new HashMap<>();

    private final List<Polynomial> tested = new ArrayList<>();

    SymbolicStep(Branch branch, Hypotheses known, Quotients quotients) {
        this.branch = branch;
        this.known = known;
        this.quotients = quotients;
    }

    SymbolicStep copy() {
        SymbolicStep copy = new SymbolicStep(branch, known.copy(), quotients.copy());
        copy.estimates.putAll(estimates);
        copy.residues.putAll(residues);
        copy.unrounded.putAll(unrounded);
        copy.tested.addAll(tested);
        return copy;
    }

    public Hypotheses known() {
        return known;
    }

    Quotients quotients() {
        return quotients;
    }

    /** The differences whose signs the guards and the assumptions test. They only give the search ideas. */
    public List<Polynomial> tested() {
        return tested;
    }

    void set(int position, Estimate estimate) {
        estimates.put(position, estimate);
        if (branch.typeAt(position).isWhole()) {
            residues.put(position, estimate);
        }
    }

    void setResidue(int position, Polynomial residue, Interval range) {
        residues.put(position, new Estimate(residue, 0, range));
    }

    void setRounded(int position, Estimate real, double rounding, Interval range) {
        unrounded.put(position, real);
        set(position, new Estimate(real.polynomial(), Directed.addUp(real.error(), rounding), range));
    }

    /** A finite value that is known only by its range. */
    void setUnknown(int position, Interval range) {
        set(position, new Estimate(known.symbol(branch.typeAt(position), range), 0, range));
    }

    Estimate residue(int position) {
        return requireNonNull(residues.get(position));
    }

    boolean isFinite(int position) {
        return estimates.containsKey(position) || residues.containsKey(position);
    }

    Interval range(int position) {
        return estimates.containsKey(position)
                ? value(position).range()
                : residue(position).range();
    }

    /** A finite value. Two whole numbers in a type's range that are congruent are equal. */
    Estimate value(int position) {
        if (!estimates.containsKey(position)) {
            NumberType type = branch.typeAt(position);
            Estimate residue = residue(position);
            Polynomial polynomial = residue.polynomial();
            boolean exact = known.showsAtMost(polynomial, Ceiling.of(greatest(type)))
                    && known.showsAtMost(
                            polynomial.negate(), Ceiling.of(-type.range().lo()));
            Interval range = exact
                    ? polynomial.range(known.box()).intersect(residue.range()).orElse(residue.range())
                    : residue.range();
            estimates.put(position, new Estimate(exact ? polynomial : known.symbol(type, range), 0, range));
        }
        return requireNonNull(estimates.get(position));
    }

    static Rational greatest(NumberType type) {
        return Rational.dyadic(BigInteger.ONE.shiftLeft(type.bits() - 1).subtract(BigInteger.ONE), 0);
    }

    /** A polynomial in the state after the step. Empty unless its variables are shown to be finite. */
    public Optional<Estimate> after(Polynomial polynomial) {
        return evaluate(polynomial, branch.results()::get);
    }

    /** A state variable's new value before its last rounding, or before it wraps around. */
    public Optional<Estimate> unrounded(int variable) {
        int position = branch.results().get(variable);
        return Optional.ofNullable(
                unrounded.getOrDefault(position, residues.getOrDefault(position, estimates.get(position))));
    }

    Optional<Estimate> evaluate(Polynomial polynomial, IntUnaryOperator position) {
        if (!polynomial.variables().stream().allMatch(k -> isFinite(position.applyAsInt(k)))) {
            return Optional.empty();
        }
        Estimate sum = Estimate.constant(Rational.ZERO);
        for (Map.Entry<Monomial, Rational> term : polynomial.terms().entrySet()) {
            Estimate product = Estimate.constant(term.getValue());
            for (int i = 0; i < term.getKey().degree(); i++) {
                Estimate factor = value(position.applyAsInt(term.getKey().factor(i)));
                if (!Estimate.canMultiply(product.polynomial(), factor.polynomial())) {
                    return Optional.empty();
                }
                product = product.times(factor);
            }
            sum = sum.plus(product);
        }
        return Optional.of(sum).filter(each -> Double.isFinite(each.error()));
    }

    /** Zero only if the polynomial is zero after the step. Empty if its value isn't known exactly. */
    public Optional<Polynomial> remainderAfter(Polynomial polynomial) {
        return after(polynomial).filter(value -> value.error() == 0).map(value -> known.remainder(value.polynomial()));
    }

    /** True only if the variable is a finite whole multiple of the unit after the step. */
    public boolean givesMultiple(int variable, Rational unit) {
        return after(Polynomial.variable(variable))
                .filter(value ->
                        value.error() == 0 && known.isWhole(value.polynomial().times(Rational.ONE.dividedBy(unit))))
                .isPresent();
    }

    /** A whole number that is congruent to the difference of two whole variables of one type, after the step. */
    public Polynomial leadAfter(int ahead, int behind) {
        return residue(branch.results().get(ahead))
                .polynomial()
                .minus(residue(branch.results().get(behind)).polynomial());
    }

    /** What the whole values are congruent to. They only give the search ideas. */
    public List<Polynomial> residues() {
        return residues.values().stream().map(Estimate::polynomial).toList();
    }

    /** At least the polynomial's value after the step. The work stops at enough. */
    public Ceiling ceilingAfter(Polynomial polynomial, Ceiling enough) {
        Optional<Estimate> after = after(polynomial);
        if (after.isEmpty()) {
            return Ceiling.NONE;
        }
        Ceiling best = Ceiling.of(after.get().range().hi());
        if (!best.isAtMost(enough)) {
            best = Comparators.min(best, ceiling(after.get(), enough));
        }
        return best.isAtMost(enough) ? best : Comparators.min(best, ceilingBeforeRounding(polynomial, enough));
    }

    private Ceiling ceiling(Estimate value, Ceiling enough) {
        return known.ceiling(value.polynomial(), enough.plus(-value.error())).plus(value.error());
    }

    /** For ±v + w with w whole: rounding is monotone and leaves small whole numbers alone, so it can't take v past u - w. */
    private Ceiling ceilingBeforeRounding(Polynomial polynomial, Ceiling enough) {
        for (int k : polynomial.variables()) {
            int position = branch.results().get(k);
            Rational sign = polynomial.linearCoefficient(k);
            Estimate real = unrounded.get(position);
            if (real != null && sign.abs().equals(Rational.ONE)) {
                Optional<Estimate> rest = after(
                                polynomial.minus(Polynomial.variable(k).times(sign)))
                        .filter(w -> w.error() == 0 && known.isPlainlyWhole(w.polynomial()));
                if (rest.isPresent()) {
                    Ceiling u = ceiling(rest.get().plus(sign.signum() > 0 ? real : real.negate()), enough)
                            .rounded(RoundingMode.CEILING);
                    double size = Directed.addUp(
                            Math.abs(u.outward()), rest.get().range().magnitude());
                    return Double.isFinite(size) && branch.typeAt(position).spacing(size) <= 1 ? u : Ceiling.NONE;
                }
            }
        }
        return Ceiling.NONE;
    }
}
