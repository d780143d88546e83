package dev.polyinv.transition;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.SignedValues.AtMost;
import dev.polyinv.transition.SignedValues.Greatest;
import dev.polyinv.transition.SignedValues.Least;
import dev.polyinv.transition.SignedValues.Scaled;
import dev.polyinv.transition.SignedValues.ScaledSum;
import dev.polyinv.transition.SignedValues.Shape;
import dev.polyinv.transition.SignedValues.Sum;
import dev.polyinv.transition.SignedValues.Term;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Bounds the real difference of two finite values of a branch, from the conditions and from how the values are computed.
 * It is an octagon that is closed on demand. It loses nothing to rounding where a value is compared with another of its
 * type: rounding is monotone and leaves that other alone, so if e <= w then round(e) <= w.
 */
final class Differences {
    /** Operations and conditions that one question looks through. Enough for an average of a clamped value, and a cast. */
    private static final int DEPTH = 6;

    /** A gain up to this takes more from a difference than rounding has added to it, in either type. */
    private static final double DAMPED = 1 - 0x1p-20;

    private static final double UNKNOWN = Double.POSITIVE_INFINITY;

    private static final List<Operation> MONOTONE = List.of(
            Operation.CONVERT,
            Operation.FROM_LONG,
            Operation.FLOOR,
            Operation.CEIL,
            Operation.RINT,
            Operation.SQRT,
            Operation.SATURATED_ADD);

    private record Pair(Term minuend, Term subtrahend) {}

    private record Answer(double bound, int depth) {}

    private final Branch branch;
    private final SignedValues terms;
    /** For x and y, a number that x - y is at most. */
    private final Map<Term, Map<Term, Double>> stated = new HashMap<>();

    private final Map<Pair, Answer> answers = new HashMap<>();
    /** A bit for each source of a value, and the last for conditions. Values that share none aren't worth comparing. */
    private final long[] sources;

    Differences(Branch branch, SignedValues terms) {
        this.branch = branch;
        this.terms = terms;
        this.sources = new long[branch.body().size()];
    }

    /** Forgets the answers so far, which are still true but may since have got better. */
    void refresh() {
        answers.clear();
        terms.refresh();
        for (int position = 0; position < sources.length; position++) {
            Instruction instruction = branch.body().get(position);
            if (instruction.operands().isEmpty() && !(instruction instanceof Constant)) {
                sources[position] |= 1L << (position % (Long.SIZE - 1));
            }
            for (int operand : instruction.operands()) {
                sources[position] |= sources[operand];
            }
        }
    }

    /** Records that x - y is at most the limit, or if strict less, and tells whether that is news. Both are finite. */
    boolean state(Term x, Term y, double limit, boolean strict) {
        double bound = strict && limit == 0 && terms.areDiscrete(x, y) ? -Double.MIN_VALUE : limit;
        if (terms.range(x).isPoint()
                || terms.range(y).isPoint()
                || byRanges(x, y) <= bound
                || stated.getOrDefault(x, Map.of()).getOrDefault(y, UNKNOWN) <= bound) {
            return false;
        }
        stated.computeIfAbsent(x, unused -> new LinkedHashMap<>()).put(y, bound);
        stated.computeIfAbsent(y.negate(), unused -> new LinkedHashMap<>()).put(x.negate(), bound);
        sources[x.position()] |= Long.MIN_VALUE;
        sources[y.position()] |= Long.MIN_VALUE;
        return true;
    }

    /** At least x - y. */
    double excess(Term x, Term y) {
        return excess(x, y, DEPTH);
    }

    /** At least a finite sum of floating-point or whole numbers. */
    double highestSum(Term sum) {
        double real = unrounded(sum, Term.constant(0), DEPTH);
        NumberType type = terms.type(sum);
        if (real >= hi(sum) || terms.error(sum) == 0) {
            return real;
        } else if (type == NumberType.FLOAT) {
            return (float) real;
        }
        // The bound was rounded up, and the sum is rounded to the nearest, which may be the double below.
        double below = Math.nextDown(real);
        return Math.min(real, below + unrounded(sum, Term.constant(below), DEPTH));
    }

    private double excess(Term x, Term y, int depth) {
        if (!terms.isFinite(x) || !terms.isFinite(y)) {
            return UNKNOWN;
        } else if (x.equals(y)) {
            return 0;
        }
        double bound = byRanges(x, y);
        if (depth == 0 || !areRelated(x, y)) {
            return bound;
        }
        Answer earlier = answers.get(new Pair(x, y));
        if (earlier != null && earlier.depth >= depth) {
            return Math.min(bound, earlier.bound);
        }
        bound = Math.min(bound, Math.min(through(x, y, depth - 1), through(y.negate(), x.negate(), depth - 1)));
        bound = terms.isWhole(x) && terms.isWhole(y) ? Math.floor(bound) : bound;
        answers.put(new Pair(x, y), new Answer(bound, depth));
        return bound;
    }

    /** At least x - y, from what is known of x. */
    private double through(Term x, Term y, int depth) {
        double bound = UNKNOWN;
        for (Map.Entry<Term, Double> fact : stated.getOrDefault(x, Map.of()).entrySet()) {
            bound = Math.min(bound, addUp(fact.getValue(), excess(fact.getKey(), y, depth)));
        }
        double real = unrounded(x, y, depth);
        if (real < UNKNOWN) {
            bound = Math.min(bound, addUp(real, terms.error(x)));
        }
        for (Shape shape : terms.shapes(x)) {
            if (shape instanceof Scaled part && isProperPart(x, part)) {
                bound = Math.min(bound, addUp(excess(part.term(), y, depth), -Double.MIN_VALUE));
            }
        }
        boolean ordered =
                real <= 0 ? terms.holds(terms.type(x), y) : isLesserSum(x, y, depth) || keepsOrder(x, y, depth);
        return ordered ? Math.min(bound, 0) : bound;
    }

    /**
     * Whether x, a rounded g t, is less than t, as in {@code random * n}. A gain below 1 of the type takes more than half
     * the gap below a normal t.
     */
    private boolean isProperPart(Term x, Scaled part) {
        NumberType type = terms.type(x);
        return !type.isWhole()
                && part.gain().hi() <= type.below(1)
                && terms.range(part.term()).lo() > Float.MIN_NORMAL
                && terms.holds(type, part.term());
    }

    /** Whether both are sums that are rounded alike, and the first is no greater before that. */
    private boolean isLesserSum(Term x, Term y, int depth) {
        Sum a = terms.sum(x);
        Sum b = terms.sum(y);
        return a != null
                && b != null
                && terms.type(x) == terms.type(y)
                && (addUp(excess(a.first(), b.first(), depth), excess(a.second(), b.second(), depth)) <= 0
                        || addUp(excess(a.first(), b.second(), depth), excess(a.second(), b.first(), depth)) <= 0);
    }

    /** Whether both are one monotone operation, of operands that are in order. */
    private boolean keepsOrder(Term x, Term y, int depth) {
        if (x.factor() < 0 || y.factor() < 0 || terms.type(x) != terms.type(y)) {
            return false;
        }
        for (Operation operation : MONOTONE) {
            if (terms.is(x, operation) && terms.is(y, operation)) {
                return IntStream.range(0, operation.arity())
                        .allMatch(k -> excess(terms.operand(x, k), terms.operand(y, k), depth) <= 0);
            }
        }
        return false;
    }

    /** At least e - y, where e is the real number that x is rounded from. */
    private double unrounded(Term x, Term y, int depth) {
        double bound = UNKNOWN;
        for (Shape shape : terms.shapes(x)) {
            bound = Math.min(bound, excess(shape, y, depth));
        }
        return bound;
    }

    private double excess(Shape shape, Term y, int depth) {
        if (shape instanceof Sum sum) {
            return Math.min(step(sum.first(), sum.second(), y, depth), step(sum.second(), sum.first(), y, depth));
        } else if (shape instanceof ScaledSum fused) {
            return partStep(fused.addend(), fused.product(), y, depth);
        } else if (shape instanceof Least least) {
            return Math.min(excess(least.first(), y, depth), excess(least.second(), y, depth));
        } else if (shape instanceof Greatest greatest) {
            return Math.max(excess(greatest.first(), y, depth), excess(greatest.second(), y, depth));
        } else if (shape instanceof AtMost atMost) {
            return addUp(excess(atMost.term(), y, depth), atMost.offset());
        }
        // g t = t + (g - 1) t, and for g up to 1 it lies between t and zero.
        Scaled scaled = (Scaled) shape;
        double whole = excess(scaled.term(), y, depth);
        Interval rest = scaled.gain().minus(Interval.ONE).times(terms.range(scaled.term()));
        return Math.min(addUp(whole, rest.hi()), scaled.gain().hi() <= 1 ? Math.max(whole, hi(y.negate())) : UNKNOWN);
    }

    /** At least start + step - y. */
    private double step(Term start, Term step, Term y, int depth) {
        double bound = Math.min(
                addUp(excess(start, y, depth), hi(step)), addUp(excess(step, start.negate(), depth), hi(y.negate())));
        if (depth == 0 || !areRelated(start, step)) {
            return bound;
        }
        for (Shape shape : terms.shapes(step)) {
            double found = UNKNOWN;
            if (shape instanceof Sum sum) {
                found = addUp(goal(start, sum, y, depth - 1), terms.error(step));
            } else if (shape instanceof Scaled scaled && terms.holds(terms.type(step), scaled.term())) {
                found = partStep(start, scaled, y, depth - 1);
            } else if (shape instanceof Least least) {
                found = Math.min(step(start, least.first(), y, depth - 1), step(start, least.second(), y, depth - 1));
            } else if (shape instanceof Greatest most) {
                found = Math.max(step(start, most.first(), y, depth - 1), step(start, most.second(), y, depth - 1));
            }
            bound = Math.min(bound, found);
        }
        return bound;
    }

    /**
     * At least start + p - y, where p is g d, perhaps rounded to a type that holds d. For g up to 1, p lies between 0 and
     * d. If d is a rounded sum e, then for a damped g, p lies even between 0 and e: either d = e, or d is a normal number,
     * and then each rounding adds at most 2^-24 of d.
     */
    private double partStep(Term start, Scaled part, Term y, int depth) {
        if (part.gain().hi() > 1) {
            return UNKNOWN;
        }
        Term way = part.term();
        double end = step(start, way, y, depth);
        Sum sum = terms.sum(way);
        if (sum != null) {
            // Only a positive sum matters, which is rounded up by half the gap below it.
            NumberType type = terms.type(way);
            double gap = Math.max(type.spacing(Math.max(0, type.below(hi(way)))) / 2, Double.MIN_VALUE);
            double overshoot = part.gain().hi() <= DAMPED ? 0 : Math.min(gap, terms.error(way));
            end = Math.min(end, addUp(goal(start, sum, y, depth), overshoot));
        }
        return Math.max(excess(start, y, depth), end);
    }

    /** At least start + (a + b) - y, where a or b may cancel the start. */
    private double goal(Term start, Sum way, Term y, int depth) {
        return Math.min(
                addUp(excess(way.first(), y, depth), excess(way.second(), start.negate(), depth)),
                addUp(excess(way.second(), y, depth), excess(way.first(), start.negate(), depth)));
    }

    /** Whether the two are computed from a common value, or meet in a condition. */
    boolean areRelated(Term x, Term y) {
        return !x.isConstant() && !y.isConstant() && (sources[x.position()] & sources[y.position()]) != 0;
    }

    private double byRanges(Term x, Term y) {
        return addUp(hi(x), hi(y.negate()));
    }

    private double hi(Term term) {
        return terms.range(term).hi();
    }
}
