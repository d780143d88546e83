package dev.polyinv.frontend.confirm;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.confirm.StraightLine.Guard;
import dev.polyinv.frontend.confirm.StraightLine.Node;
import dev.polyinv.frontend.confirm.StraightLine.Row;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shows that for turns 0 to n of a recurrence, each variable that is read is x + t·d at turn t, where d is its first
 * stride. It supposes so, and evaluates turns 0 and n. The two ends tell how each operation moves between them. If no
 * guard can change, and each update is x + (t + 1)·d, induction on t gives the claim.
 */
final class Progression {
    /** How a value depends on the turn. Each is a special case of those after it. */
    private enum Motion {
        FIXED,
        LINEAR,
        MONOTONE,
        ANY
    }

    /** A jump over fewer turns isn't worth its proof. */
    static final int SHORTEST = 16;

    private final List<Term> terms;
    private final Node[] nodes;
    private final Guard[] guards;
    private final int[] updates;
    private final Row first;
    private final Predicate<Row> evaluation;
    private final BitSet read = new BitSet();
    private final Motion[] motions;
    private final Row last;
    private Rational turns = Rational.ONE;

    /** The first row is evaluated, and passes the guards. */
    Progression(List<Term> terms, Node[] nodes, Guard[] guards, int[] updates, Row first, Predicate<Row> evaluation) {
        this.terms = terms;
        this.nodes = nodes;
        this.guards = guards;
        this.updates = updates;
        this.first = first;
        this.evaluation = evaluation;
        motions = new Motion[terms.size()];
        last = first.copy();
        Stream.of(nodes)
                .forEach(node -> IntStream.of(node.a(), node.b(), node.c()).forEach(read::set));
        Stream.of(guards)
                .forEach(guard -> IntStream.of(guard.left(), guard.right()).forEach(read::set));
        IntStream.of(updates).forEach(read::set);
    }

    /** A large n up to a limit for which the claim holds, or 0. */
    long farthest(long limit, ExtractionBudget budget) {
        LongPredicate holds = n -> {
            budget.charge(terms.size());
            return holdsUpTo(n);
        };
        if (limit < SHORTEST || !holds.test(SHORTEST)) {
            return 0;
        }
        long good = holds.test(limit) ? limit : SHORTEST;
        for (long bad = limit; bad - good > 1; ) {
            long middle = good + (bad - good) / 2;
            if (holds.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }

    /** Gives the variables that are read their values at turn n. False if one would be no value of its type. */
    @CanIgnoreReturnValue
    boolean moveTo(long n, Row row) {
        for (int k = 0; k < updates.length; k++) {
            if (read.get(k) && !keepsStill(k)) {
                if (!Double.isFinite(first.reals[k]) || !Double.isFinite(first.reals[updates[k]])) {
                    return false;
                }
                Rational value = at(first, k).plus(firstStride(k).times(Rational.of(n, 1)));
                NumberType type = terms.get(k).type();
                Constant held = type.isWhole()
                        ? Term.whole(type, value.numerator().longValue())
                        : new Constant(type, type.cast(value.floorDouble()));
                // A float that passes through zero may have either sign there.
                if (type.isWhole()
                        ? value.numerator().bitLength() >= type.bits()
                        : !Double.isFinite(held.value())
                                || !held.exactly().equals(value)
                                || value.signum() * at(first, k).signum() <= 0) {
                    return false;
                }
                row.set(k, held);
            }
        }
        return true;
    }

    private boolean holdsUpTo(long n) {
        turns = Rational.of(n, 1);
        if (!moveTo(n, last) || !evaluation.test(last)) {
            return false;
        }
        Arrays.fill(motions, Motion.FIXED);
        for (int k = 0; k < updates.length; k++) {
            motions[k] = keepsStill(k) ? Motion.FIXED : Motion.LINEAR;
        }
        for (Node node : nodes) {
            Motion motion = motion(node);
            motions[node.index()] = motion != Motion.ANY && isSameAtBothEnds(node.index()) ? Motion.FIXED : motion;
        }
        return Stream.of(guards).allMatch(this::staysAsItIs)
                && IntStream.range(0, updates.length).filter(read::get).allMatch(this::keepsItsStride);
    }

    private boolean keepsStill(int variable) {
        NumberType type = terms.get(variable).type();
        return first.get(variable, type).equals(first.get(updates[variable], type));
    }

    private boolean keepsItsStride(int variable) {
        int update = updates[variable];
        return motions[variable] == motions[update]
                && (motions[variable] == Motion.FIXED || stride(update).equals(firstStride(variable)));
    }

    /** The guard holds at both ends. The two sides must cross at most once, and not do so. */
    private boolean staysAsItIs(Guard guard) {
        Motion left = motions[guard.left()];
        Motion right = motions[guard.right()];
        boolean isMonotone = left != Motion.ANY
                && right != Motion.ANY
                && (left == Motion.FIXED || right == Motion.FIXED || (left == Motion.LINEAR && right == Motion.LINEAR));
        return isMonotone
                && (guard.comparison() != Comparison.EQUAL
                        || guard.test(Comparison.LESS, first) == guard.test(Comparison.LESS, last));
    }

    private Motion motion(Node node) {
        Motion a = motions[node.a()];
        Motion b = node.operation().arity() == 1 ? Motion.FIXED : motions[node.b()];
        if (a == Motion.FIXED && b == Motion.FIXED && motions[node.c()] == Motion.FIXED) {
            return Motion.FIXED;
        } else if (a == Motion.ANY
                || b == Motion.ANY
                || !isFinite(node.a())
                || !isFinite(node.b())
                || !isFinite(node.index())) {
            return Motion.ANY;
        }
        if (node.operation() == Operation.SUBTRACT
                && a == Motion.LINEAR
                && b == Motion.LINEAR
                && stride(node.a()).equals(stride(node.b()))) {
            // The exact difference stays the same, and so does what it is rounded to.
            return Motion.FIXED;
        }
        int moving = a == Motion.FIXED ? node.b() : node.a();
        boolean isLinear = a != Motion.MONOTONE && b != Motion.MONOTONE;
        // Each operation here is monotone in one operand, and so is rounding.
        Motion monotone = a == Motion.FIXED || b == Motion.FIXED ? Motion.MONOTONE : Motion.ANY;
        return switch (node.operation().wrapping()) {
            case ADD, SUBTRACT ->
                wraps(node)
                        ? Motion.ANY
                        : isLinear && (isExact(node) || (monotone != Motion.ANY && roundsAlike(node, moving)))
                                ? Motion.LINEAR
                                : monotone;
            case MULTIPLY ->
                wraps(node) || monotone == Motion.ANY
                        ? Motion.ANY
                        : isLinear && isExact(node) ? Motion.LINEAR : monotone;
            case NEGATE -> wraps(node) ? Motion.ANY : a;
            case ABS -> wraps(node) || !keepsItsSign(moving) ? Motion.ANY : a;
            case DIVIDE -> keepsItsSign(node.b()) && !wraps(node) ? monotone : Motion.ANY;
            case FLOOR_DIVIDE -> b == Motion.FIXED && first.reals[node.b()] > 0 ? monotone : Motion.ANY;
            case MIN, MAX -> monotone != Motion.ANY && isCopy(node, moving) ? motions[moving] : monotone;
            case RESIZE -> isCopy(node, moving) ? a : Motion.ANY;
            case CONVERT, FROM_LONG ->
                isLinear
                                && ((terms.get(moving).type() == NumberType.FLOAT && node.type() == NumberType.DOUBLE)
                                        || (!node.type().isWhole() && isExact(node)))
                        ? Motion.LINEAR
                        : monotone;
            case FLOOR, CEIL, RINT, SQRT, SIGNUM -> monotone;
            case REMAINDER, FLOOR_MOD -> isLinear && b == Motion.FIXED ? remainder(node) : Motion.ANY;
            default -> Motion.ANY;
        };
    }

    /** Either the quotient stays the same, or each stride is a multiple of the divisor. */
    private Motion remainder(Node node) {
        if (node.operation() == Operation.REMAINDER && !keepsItsSign(node.a())) {
            return Motion.ANY;
        }
        return stride(node.index()).equals(stride(node.a()))
                ? Motion.LINEAR
                : isWhole(stride(node.a()).dividedBy(at(first, node.b()))) ? Motion.FIXED : Motion.ANY;
    }

    /** A result that wraps is off by 2^31 or more, which doubles are good enough to see. One that saturates is at an end. */
    private boolean wraps(Node node) {
        Operation operation = node.operation().wrapping();
        return node.type().isWhole()
                && Stream.of(first, last).anyMatch(row -> {
                    double result = row.reals[node.index()];
                    double real = operation.apply(NumberType.DOUBLE, row.reals[node.a()], row.reals[node.b()], 0);
                    return Math.abs(real - result) >= 0x1p31
                            || (operation != node.operation()
                                    && Math.abs(result) >= node.type().range().hi());
                });
    }

    /** Whether linear operands give a result with no rounding, being whole numbers that the type holds all of. */
    private boolean isExact(Node node) {
        double limit = node.type() == NumberType.FLOAT ? 0x1p24 : NumberType.EXACT_WHOLES;
        return node.type().isWhole()
                || (Math.max(Math.abs(first.reals[node.index()]), Math.abs(last.reals[node.index()])) < limit
                        && IntStream.of(node.a(), node.b()).allMatch(k -> isWhole(at(first, k)) && isWhole(stride(k))));
    }

    /**
     * Within one binade, a sum that moves by a multiple of the spacing is rounded by the same amount each time. A tie goes
     * to the even neighbour, so there the multiple must be even.
     */
    private boolean roundsAlike(Node node, int moving) {
        double from = first.reals[node.index()];
        double to = last.reals[node.index()];
        double binade = Math.scalb(1.0, Math.getExponent(from));
        if (!keepsItsSign(node.index())
                || Math.min(Math.abs(from), Math.abs(to)) <= binade
                || Math.abs(to) >= 2 * binade) {
            return false;
        }
        Rational spacing = Rational.of(node.type().spacing(binade));
        Rational b = at(first, node.b());
        Rational exact = at(first, node.a()).plus(node.operation() == Operation.ADD ? b : b.negate());
        boolean isTie =
                exact.minus(Rational.of(from)).abs().times(Rational.of(2)).equals(spacing);
        return isWhole(stride(moving).dividedBy(isTie ? spacing.plus(spacing) : spacing));
    }

    private boolean isCopy(Node node, int operand) {
        return Stream.of(first, last).allMatch(row -> at(row, node.index()).equals(at(row, operand)));
    }

    private boolean isSameAtBothEnds(int term) {
        NumberType type = terms.get(term).type();
        return first.get(term, type).equals(last.get(term, type));
    }

    private boolean isFinite(int term) {
        return Double.isFinite(first.reals[term]) && Double.isFinite(last.reals[term]);
    }

    private boolean keepsItsSign(int term) {
        return Math.signum(first.reals[term]) * Math.signum(last.reals[term]) > 0;
    }

    private Rational firstStride(int variable) {
        return at(first, updates[variable]).minus(at(first, variable));
    }

    private Rational stride(int term) {
        return at(last, term).minus(at(first, term)).dividedBy(turns);
    }

    private Rational at(Row row, int term) {
        return row.get(term, terms.get(term).type()).exactly();
    }

    private static boolean isWhole(Rational value) {
        return value.denominator().equals(BigInteger.ONE);
    }
}
