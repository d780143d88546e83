package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.SignedValues.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Bounds finite values in which a divisor cancels, such as a coordinate over a length, or the length of a normalised
 * vector. Each is read as a {@link Power}, whose errors are relative, so the divisor may be very small.
 */
final class Ratios {
    /** Enough for the squared length of four coordinates, each scaled by a reciprocal root. */
    private static final int DEPTH = 12;

    private static final int MAX_PARTS = 8;
    private static final int MAX_DEGREE = 4;

    /** Holds the square of a real length over that of {@code hypot}'s result, if that is a normal number. */
    private static final Interval HYPOT_ERROR = Interval.ONE.widen(0x1p-47);

    /** The c M of the parts, none of which is negative, add up to the whole, which has no slack. */
    private record Total(List<Power> parts, Power whole) {}

    private final Branch branch;
    private final SignedValues terms;
    private final Differences differences;
    private final Map<Integer, Power> powers = new HashMap<>();

    Ratios(Branch branch, SignedValues terms, Differences differences) {
        this.branch = branch;
        this.terms = terms;
        this.differences = differences;
    }

    /** Forgets the powers so far, which may since have got better. */
    void refresh() {
        powers.clear();
    }

    /** Holds a finite computed value. */
    Interval range(Term term) {
        if (!terms.type(term).isWhole()) {
            return range(of(term, DEPTH));
        }
        // Truncation is monotone.
        Power real = terms.is(term, Operation.DIVIDE) && Double.isFinite(terms.rounding(term))
                ? quotient(term, DEPTH)
                : null;
        Interval range = real == null ? Interval.ENTIRE : range(real);
        return new Interval(truncate(range.lo()), truncate(range.hi()));
    }

    private static double truncate(double value) {
        return value < 0 ? Math.ceil(value) : Math.floor(value);
    }

    /** Holds a polynomial of finite values. */
    Interval range(Polynomial polynomial) {
        if (polynomial.degree() > MAX_DEGREE || polynomial.terms().size() > MAX_PARTS + 1) {
            return Interval.ENTIRE;
        }
        List<Power> parts = new ArrayList<>();
        for (Map.Entry<Monomial, Rational> each : polynomial.terms().entrySet()) {
            Power part = Power.constant(Interval.around(each.getValue()));
            for (int k = 0; k < each.getKey().degree(); k++) {
                part = part.times(of(terms.at(each.getKey().factor(k)), DEPTH));
            }
            if (each.getKey().degree() > 0) {
                parts.add(part);
            }
        }
        Power sum = collected(parts);
        return sum == null ? Interval.ENTIRE : range(sum).plus(Interval.around(polynomial.constantTerm()));
    }

    private Power of(Term term, int depth) {
        Power power = powers.get(term.position());
        if (power == null) {
            Term value = new Term(term.position(), 1);
            Interval range = terms.range(value);
            power = depth > 0 && !range.isPoint() ? derive(value, depth - 1) : null;
            power = power != null && isUsable(power)
                    ? new Power(power.coefficient(), power.halves(), power.slack(), range.magnitude())
                    : Power.atom(term.position(), range);
            powers.put(term.position(), power);
        }
        return term.factor() > 0 ? power : power.negate();
    }

    private static boolean isUsable(Power power) {
        return power.coefficient().isBounded()
                && Double.isFinite(power.slack())
                && power.halves().values().stream().allMatch(half -> Math.abs(half) <= 2 * MAX_DEGREE);
    }

    private @Nullable Power derive(Term term, int depth) {
        if (!(branch.body().get(term.position()) instanceof Compute compute)
                || !Double.isFinite(terms.rounding(term))
                || (compute.type().isWhole() && terms.rounding(term) > 0)) {
            return null;
        }
        Power real = switch (compute.operation().wrapping()) {
            case MULTIPLY -> operand(term, 0, depth).times(operand(term, 1, depth));
            case DIVIDE -> quotient(term, depth);
            case SQRT -> root(terms.operand(term, 0), depth);
            case CONVERT, FROM_LONG -> operand(term, 0, depth);
            case ADD, FMA -> collected(addends(term, depth));
            default -> null;
        };
        return real == null ? null : rounded(real, term);
    }

    private Power operand(Term term, int index, int depth) {
        return of(terms.operand(term, index), depth);
    }

    private Power rounded(Power real, Term term) {
        return terms.rounding(term) == 0 ? real : real.rounded(terms.type(term));
    }

    private @Nullable Power quotient(Term term, int depth) {
        Interval divisors = terms.range(terms.operand(term, 1));
        Power divisor = operand(term, 1, depth).relative(divisors);
        if (divisors.contains(0) || divisor.coefficient().contains(0)) {
            return null;
        }
        return operand(term, 0, depth)
                .times(new Power(
                        Interval.ONE.dividedBy(divisor.coefficient()),
                        Power.raised(divisor.halves(), half -> -half),
                        0,
                        Interval.ONE.dividedBy(divisors).magnitude()));
    }

    private @Nullable Power root(Term square, int depth) {
        Interval range = terms.range(square);
        Power power = of(square, depth).relative(range);
        boolean hasRoot = range.lo() >= 0
                && power.coefficient().lo() > 0
                && power.halves().entrySet().stream()
                        .allMatch(each -> each.getValue() % 2 == 0
                                && rangeAt(each.getKey()).lo() >= 0);
        return hasRoot
                ? new Power(
                        power.coefficient().sqrt(),
                        Power.raised(power.halves(), half -> half / 2),
                        0,
                        range.sqrt().hi())
                : null;
    }

    /** Numbers whose sum is a sum or an fma before its own rounding. Earlier roundings are shared among them. */
    private List<Power> addends(Term sum, int depth) {
        boolean fused = terms.is(sum, Operation.FMA);
        List<Power> parts = new ArrayList<>();
        if (fused) {
            parts.add(operand(sum, 0, depth).times(operand(sum, 1, depth)));
        }
        for (int index : fused ? List.of(2) : List.of(0, 1)) {
            Term addend = terms.operand(sum, index);
            if (depth > 0 && parts.size() < MAX_PARTS && isSum(addend)) {
                addends(addend, depth - 1).forEach(part -> parts.add(rounded(part, addend)));
            } else {
                parts.add(of(addend, depth));
            }
        }
        return parts;
    }

    private boolean isSum(Term term) {
        return term.factor() > 0
                && (terms.is(term, Operation.ADD) || terms.is(term, Operation.FMA))
                && Double.isFinite(terms.rounding(term));
    }

    /** Empty unless the value at the position is a positive sum of powers that aren't negative, or a length. */
    private Optional<Total> total(int position) {
        Term term = new Term(position, 1);
        Interval range = terms.range(term);
        Power atom = Power.atom(position, range);
        if (range.lo() >= Double.MIN_NORMAL
                && terms.is(term, Operation.HYPOT)
                && Double.isFinite(terms.rounding(term))) {
            List<Power> squares = new ArrayList<>();
            for (int index = 0; index < 2; index++) {
                Term side = terms.operand(term, index);
                Power length = Power.atom(side.position(), terms.range(side));
                squares.add(length.times(length));
            }
            return Optional.of(new Total(squares, atom.times(atom).times(Power.constant(HYPOT_ERROR))));
        } else if (range.lo() <= 0 || !isSum(term)) {
            return Optional.empty();
        }
        List<Power> parts = addends(term, MAX_PARTS).stream()
                .map(part -> rounded(part, term))
                .toList();
        double slack = parts.stream().mapToDouble(Power::slack).reduce(0, Directed::addUp);
        Interval kept = Interval.ONE.plus(Interval.symmetric(slack).dividedBy(range));
        boolean positive = parts.size() <= MAX_PARTS
                && parts.stream()
                        .allMatch(part -> part.coefficient().lo() > 0
                                && range(part.halves()).lo() >= 0);
        return positive && kept.isBounded()
                ? Optional.of(new Total(parts, atom.times(Power.constant(kept))))
                : Optional.empty();
    }

    /** The sum of some powers, if they are the parts of a total that divides them, times a common factor. */
    private @Nullable Power collected(List<Power> addends) {
        if (addends.isEmpty() || addends.size() > MAX_PARTS) {
            return null;
        }
        for (Total total : divisors(addends.get(0))) {
            for (Power first : total.parts) {
                Map<Integer, Integer> common = Power.quotient(addends.get(0).halves(), first.halves());
                Interval factor = range(common).isBounded() ? matched(addends, total.parts, common) : null;
                if (factor != null) {
                    return new Power(
                            factor.times(total.whole.coefficient()),
                            Power.product(common, total.whole.halves()),
                            addends.stream().mapToDouble(Power::slack).reduce(0, Directed::addUp),
                            addends.stream().mapToDouble(Power::magnitude).reduce(0, Directed::addUp));
                }
            }
        }
        return null;
    }

    /** If each addend is its own part times the common factor and a number, an interval that holds those numbers. */
    private static @Nullable Interval matched(List<Power> addends, List<Power> parts, Map<Integer, Integer> common) {
        List<Power> unmatched = new ArrayList<>(parts);
        Interval factor = null;
        for (Power addend : addends) {
            Optional<Power> part = unmatched.stream()
                    .filter(each -> Power.product(common, each.halves()).equals(addend.halves()))
                    .findFirst();
            if (part.isEmpty()) {
                return null;
            }
            unmatched.remove(part.get());
            Interval ratio = addend.coefficient().dividedBy(part.get().coefficient());
            factor = factor == null ? ratio : factor.hull(ratio);
        }
        return unmatched.isEmpty() ? factor : null;
    }

    private List<Total> divisors(Power power) {
        return power.halves().entrySet().stream()
                .filter(each -> each.getValue() < 0)
                .flatMap(each -> total(each.getKey()).stream())
                .toList();
    }

    private Interval range(Power power) {
        Map<Integer, Integer> halves = power.halves();
        double size = Double.POSITIVE_INFINITY;
        for (Total total : divisors(power)) {
            for (Power part : total.parts) {
                double share =
                        total.whole.coefficient().dividedBy(part.coefficient()).hi();
                size = Math.min(size, size(halves, Power.quotient(part.halves(), total.whole.halves()), share));
            }
        }
        for (int above : halves.keySet()) {
            for (int below : halves.keySet()) {
                if (halves.getOrDefault(above, 0) > 0
                        && halves.getOrDefault(below, 0) < 0
                        && rangeAt(above).lo() >= 0
                        && differences.excess(new Term(above, 1), new Term(below, 1)) <= 0) {
                    size = Math.min(size, size(halves, Map.of(above, 2, below, -2), 1));
                }
            }
        }
        Interval plain = range(halves);
        return plain.intersect(Interval.symmetric(size))
                .orElse(plain)
                .times(power.coefficient())
                .widen(power.slack());
    }

    /** At least the size of a product, given that another is from 0 to a limit. That one or its root is taken out. */
    private double size(Map<Integer, Integer> halves, Map<Integer, Integer> ratio, double limit) {
        double size = Directed.multiplyUp(limit, size(Power.quotient(halves, ratio)));
        if (ratio.values().stream().allMatch(half -> half % 2 == 0)) {
            Map<Integer, Integer> rest = Power.quotient(halves, Power.raised(ratio, half -> half / 2));
            size = Math.min(size, Directed.multiplyUp(Directed.sqrtUp(limit), size(rest)));
        }
        return size;
    }

    private double size(Map<Integer, Integer> halves) {
        double size = 1;
        for (Map.Entry<Integer, Integer> each : halves.entrySet()) {
            size = Directed.multiplyUp(
                    size, raised(rangeAt(each.getKey()).abs(), each.getValue()).magnitude());
        }
        return size;
    }

    private Interval range(Map<Integer, Integer> halves) {
        Interval range = Interval.ONE;
        for (Map.Entry<Integer, Integer> each : halves.entrySet()) {
            range = range.times(raised(rangeAt(each.getKey()), each.getValue()));
        }
        return range;
    }

    private static Interval raised(Interval base, int halves) {
        if (halves % 2 != 0 && base.lo() < 0) {
            return Interval.ENTIRE;
        }
        Interval power =
                halves % 2 == 0 ? base.pow(Math.abs(halves / 2)) : base.sqrt().pow(Math.abs(halves));
        return halves > 0 ? power : Interval.ONE.dividedBy(power);
    }

    private Interval rangeAt(int position) {
        return terms.range(new Term(position, 1));
    }
}
