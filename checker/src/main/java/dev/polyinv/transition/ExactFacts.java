package dev.polyinv.transition;

import com.google.common.collect.Iterables;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.SignedValues.Sum;
import dev.polyinv.transition.SignedValues.Term;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * What a branch's enclosures gain from the relations between its values: {@code x - min(n, x)} is not negative, an average
 * stays between its operands, and a part of a whole is at most 1. An error term would blur each of these.
 */
final class ExactFacts {
    /** What became of a condition. */
    enum Outcome {
        REFUTED,
        NEW,
        KNOWN
    }

    /** How many operations are looked through for the sign of a zero. */
    private static final int SIGN_DEPTH = 4;

    /** Each is tried on each sum. */
    private static final int MAX_SURFACES = 8;

    private static final int MAX_SURFACE_TERMS = 12;
    private static final int MAX_SURFACE_DEGREE = 4;

    private final Branch branch;
    private final IntFunction<Enclosure> values;
    private final Arithmetic arithmetic;
    private final SignedValues terms;
    private final Differences differences;
    private final Blend blend;
    private final Formulas quotients;

    private final Ratios ratios;

    /** The values that are computed from a quotient whose divisor is no constant. */
    private final BitSet divided = new BitSet();
    /** Assumed linear polynomials in two values, each at most zero. */
    private final Set<Polynomial> lines = new LinkedHashSet<>();

    /** Other assumed polynomials in several values, each at most zero. */
    private final Map<Polynomial, Surface> surfaces = new LinkedHashMap<>();

    /** The enclosures may shrink at any time. */
    ExactFacts(Branch branch, IntFunction<Enclosure> values, Arithmetic arithmetic) {
        this.branch = branch;
        this.values = values;
        this.arithmetic = arithmetic;
        this.terms = new SignedValues(branch, values, arithmetic);
        this.differences = new Differences(branch, terms);
        this.blend = new Blend(terms, differences);
        this.quotients = new Formulas(branch, terms, position -> true);

        this.ratios = new Ratios(branch, terms, differences);
        for (int position = 0; position < branch.body().size(); position++) {
            if (branch.body().get(position) instanceof Compute compute) {
                List<Integer> operands = compute.operands();
                boolean divides = compute.operation() == Operation.DIVIDE
                        && !(branch.body().get(operands.get(1)) instanceof Constant);
                divided.set(position, divides || operands.stream().anyMatch(divided::get));
            }
        }
    }

    /** To be called before each pass over the branch. */
    void refresh() {
        differences.refresh();
        quotients.refresh();
        ratios.refresh();
        surfaces.values().forEach(Surface::refresh);
    }

    /** Holds a computed value, unless that is NaN. Empty only if it can be no number. */
    Optional<Interval> range(int position, Compute compute) {
        Term value = new Term(position, 1);
        double lo = -highest(value.negate(), compute);
        double hi = highest(value, compute);
        if (divided.get(position) && terms.isFinite(value)) {
            Interval ratio = ratios.range(value);
            lo = Math.max(lo, ratio.lo());
            hi = Math.min(hi, ratio.hi());
        }
        return lo > hi ? Optional.empty() : Optional.of(lo <= hi ? new Interval(lo, hi) : Interval.ENTIRE);
    }

    private double highest(Term value, Compute compute) {
        return switch (compute.operation().wrapping()) {
            case ADD, SUBTRACT, FMA -> terms.isFinite(value) ? highestSum(value) : Double.POSITIVE_INFINITY;
            case DIVIDE -> highestQuotient(value, compute);
            case MULTIPLY ->
                terms.isFinite(value) && !compute.type().isWhole()
                        ? blend.highestProduct(value)
                        : Double.POSITIVE_INFINITY;
            case FLOOR, CEIL -> {
                Term operand = terms.operand(value, 0);
                Term signed = value.factor() > 0 ? operand : operand.negate();
                yield Math.floor(Directed.addUp(
                        differences.excess(value, signed), terms.range(signed).hi()));
            }
            default -> Double.POSITIVE_INFINITY;
        };
    }

    private double highestSum(Term sum) {
        double bound = differences.highestSum(sum);
        for (Surface surface : surfaces.values()) {
            bound = Math.min(bound, surface.highest(sum));
        }
        return terms.type(sum).isWhole() ? bound : Math.min(bound, blend.highest(sum));
    }

    private double highestQuotient(Term quotient, Compute compute) {
        Term dividend = terms.operand(quotient, 0);
        Term divisor = terms.operand(quotient, 1);
        Term signed = quotient.factor() > 0 ? dividend : dividend.negate();
        Interval divisors = terms.range(divisor);
        if (!terms.isFinite(dividend) || !terms.isFinite(divisor)) {
            return Double.POSITIVE_INFINITY;
        }
        // With +0 for a divisor the quotient is NaN, or an infinity of the dividend's sign.
        boolean positiveZero = divisors.lo() == 0
                && arithmetic == Arithmetic.JVM
                && !compute.type().isWhole()
                && isNeverNegativeZero(compute.operands().get(1), SIGN_DEPTH);
        double real = Double.POSITIVE_INFINITY;
        if (divisors.lo() > 0 || positiveZero) {
            real = differences.excess(signed, divisor.negate()) <= 0
                    ? -1
                    : terms.range(signed).hi() <= 0 ? 0 : differences.excess(signed, divisor) <= 0 ? 1 : real;
        }
        if (divisors.lo() > 0) {
            for (Polynomial assumed : Iterables.concat(lines, surfaces.keySet())) {
                real = Math.min(real, quotients.highestQuotientGiven(assumed, signed, divisor));
            }
            if (!divisors.isPoint() && differences.areRelated(signed, divisor)) {
                real = Math.min(real, quotients.highestQuotient(signed, divisor));
                real = Math.min(real, blend.highestMean(signed, divisor));
            }
        }
        return compute.type().ceiling(real);
    }

    /** A sum is -0 only if both addends are. */
    private boolean isNeverNegativeZero(int position, int depth) {
        Instruction instruction = branch.body().get(position);
        if (branch.typeAt(position).isWhole() || !values.apply(position).range().contains(0)) {
            return true;
        } else if (instruction instanceof Constant constant) {
            return Double.compare(constant.value(), -0.0) != 0;
        }
        if (depth == 0 || !(instruction instanceof Compute compute)) {
            return false;
        }
        int first = compute.operands().get(0);
        int last = compute.operands().get(compute.operands().size() - 1);
        return switch (compute.operation()) {
            case ABS, HYPOT -> true;
            case ADD -> isNeverNegativeZero(first, depth - 1) || isNeverNegativeZero(last, depth - 1);
            case SUBTRACT, SQRT -> isNeverNegativeZero(first, depth - 1);
            case CONVERT, FROM_LONG, MULTIPLY, DIVIDE ->
                (compute.operation() == Operation.MULTIPLY && first == last)
                        || compute.operands().stream()
                                .allMatch(k -> values.apply(k).range().lo() >= 0 && isNeverNegativeZero(k, depth - 1));
            default -> false;
        };
    }

    boolean isAtMost(int smaller, int larger) {
        return differences.excess(terms.at(smaller), terms.at(larger)) <= 0;
    }

    /** Records that the first value is at most the second, or if strict less. */
    Outcome order(int smaller, int larger, boolean strict) {
        return state(terms.at(smaller), terms.at(larger), 0, strict);
    }

    /** Records an inequality that holds, if it relates several values. */
    Outcome assume(Inequality inequality) {
        Polynomial excess = inequality.excess();
        List<Integer> positions = excess.variables().asList();
        if (!inequality.admitsSign((int) Math.signum(quotients.range(excess).lo()))) {
            return Outcome.REFUTED;
        } else if (excess.degree() != 1 || positions.size() != 2) {
            return positions.size() > 1 ? assumeSurface(excess) : Outcome.KNOWN;
        }
        Outcome outcome = lines.add(excess) ? Outcome.NEW : Outcome.KNOWN;
        Rational p = excess.linearCoefficient(positions.get(0));
        Rational q = excess.linearCoefficient(positions.get(1));
        if (!p.abs().equals(q.abs())) {
            return outcome;
        }
        Term x = terms.at(positions.get(0));
        Term y = terms.at(positions.get(1));
        Outcome stated = state(
                p.signum() > 0 ? x : x.negate(),
                q.signum() > 0 ? y.negate() : y,
                excess.constantTerm().negate().dividedBy(p.abs()).ceilingDouble(),
                inequality.strict());
        return stated == Outcome.KNOWN ? outcome : stated;
    }

    private Outcome assumeSurface(Polynomial excess) {
        if (excess.terms().size() > MAX_SURFACE_TERMS
                || excess.degree() > MAX_SURFACE_DEGREE
                || !excess.variables().stream().allMatch(k -> terms.isFinite(terms.at(k)))) {
            return Outcome.KNOWN;
        }
        if ((excess.variables().stream().anyMatch(divided::get)
                        && ratios.range(excess).lo() > 0)
                || surfaces.values().stream().anyMatch(surface -> surface.showsNegative(excess.negate()))) {
            return Outcome.REFUTED;
        } else if (surfaces.size() >= MAX_SURFACES || surfaces.containsKey(excess)) {
            return Outcome.KNOWN;
        }
        surfaces.put(excess, new Surface(excess, branch, terms));
        return Outcome.NEW;
    }

    /** Records what the range of a sum, which a condition has narrowed, says of its addends. */
    void noteRange(int position) {
        for (Term value : List.of(new Term(position, 1), new Term(position, -1))) {
            Sum sum = terms.isFinite(value) ? terms.sum(value) : null;
            if (sum != null) {
                Interval range = terms.range(value);
                double limit = Preimage.unrounded((Compute) branch.body().get(position), range, arithmetic)
                        .hi();
                differences.state(sum.first(), sum.second().negate(), limit, range.hi() < 0);
            }
        }
    }

    private Outcome state(Term x, Term y, double limit, boolean strict) {
        if (!terms.isFinite(x) || !terms.isFinite(y)) {
            return Outcome.KNOWN;
        }
        double least = -differences.excess(y, x);
        if (strict ? least >= limit : least > limit) {
            return Outcome.REFUTED;
        }
        return differences.state(x, y, limit, strict) ? Outcome.NEW : Outcome.KNOWN;
    }
}
