package dev.polyinv.transition;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.work.Work;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Splits a branch into cases that are polynomial. A case is the branch with further conditions at its end. */
public final class Transitions {
    private Transitions() {}

    /**
     * Transitions that together {@linkplain Transition cover} every step of the branch from a state in the box. The list
     * is empty only if there is no such step. An entry branch reads no state: give it {@link Box#entire}.
     */
    public static List<Transition> of(Branch branch, Box states, Arithmetic arithmetic, Detail detail) {
        return of(branch, states, arithmetic, detail, Work.unlimited());
    }

    /** Once the work is exhausted the transitions still cover every step, but know values only by their ranges. */
    public static List<Transition> of(Branch branch, Box states, Arithmetic arithmetic, Detail detail, Work work) {
        List<Transition> transitions = new ArrayList<>();
        Deque<Branch> pending = new ArrayDeque<>(List.of(branch));
        // Cases that turn out empty free their places, so the number of splits needs a limit of its own.
        int splitsLeft = 4 * detail.cases();
        while (!pending.isEmpty()) {
            Branch refined = pending.removeFirst();
            work.spend(BranchBounds.cost(refined));
            Optional<BranchBounds> bounds = BranchBounds.of(refined, states, arithmetic, detail.exact());
            if (bounds.isEmpty()) {
                continue;
            }
            List<List<Instruction>> cases = detail.lifted() ? Poles.first(refined, bounds.get()) : List.of();
            if (cases.isEmpty()) {
                cases = firstSplit(refined, bounds.get());
            }
            if (cases.isEmpty() && detail.exact()) {
                cases = SignSplits.first(refined, bounds.get());
            }
            if (!cases.isEmpty()
                    && transitions.size() + pending.size() + cases.size() <= detail.cases()
                    && splitsLeft-- > 0
                    && !work.isExhausted()) {
                cases.forEach(conditions -> pending.addLast(refined.followedBy(conditions)));
            } else {
                new Polynomials(refined, states, bounds.get(), arithmetic, detail)
                        .transition(branch, work)
                        .ifPresent(transitions::add);
            }
        }
        return transitions;
    }

    /** Lists of conditions of which every run satisfies one, or no list if nothing is left to split. */
    private static List<List<Instruction>> firstSplit(Branch branch, BranchBounds bounds) {
        for (Instruction instruction : branch.body()) {
            List<List<Instruction>> cases = List.of();
            if (instruction instanceof Assume assume) {
                cases = splitDisjunction(branch, assume.condition());
            } else if (instruction instanceof Compute compute
                    && compute.operands().stream().map(bounds::at).allMatch(Enclosure::isFinite)) {
                cases = splitSelection(branch, compute, bounds);
            }
            if (!cases.isEmpty()) {
                return cases;
            }
        }
        return List.of();
    }

    private static List<List<Instruction>> splitDisjunction(Branch branch, Condition condition) {
        for (Clause clause : condition.clauses()) {
            List<Instruction> choices = clause.alternatives().stream()
                    .<Instruction>map(alternative -> new Assume(Condition.of(alternative)))
                    .toList();
            if (choices.size() > 1 && choices.stream().noneMatch(branch.body()::contains)) {
                return choices.stream().map(List::of).toList();
            }
        }
        return List.of();
    }

    private static List<List<Instruction>> splitSelection(Branch branch, Compute compute, BranchBounds bounds) {
        int first = compute.operands().get(0);
        Operation operation = compute.operation();
        if (operation == Operation.MIN || operation == Operation.MAX) {
            int second = compute.operands().get(1);
            return smallerOf(branch, bounds, first, second).isPresent()
                    ? List.of()
                    : List.of(List.of(Poles.less(first, second, true)), List.of(Poles.less(first, second, false)));
        }
        Interval range = bounds.at(first).range();
        int zero = branch.body().size();
        Instruction constant = new Constant(compute.type(), 0);
        boolean bothSigns = range.lo() < 0 && range.hi() > 0;
        if (bothSigns && (operation == Operation.ABS || operation == Operation.SIGNUM)) {
            return List.of(
                    List.of(constant, Poles.less(first, zero, true)),
                    List.of(constant, Poles.less(first, zero, false)));
        }
        if (operation == Operation.SIGNUM && range.contains(0) && !range.isPoint() && !testsForZero(branch, first)) {
            return Stream.of(true, false)
                    .map(outcome -> List.of(constant, new Guard(Comparison.EQUAL, first, zero, outcome, 0)))
                    .toList();
        }
        return List.of();
    }

    private static boolean testsForZero(Branch branch, int position) {
        return branch.body().stream()
                .anyMatch(each -> each instanceof Guard guard
                        && guard.comparison() == Comparison.EQUAL
                        && guard.left() == position);
    }

    /** Of two finite values, one that is at most the other on every run, if that is plain. */
    static Optional<Integer> smallerOf(Branch branch, BranchBounds bounds, int first, int second) {
        Interval a = bounds.at(first).range();
        Interval b = bounds.at(second).range();
        if (first == second || a.hi() <= b.lo() || branch.body().contains(Poles.less(first, second, true))) {
            return Optional.of(first);
        }
        if (b.hi() <= a.lo() || branch.body().contains(Poles.less(first, second, false))) {
            return Optional.of(second);
        }
        return Optional.empty();
    }
}
