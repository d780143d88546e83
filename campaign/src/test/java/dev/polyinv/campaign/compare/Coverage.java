package dev.polyinv.campaign.compare;

import static java.util.stream.Collectors.groupingBy;

import com.google.common.collect.Lists;
import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transition.Extra;
import dev.polyinv.transition.Transition.Update;
import dev.polyinv.transition.Transitions;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks in exact arithmetic that each real step lies within the errors and the hypotheses of some transition. */
public final class Coverage {
    /** Exact evaluation is slow, so only this many steps of each branch are checked on its wide box. */
    private static final int STEPS_PER_BRANCH = 6;

    /** A real square root is taken to this many bits, and the polynomials that read one get the matching slack. */
    private static final int ROOT_BITS = 256;

    private static final Rational ROOT_SLACK = Rational.dyadic(BigInteger.ONE, ROOT_BITS - 64);

    private final Arithmetic arithmetic;
    private final Dice dice;
    private long checked;

    public Coverage(Arithmetic arithmetic, long seed) {
        this.arithmetic = arithmetic;
        this.dice = new Dice(seed);
    }

    /** Each branch is tried on the box of all its steps, and on a small one, where the error bounds are the tightest. */
    public long check(Replay replay, int dimension) throws Disagreement {
        Map<Branch, List<Step>> byBranch =
                replay.taken().stream().collect(groupingBy(Step::branch, LinkedHashMap::new, Collectors.toList()));
        for (List<Step> steps : byBranch.values()) {
            Box hull = steps.stream()
                    .map(step -> around(step, dimension, 0))
                    .reduce(Box::hull)
                    .orElseThrow();
            check(
                    IntStream.range(0, STEPS_PER_BRANCH)
                            .mapToObj(unused -> dice.pick(steps))
                            .distinct()
                            .toList(),
                    hull);
            Step one = dice.pick(steps);
            check(List.of(one), around(one, dimension, dice.pick(0.0, 1e-12, 1e-3)));
        }
        return checked;
    }

    private void check(List<Step> steps, Box box) throws Disagreement {
        Detail detail =
                dice.pick(Detail.STANDARD, Detail.STANDARD, new Detail(0, 1), new Detail(2, 3), new Detail(3, 8, true));
        List<Transition> transitions = Transitions.of(steps.get(0).branch(), box, arithmetic, detail);
        for (Step step : steps) {
            if (transitions.stream().noneMatch(transition -> covers(transition, step))) {
                throw new Disagreement(
                        Kind.UNCOVERED_STEP,
                        "none of %d transitions on %s with %s covers %s -> %s"
                                .formatted(transitions.size(), box, detail, step.from(), step.to()));
            }
            checked++;
        }
    }

    private static Box around(Step step, int dimension, double radius) {
        double[] state = Step.numbers(step.from().state());
        return Box.of(
                dimension,
                k -> k < state.length && Double.isFinite(state[k])
                        ? Interval.point(state[k]).widen(radius)
                        : Interval.ENTIRE);
    }

    private static boolean covers(Transition transition, Step step) {
        double[] before = Arrays.copyOf(Step.numbers(step.from().state()), transition.dimension());
        List<List<Rational>> choices = new ArrayList<>();
        for (int k = 0; k < before.length; k++) {
            if (!step.branch().isEntry() && !holds(transition.domain().side(k), before[k])) {
                return false;
            }
            choices.add(List.of(Double.isFinite(before[k]) ? Rational.of(before[k]) : Rational.ZERO));
        }
        for (Extra extra : transition.extras()) {
            Interval side = transition.domain().side(choices.size());
            choices.add(witnesses(extra, step).stream()
                    .filter(value -> side.contains(value.approximate()))
                    .toList());
        }
        return Lists.cartesianProduct(choices).stream().anyMatch(point -> coversAt(transition, point, step));
    }

    /** What an extra may stand for: a computed value, the real reciprocal of a divisor, a fraction, or a real square root. */
    private static List<Rational> witnesses(Extra extra, Step step) {
        double[] values = Step.numbers(step.values());
        List<Rational> witnesses = new ArrayList<>();
        if (step.branch().body().get(extra.position()) instanceof Compute compute) {
            double operand = values[compute.operands().get(compute.operands().size() - 1)];
            if (compute.operation() == Operation.DIVIDE && Double.isFinite(operand) && operand != 0) {
                witnesses.add(Rational.ONE.dividedBy(Rational.of(operand)));
            } else if (compute.operation() == Operation.CONVERT && Double.isFinite(operand)) {
                witnesses.add(Rational.of(operand % 1));
            } else if (compute.operation() == Operation.SQRT && Double.isFinite(operand) && operand > 0) {
                int scale = ROOT_BITS - Math.getExponent(operand) / 2;
                witnesses.add(Rational.dyadic(
                        Rational.of(operand)
                                .scaled(2 * scale, RoundingMode.FLOOR)
                                .sqrt(),
                        scale));
            }
        }
        if (Double.isFinite(values[extra.position()])) {
            witnesses.add(Rational.of(values[extra.position()]));
        }
        return witnesses;
    }

    private static boolean coversAt(Transition transition, List<Rational> point, Step step) {
        boolean inexact = step.branch().body().stream()
                .anyMatch(each -> each instanceof Compute compute && compute.operation() == Operation.SQRT);
        double[] after = Step.numbers(step.to().state());
        for (int k = 0; k < after.length; k++) {
            Update update = transition.updates().get(k);
            if (!holds(update.range(), after[k]) || (update.isFinite() && !Double.isFinite(after[k]))) {
                return false;
            }
            if (update.isFinite()) {
                Polynomial miss = update.value().plus(-after[k]);
                if (!isNonNegative(miss.plus(update.error()), point, inexact)
                        || !isNonNegative(miss.negate().plus(update.error()), point, inexact)) {
                    return false;
                }
            }
        }
        return transition.hypotheses().stream().allMatch(hypothesis -> isNonNegative(hypothesis, point, inexact));
    }

    private static boolean isNonNegative(Polynomial polynomial, List<Rational> point, boolean inexact) {
        Rational sum = Rational.ZERO;
        for (Map.Entry<Monomial, Rational> term : polynomial.terms().entrySet()) {
            Rational value = term.getValue();
            for (int i = 0; i < term.getKey().degree(); i++) {
                value = value.times(point.get(term.getKey().factor(i)));
            }
            sum = sum.plus(inexact ? value.plus(value.abs().times(ROOT_SLACK)) : value);
        }
        return sum.signum() >= 0;
    }

    /** Only the entire line holds NaN. */
    static boolean holds(Interval side, double value) {
        return side.equals(Interval.ENTIRE) || side.contains(value);
    }
}
