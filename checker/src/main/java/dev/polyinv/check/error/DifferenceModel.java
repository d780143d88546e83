package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;
import static dev.polyinv.polynomial.Interval.ENTIRE;
import static dev.polyinv.polynomial.Interval.ZERO;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The nodes of a pair on one cell. The difference of each node that the JVM computes is d = Σ s_j d_j + e, over its
 * operands j, with each s_j among its slopes and |e| at most its own error. That is an identity: the slopes hold between
 * the JVM's values and the twin's, so no term of higher order is left.
 */
final class DifferenceModel {
    final Pair pair;

    /** The JVM's values, and those that the same operations give on the twin's leaves. The entire line includes NaN. */
    final Interval[] values;

    final Interval[] exact;

    /** At least |d|. It is infinite if the twin's value may be undefined, unless the two are surely the same. */
    final double[] errors;

    final double[] own;

    /** Empty for a leaf, and for a node whose own error is all of its difference. */
    final List<List<Interval>> slopes;

    private final PairDomain domain;

    private DifferenceModel(PairDomain domain) {
        this.domain = domain;
        pair = domain.pair;
        int size = pair.nodes.size();
        values = domain.values.clone();
        exact = domain.exact.clone();
        errors = new double[size];
        own = new double[size];
        slopes = new ArrayList<>(Collections.nCopies(size, List.of()));
    }

    /** Empty only if no step from the cell is along the pair. */
    static Optional<DifferenceModel> on(PairDomain domain, Box cell) {
        DifferenceModel tangent = new DifferenceModel(domain);
        for (int j = 0; j < cell.dimension(); j++) {
            tangent.values[domain.pair.leaves[j]] = cell.side(j);
        }
        return tangent.evaluate() && tangent.isPossible() ? Optional.of(tangent) : Optional.empty();
    }

    /** Holds the JVM's value of a node, the twin's, and all between. */
    Interval hull(int node) {
        return values[node].hull(exact[node]);
    }

    private boolean evaluate() {
        for (int k = 0; k < values.length; k++) {
            Instruction node = pair.nodes.get(k);
            boolean possible = true;
            if (node instanceof Compute compute) {
                possible = pair.isRun(k) ? compute(k, compute) : meet(exact, k, real(k, compute, exact));
            } else if (node instanceof Guard guard) {
                possible = mayHold(guard, values);
            } else if (node instanceof Value value) {
                if (node instanceof Constant constant) {
                    values[k] = Enclosure.of(constant.value()).asSide();
                }
                double distance = node instanceof Load load ? domain.distances[load.variable()] : 0;
                possible = settle(k, value, distance);
            }
            if (!possible) {
                return false;
            }
        }
        return true;
    }

    private boolean compute(int k, Compute compute) {
        Interval real = real(k, compute, values);
        double rounding = 0;
        if (!compute.type().isWhole() && compute.operation().ulps() > 0) {
            rounding = rounding(k, compute, real);
            if (!values[k].contains(real)) {
                // More is known of the result than its operands show, and the real one is next to it.
                real = real.intersect(values[k].widen(rounding)).orElse(real);
                rounding = rounding(k, compute, real);
            }
            real = Double.isFinite(rounding) ? Roundoff.rounded(compute, real, rounding) : ENTIRE;
            rounding = real.isBounded() ? rounding : POSITIVE_INFINITY;
        }
        double inherited = 0;
        for (int operand : pair.operands[k]) {
            inherited = Math.max(inherited, errors[operand]);
        }
        Interval twin = real(k, compute, exact);
        if (!meet(values, k, real) || !meet(exact, k, twin)) {
            return false;
        }
        own[k] = rounding;
        if (inherited == 0) {
            return settle(k, compute, rounding);
        } else if (Double.isInfinite(inherited) || !twin.isBounded() || !values[k].isBounded()) {
            own[k] = POSITIVE_INFINITY;
            return settle(k, compute, POSITIVE_INFINITY);
        }
        return settle(k, compute, propagate(k, compute, rounding));
    }

    private double rounding(int k, Compute compute, Interval real) {
        return real.isBounded()
                ? Roundoff.of(compute, pair.run.typeAt(pair.operands[k][0]), operands(k, values), real)
                : POSITIVE_INFINITY;
    }

    /** Chooses between the slopes and a plain bound on the difference, and gives the error that follows. */
    private double propagate(int k, Compute compute, double rounding) {
        int[] operands = pair.operands[k];
        Interval[] box = new Interval[operands.length];
        Arrays.setAll(box, j -> hull(operands[j]));
        List<Interval> steepness = OperationSlopes.of(compute, Arrays.asList(box));
        double followed = rounding;
        for (int j = 0; j < operands.length; j++) {
            followed = addUp(followed, multiplyUp(steepness.get(j).magnitude(), errors[operands[j]]));
        }
        double plain = addUp(rounding, modulus(compute, errors[operands[0]], box[0]));
        if (Double.isFinite(followed) && followed <= plain) {
            slopes.set(k, steepness);
            return followed;
        }
        own[k] = Math.min(plain, values[k].minus(exact[k]).magnitude());
        return own[k];
    }

    /** How far a function of one operand can move when that does, if something better than its slope says so. */
    private double modulus(Compute compute, double move, Interval operand) {
        return switch (compute.operation()) {
            case SQRT -> Directed.sqrtUp(move);
            case FLOOR, CEIL -> Math.ceil(move);
            case RINT -> addUp(Math.floor(move), 1);
            case CONVERT -> compute.type().isWhole() && operand.isBounded() ? Math.ceil(move) : POSITIVE_INFINITY;
            default -> POSITIVE_INFINITY;
        };
    }

    private boolean settle(int k, Value node, double error) {
        errors[k] = node.type().isWhole() ? Math.floor(error) : error;
        return meet(exact, k, values[k].widen(errors[k]));
    }

    /** Holds the real function of operands in these ranges. Whole numbers are as on the JVM. */
    private Interval real(int k, Compute compute, Interval[] ranges) {
        List<Interval> operands = operands(k, ranges);
        if (compute.type().isWhole()) {
            List<Enclosure> enclosures = operands.stream().map(Enclosure::of).toList();
            return Rounding.enclose(compute.operation(), compute.type(), enclosures, Arithmetic.REAL)
                    .asSide();
        }
        for (Interval operand : operands) {
            if (!operand.isBounded()) {
                return ENTIRE;
            }
        }
        Interval real = compute.operation() == Operation.MULTIPLY && pair.operands[k][0] == pair.operands[k][1]
                ? operands.get(0).pow(2)
                : compute.operation().realRange(operands);
        return real.isBounded() ? real : ENTIRE;
    }

    private List<Interval> operands(int k, Interval[] ranges) {
        int[] at = pair.operands[k];
        return switch (at.length) {
            case 1 -> List.of(ranges[at[0]]);
            case 2 -> List.of(ranges[at[0]], ranges[at[1]]);
            default -> List.of(ranges[at[0]], ranges[at[1]], ranges[at[2]]);
        };
    }

    private static boolean meet(Interval[] ranges, int k, Interval other) {
        if (ranges[k].contains(other)) {
            ranges[k] = other;
            return true;
        }
        Optional<Interval> common = ranges[k].intersect(other);
        common.ifPresent(range -> ranges[k] = range);
        return common.isPresent();
    }

    private boolean isPossible() {
        for (Guard guard : pair.flipped) {
            if (errors[guard.left()] == 0 && errors[guard.right()] == 0) {
                return false;
            }
        }
        for (Guard guard : pair.twinGuards) {
            if (!mayHold(guard, exact)) {
                return false;
            }
        }
        if (domain.relations.isEmpty()) {
            return true;
        }
        Box box = Box.of(values);
        return domain.relations.stream().allMatch(clause -> mayHold(clause, box));
    }

    private static boolean mayHold(Clause clause, Box box) {
        return !box.bounds(clause.variables())
                || clause.alternatives().stream()
                        .anyMatch(each -> each.excess().range(box).lo() <= 0);
    }

    private static boolean mayHold(Guard guard, Interval[] ranges) {
        Interval a = ranges[guard.left()];
        Interval b = ranges[guard.right()];
        if (!a.isBounded() || !b.isBounded()) {
            return true;
        } else if (guard.comparison() == Comparison.EQUAL) {
            return guard.outcome() ? a.intersect(b).isPresent() : !a.isPoint() || !a.equals(b);
        }
        return guard.outcome()
                ? guard.comparison().test(a.lo(), b.hi())
                : !guard.comparison().test(a.hi(), b.lo());
    }

    /**
     * Rewrites Σ w_k d_k, over all nodes, until only the leaves' differences and the own errors are left. Each weight then
     * holds the factor of its node's own error, or of its leaf's difference.
     *
     * @param kinks the nodes whose slopes are those of the side that their bit of {@code sides} gives
     */
    void pullBack(Interval[] weights, List<Integer> kinks, int sides) {
        for (int k = pair.run.body().size() - 1; k >= 0; k--) {
            if (errors[k] == 0) {
                weights[k] = ZERO;
            } else if (!weights[k].equals(ZERO)) {
                int kink = kinks.indexOf(k);
                List<Interval> steepness = kink >= 0 && isKink(k)
                        ? OperationSlopes.side(operation(k), (sides >> kink & 1) == 0)
                        : slopes.get(k);
                for (int j = 0; j < steepness.size(); j++) {
                    int operand = pair.operands[k][j];
                    weights[operand] = weights[operand].plus(weights[k].times(steepness.get(j)));
                }
            }
        }
    }

    boolean isKink(int k) {
        return !slopes.get(k).isEmpty() && OperationSlopes.isKink(operation(k), slopes.get(k));
    }

    /** False if the cell is wholly on the other side of a kink, so that the case with that bit flipped covers it. */
    boolean takes(List<Integer> kinks, int sides) {
        for (int kink = 0; kink < kinks.size(); kink++) {
            int k = kinks.get(kink);
            if (slopes.get(k).equals(OperationSlopes.side(operation(k), (sides >> kink & 1) != 0))) {
                return false;
            }
        }
        return true;
    }

    private Operation operation(int k) {
        return ((Compute) pair.nodes.get(k)).operation();
    }
}
