package dev.polyinv.frontend.system;

import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Works out at which steps a real run can take a free choice. No proof rests on this: it decides which runs count as
 * counterexamples, so in doubt a choice is never realizable.
 */
final class Windows {
    /** A fractional counter is stepped one addition at a time, up to this count. No search runs longer. */
    private static final long MAX_SIMULATED = 20_000_000;

    /** A bound that can be this large never stops a search. */
    static final double ENDLESS = 1 << 30;

    /** The steps at which a test first changes its outcome: the earliest and the latest that can be arranged. */
    private record Change(boolean initialOutcome, long earliest, long latest) {}

    private final Graph graph;
    private final Counters counters;
    private final List<BranchDraft> steps;
    private final SetMultimap<Node, State> live;

    Windows(Graph graph, Counters counters, List<BranchDraft> steps, SetMultimap<Node, State> live) {
        this.graph = graph;
        this.counters = counters;
        this.steps = steps;
        this.live = live;
    }

    Choice choice(BranchDraft step, Test test) {
        boolean outcome = step.outcome(test).orElseThrow();
        String text = TermText.of(test, outcome);
        boolean ofFreshRow = test.right() instanceof Input length
                && isGiven(length)
                && length.name().contains("[].length");
        if (ofFreshRow
                || isOfIntArguments(test)
                || (test.left() instanceof Input input && input.source() == Source.FLAG)) {
            return Choice.realizable(text);
        } else if (step.from().isEmpty()) {
            return Choice.unrealizable(text);
        }
        Node node = step.from().get();
        long from = 0;
        long until = Long.MAX_VALUE;
        for (Edge entry : graph.into(node)) {
            if (!entry.isSelfLoop()) {
                Optional<Change> change = change(node, entry, test);
                if (change.isEmpty()) {
                    return outcome && isEndless(node, test) ? Choice.realizable(text) : Choice.unrealizable(text);
                } else if (outcome == change.get().initialOutcome) {
                    until = Math.min(until, change.get().latest);
                } else {
                    from = Math.max(from, change.get().earliest);
                    boolean lasts = test.comparison() != Comparison.EQUAL
                            && strides(node, test, Optional.empty()).size() <= 1;
                    until = lasts || change.get().latest == Long.MAX_VALUE
                            ? until
                            : Math.min(until, change.get().latest + 1);
                }
            }
        }
        return from < until ? new Choice(text, from, until) : Choice.unrealizable(text);
    }

    /** Whether a test reads nothing but ints that the caller gives. */
    static boolean isOfIntArguments(Test test) {
        return test.parts().stream()
                .allMatch(part -> part.type() == NumberType.INT
                        && (isGiven(part) || !(part instanceof State || part instanceof Input)));
    }

    /** Whether it is {@code counter < n}, and the caller can make n as large as any run needs. */
    private boolean isEndless(Node node, Test test) {
        return test.comparison() != Comparison.EQUAL
                && test.left() instanceof State counter
                && counters.isCounter(counter)
                && (test.right() instanceof Constant limit
                        ? limit.value() >= ENDLESS
                        : test.right() instanceof State bound
                                && isGiven(bound)
                                && node.range(bound).range().hi() >= ENDLESS);
    }

    private boolean isGiven(State variable) {
        return !live.containsValue(variable)
                && graph.edges().stream()
                        .filter(edge -> edge.to().has(variable))
                        .map(edge -> edge.update(variable))
                        .allMatch(value -> value.equals(variable) || isGiven(value));
    }

    private static boolean isGiven(Term term) {
        return term instanceof Input input && input.source() == Source.GIVEN;
    }

    private Optional<Change> change(Node node, Edge entry, Test test) {
        if (test.parts().stream().anyMatch(Input.class::isInstance)) {
            return Optional.empty();
        } else if (test.left().type() != NumberType.INT) {
            return fractionalChange(node, entry, test);
        }
        Linear start = gap(test)
                .substitute(
                        atom -> atom instanceof State variable ? Linear.of(entry.update(variable)) : Linear.of(atom));
        if (!gap(test).multiples().keySet().stream().allMatch(State.class::isInstance)
                || start.multiples().size() > 1) {
            return Optional.empty();
        }
        Interval range = Interval.point(start.constant());
        boolean free = false;
        for (Map.Entry<Term, Integer> each : start.multiples().entrySet()) {
            range = range.plus(entry.path().ranges().of(each.getKey()).range().times(each.getValue()));
            free = Math.abs(each.getValue()) == 1 && isFree(node, test, each.getKey());
        }
        return wholeChange(node, test, range, free);
    }

    /** The gap, right minus left, starts in a range and moves by a constant. If it is free, the caller picks the start. */
    private Optional<Change> wholeChange(Node node, Test test, Interval start, boolean free) {
        for (boolean initial : new boolean[] {true, false}) {
            List<Optional<Double>> strides = strides(node, test, Optional.of(initial));
            if (strides.size() != 1 || strides.get(0).isEmpty()) {
                continue;
            }
            double stride = strides.get(0).get();
            boolean equality = test.comparison() == Comparison.EQUAL;
            // The test holds where gap + slack > 0.
            double slack = test.comparison() == Comparison.LESS_OR_EQUAL ? 1 : 0;
            if (stride == 0
                    || (equality ? initial || !(Math.abs(stride) == 1 || start.isPoint()) : initial != stride < 0)) {
                continue;
            }
            Interval distance = equality
                    ? start.times(-Math.signum(stride))
                    : initial
                            ? start.plus(Interval.point(slack))
                            : Interval.point(1 - slack).minus(start);
            if (equality && (distance.lo() < 0 ? !free : distance.lo() % stride != 0)) {
                continue;
            }
            long soonest = turns(distance.lo(), stride);
            long last = turns(distance.hi(), stride);
            return Optional.of(
                    free
                            ? new Change(initial, isShared(test) ? Long.MAX_VALUE : soonest, last)
                            : new Change(initial, soonest == last ? last : Long.MAX_VALUE, soonest));
        }
        return Optional.empty();
    }

    private static long turns(double distance, double stride) {
        return distance >= ENDLESS ? Long.MAX_VALUE : (long) Math.max(0, Math.ceil(distance / Math.abs(stride)));
    }

    /** A long or a time, compared as it is with a limit. */
    private Optional<Change> fractionalChange(Node node, Edge entry, Test test) {
        List<Optional<Double>> strides = strides(node, test, Optional.empty());
        if (strides.size() != 1
                || strides.get(0).isEmpty()
                || !(startOf(entry, test.left()) instanceof Constant left)
                || !(startOf(entry, test.right()) instanceof Constant right)) {
            return Optional.empty();
        }
        boolean leftMoves = !counters.isParameter(test.left());
        double stride = strides.get(0).get();
        double a = left.value();
        double b = right.value();
        boolean initial = test.comparison().test(a, b);
        long count = 0;
        for (; count < MAX_SIMULATED && test.comparison().test(a, b) == initial; count++) {
            a = leftMoves ? left.type().cast(a - stride) : a;
            b = leftMoves ? b : left.type().cast(b + stride);
        }
        return Optional.of(new Change(initial, count < MAX_SIMULATED ? count : Long.MAX_VALUE, count));
    }

    private static Term startOf(Edge entry, Term term) {
        return term instanceof State variable ? entry.update(variable) : term;
    }

    /** How the self-loops move the gap: all of them, or those that a given outcome allows. Empty if not by a constant. */
    private List<Optional<Double>> strides(Node node, Test test, Optional<Boolean> outcome) {
        return graph.from(node).stream()
                .filter(Edge::isSelfLoop)
                .filter(edge -> outcome.isEmpty()
                        || !edge.path().tests().containsKey(test)
                        || outcome.get().equals(edge.path().tests().get(test).holds()))
                .map(edge -> stride(edge, test))
                .distinct()
                .toList();
    }

    private Optional<Double> stride(Edge edge, Test test) {
        if (test.left().type() == NumberType.INT) {
            OptionalInt moved = gap(test)
                    .substitute(atom -> Linear.of(startOf(edge, atom)))
                    .minus(gap(test))
                    .asConstant();
            return moved.isPresent() ? Optional.of((double) moved.getAsInt()) : Optional.empty();
        }
        boolean leftMoves = !counters.isParameter(test.left());
        Term moving = leftMoves ? test.left() : test.right();
        if (counters.isParameter(leftMoves ? test.right() : test.left())
                && moving instanceof State
                && startOf(edge, moving) instanceof Term.Op op
                && op.operands().size() == 2
                && op.operands().get(0).equals(moving)
                && op.operands().get(1) instanceof Constant by
                && (op.operation().wrapping() == Operation.ADD || op.operation().wrapping() == Operation.SUBTRACT)) {
            return Optional.of((op.operation().wrapping() == Operation.ADD) == leftMoves ? -by.value() : by.value());
        }
        return Optional.empty();
    }

    /** Whether the caller can choose this value as the run needs it: it feeds no number, and only ends this loop. */
    private boolean isFree(Node node, Test test, Term value) {
        boolean onlyExit = steps.stream()
                        .filter(step -> step.leaves(node) && step.isSelfLoop())
                        .map(step -> step.outcome(test))
                        .distinct()
                        .count()
                <= 1;
        return onlyExit && isGiven(value) && steps.stream().noneMatch(step -> isComputedFrom(step, value));
    }

    private static boolean isComputedFrom(BranchDraft step, Term value) {
        return Term.closure(step.updates().values()).contains(value);
    }

    /** Whether the bound of this loop also bounds another, whose count must then agree with this one's. */
    private boolean isShared(Test test) {
        List<Term> bounds = test.parts().stream()
                .filter(part -> part instanceof State && counters.isParameter(part))
                .toList();
        return steps.stream()
                        .filter(step -> step.tests().keySet().stream()
                                .anyMatch(other -> other.parts().stream().anyMatch(bounds::contains)))
                        .map(BranchDraft::from)
                        .distinct()
                        .count()
                > 1;
    }

    private static Linear gap(Test test) {
        return Linear.of(test.right()).minus(Linear.of(test.left()));
    }
}
