package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;
import static dev.polyinv.polynomial.Interval.ZERO;

import dev.polyinv.check.error.Crossing.Division;
import dev.polyinv.check.error.Crossing.Gap;
import dev.polyinv.check.error.Crossing.Order;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How the state's difference after a step from one cell depends on that before it, and on each rounding error. A kink has
 * two sides, and a gap has two limits. A <em>case</em> picks one of each, by its bits, and the true dependence is a mean of
 * the cases'. So any convex bound that holds in each case holds.
 */
final class Sensitivity {
    /** Further kinks keep their ranges of slopes. */
    private static final int MAX_KINKS = 4;

    /** The difference is the sum of each weight times its node's own error or its leaf's difference, within the jump. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Form(Interval[] weights, double jump) {}

    final DifferenceModel tangent;
    private final Pair pair;
    private final List<Gap> gaps;

    /** The values of the crossing's variables, and the size of each gap. */
    private final Box box;

    private final double[] sizes;

    private Sensitivity(DifferenceModel tangent) {
        this.tangent = tangent;
        pair = tangent.pair;
        gaps = pair.parts() ? pair.crossing().gaps : List.of();
        box = pair.parts() ? variables() : Box.of();
        sizes = new double[gaps.size()];
        for (int j = 0; j < sizes.length; j++) {
            Gap gap = gaps.get(j);
            sizes[j] = Math.max(
                    addUp(slack(gap.run()), multiples(gap.run().excess())),
                    multiples(gap.twin().excess()));
        }
    }

    /** Empty only if no step from the cell is along the pair. */
    static Optional<Sensitivity> on(PairDomain domain, Box cell) {
        return DifferenceModel.on(domain, cell).map(Sensitivity::new).filter(Sensitivity::isPossible);
    }

    private Box variables() {
        List<Interval> sides = new ArrayList<>(Arrays.asList(tangent.exact));
        for (Crossing.Bridge bridge : pair.crossing().bridges) {
            int[] from = pair.operands[bridge.node()];
            int[] to = pair.operands[bridge.other()];
            Box between = Box.of(from.length, j -> tangent.exact[from[j]].hull(tangent.exact[to[j]]));
            sides.add(OperationSlopes.of((Compute) pair.nodes.get(bridge.node()), between.sides())
                    .get(bridge.operand()));
        }
        return new Box(sides);
    }

    /** Whether all is defined that the crossing's identities speak of. */
    private boolean isDefined(int... nodes) {
        return Arrays.stream(nodes)
                .allMatch(k -> tangent.exact[k].isBounded()
                        && (!pair.isRun(k) || (tangent.values[k].isBounded() && Double.isFinite(tangent.errors[k]))));
    }

    private boolean areGapsSmall() {
        return gaps.stream()
                .allMatch(gap -> isDefined(
                        gap.run().low(),
                        gap.run().high(),
                        gap.twin().low(),
                        gap.twin().high()));
    }

    private boolean isPossible() {
        return !pair.parts()
                || !areGapsSmall()
                || (pair.crossing().ofRun.stream().allMatch(order -> mayHold(order, slack(order)))
                        && pair.crossing().ofTwin.stream().allMatch(order -> mayHold(order, 0)));
    }

    private boolean mayHold(Order order, double slack) {
        return !isDefined(order.low(), order.high())
                || order.excess().rest().range(box).lo() <= addUp(slack, multiples(order.excess()));
    }

    private double slack(Order order) {
        return addUp(tangent.errors[order.low()], tangent.errors[order.high()]);
    }

    /** At least the size of a division's multiples of the gaps. */
    private double multiples(Division division) {
        double sum = 0;
        for (int j = 0; j < division.quotients().size(); j++) {
            sum = addUp(sum, multiplyUp(division.quotients().get(j).range(box).magnitude(), sizes[j]));
        }
        return sum;
    }

    /** The kinks that this cell leaves open. */
    List<Integer> kinks() {
        List<Integer> kinks = new ArrayList<>();
        for (int k = pair.run.body().size() - 1; k >= 0 && kinks.size() < MAX_KINKS; k--) {
            if (tangent.isKink(k)) {
                kinks.add(k);
            }
        }
        return kinks;
    }

    int cases(List<Integer> kinks) {
        return 1 << (kinks.size() + gaps.size());
    }

    /** Holds a variable's new value on the JVM, the twin's, and all between. */
    Interval hull(int variable) {
        return tangent.values[pair.result(variable)].hull(tangent.exact[pair.twinResult(variable)]);
    }

    /** At least the size of a variable's new difference, by the two ranges alone. */
    double apart(int variable) {
        return tangent.values[pair.result(variable)]
                .minus(tangent.exact[pair.twinResult(variable)])
                .magnitude();
    }

    /** The form of Σ v_i d_i, over the new state, in one case. Its jump is infinite if nothing can be said. */
    Form form(Interval[] direction, List<Integer> kinks, int which) {
        Interval[] weights = new Interval[pair.nodes.size()];
        Interval[] ofGaps = new Interval[gaps.size()];
        Arrays.fill(weights, ZERO);
        Arrays.fill(ofGaps, ZERO);
        double jump = 0;
        for (int i = 0; i < direction.length; i++) {
            int result = pair.result(i);
            boolean isShared = result == pair.twinResult(i);
            if (direction[i].equals(ZERO)) {
                continue;
            } else if (isShared
                    ? Double.isInfinite(tangent.errors[result])
                    : !isDefined(result, pair.twinResult(i)) || !areGapsSmall()) {
                jump = addUp(jump, multiplyUp(direction[i].magnitude(), apart(i)));
                continue;
            }
            weights[result] = weights[result].plus(direction[i]);
            if (!isShared) {
                Division change = pair.crossing().results.get(i);
                jump = addUp(jump, direction[i].times(change.rest().range(box)).magnitude());
                add(ofGaps, direction[i], change.quotients());
            }
        }
        for (int j = gaps.size() - 1; j >= 0; j--) {
            Order run = gaps.get(j).run();
            if ((which >> (kinks.size() + j) & 1) == 0) {
                add(ofGaps, ofGaps[j], gaps.get(j).twin().excess().quotients());
            } else {
                add(ofGaps, ofGaps[j].negate(), run.excess().quotients());
                weights[run.low()] = weights[run.low()].minus(ofGaps[j]);
                weights[run.high()] = weights[run.high()].plus(ofGaps[j]);
            }
        }
        tangent.pullBack(weights, kinks, which);
        return new Form(weights, jump);
    }

    private void add(Interval[] ofGaps, Interval factor, List<Polynomial> quotients) {
        for (int j = 0; j < quotients.size(); j++) {
            ofGaps[j] = ofGaps[j].plus(factor.times(quotients.get(j).range(box)));
        }
    }
}
