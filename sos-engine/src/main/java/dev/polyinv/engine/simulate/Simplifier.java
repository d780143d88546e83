package dev.polyinv.engine.simulate;

import dev.polyinv.work.Work;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** Makes a run that breaks the property easier to read: few stretches, few steps, round numbers. */
final class Simplifier {
    /** For editing the run, and as much again for the last touches. */
    private static final long WORK = 90 * Work.MILLISECOND;

    /** Reports print a cycle of up to this many stretches as a loop. */
    private static final int LONGEST_CYCLE = 8;

    /** A reader minds such a loop, however often it turns, as much as this many stretches. */
    private static final int STRETCHES_PER_CYCLE = 16;

    /** A reader minds one more stretch as much as this many more steps. */
    private static final int STEPS_PER_STRETCH = 100;

    /** A longer run is only tried with constant inputs and rounder numbers. */
    private static final int LONGEST_EDITED = 1 << 17;

    /** Of a run with more different moves, only the first few are tried alone and rounded. */
    private static final int MAX_DISTINCT_MOVES = 12;

    /** A number that needs more digits may as well keep them all. */
    private static final int MAX_DIGITS = 8;

    private final CompiledSystem machine;
    private final List<Targets> targets;
    private final Walker walker;
    private Work budget;
    private InputSchedule plan;
    private long steps;
    private long cost;

    Simplifier(CompiledSystem machine, List<Targets> targets, Peak violation) {
        this.machine = machine;
        this.targets = targets;
        this.walker = new Walker(machine, true);
        this.budget = machine.work.atMost(WORK);
        this.plan = violation.plan;
        this.steps = violation.steps;
        // An upper bound, which stands if the run is too long to measure.
        this.cost = steps * (1 + STEPS_PER_STRETCH);
    }

    InputSchedule plan() {
        return plan;
    }

    long steps() {
        return steps;
    }

    void simplify() {
        accept(plan, cost);
        repeatShortCycles();
        moveToEnds();
        long before;
        do {
            before = cost;
            editParts();
        } while (cost < before);
        budget = machine.work.atMost(WORK);
        repeatShortCycles();
        roundNumbers();
    }

    /** Keeps the candidate if it breaks the property, at a cost to the reader of at most the ceiling. */
    private boolean accept(InputSchedule candidate, long ceiling) {
        walker.restart();
        long stretches = 0;
        long written = 0;
        long longest = 4 * steps + STEPS_PER_STRETCH;
        Move previous = candidate.move(0);
        for (long step = 0; step <= longest && !budget.isExhausted(); step++) {
            Move move = walker.step(candidate.move(step));
            if (move == null) {
                return false;
            }
            if (step == 1 || !readsAlike(move, previous)) {
                written += step < candidate.moves().size() ? 1 : 0;
                stretches += written <= LONGEST_CYCLE && stretches >= STRETCHES_PER_CYCLE ? 0 : 1;
            }
            previous = move;
            if (step + STEPS_PER_STRETCH * stretches > ceiling) {
                return false;
            }
            if (walker.isInHorizon() && !targets.get(walker.location()).holdAt(walker.state)) {
                plan = candidate;
                steps = step;
                cost = step + STEPS_PER_STRETCH * stretches;
                return true;
            }
        }
        return false;
    }

    private boolean readsAlike(Move move, Move previous) {
        boolean alike = move.routine.branch.isEntry() == previous.routine.branch.isEntry()
                && machine.sameIntent(move.routine, previous.routine);
        for (int slot : move.routine.slots) {
            alike = alike && move.inputs[slot] == previous.inputs[slot];
        }
        return alike;
    }

    private List<Move> distinctSteps() {
        List<Move> distinct = new ArrayList<>();
        for (int step = 1;
                step < plan.moves().size() && step <= steps && distinct.size() < MAX_DISTINCT_MOVES;
                step++) {
            if (distinct.stream().noneMatch(plan.move(step)::sameAs)) {
                distinct.add(plan.move(step));
            }
        }
        return distinct;
    }

    /** Tries each move alone, and then a few moves from the middle of the run as a cycle. */
    private void repeatShortCycles() {
        for (Move move : distinctSteps()) {
            accept(InputSchedule.of(List.of(plan.move(0), move)), cost);
        }
        for (int period = 2; period <= LONGEST_CYCLE && period < steps / 2; period++) {
            List<Move> moves = new ArrayList<>(List.of(plan.move(0)));
            for (int i = 0; i < period; i++) {
                moves.add(plan.move(steps / 2 + i));
            }
            accept(new InputSchedule(moves, period), cost);
        }
    }

    private boolean acceptReplacing(UnaryOperator<Move> replacement, long ceiling) {
        List<Move> moves = new ArrayList<>(plan.moves());
        moves.replaceAll(replacement);
        machine.work.spend(Tape.INSTRUCTION * 4L * moves.size());
        return accept(new InputSchedule(moves, plan.period()), ceiling);
    }

    /** Tries each input of the steps at one value throughout, and else at the nearer end of its range. */
    private void moveToEnds() {
        List<InputRange> slots = machine.slots(plan.move(1).routine);
        for (int i = 0; i < slots.size() && steps > 0; i++) {
            int slot = i;
            InputRange range = slots.get(slot);
            double middle = range.lo() + range.width() / 2;
            if (!acceptInput(slot, value -> range.hi()) && !acceptInput(slot, value -> range.lo())) {
                acceptInput(slot, value -> value < middle ? range.lo() : range.hi());
            }
        }
    }

    private boolean acceptInput(int slot, DoubleUnaryOperator change) {
        UnaryOperator<Move> replacement =
                move -> move.routine.branch.isEntry() ? move : move.with(slot, change.applyAsDouble(move.inputs[slot]));
        return !budget.isExhausted() && acceptReplacing(replacement, cost);
    }

    /** Delta debugging: drops parts of the run, or fills them with the move before, from halves down to single steps. */
    private void editParts() {
        for (long size = Long.highestOneBit(steps); size > 0 && steps <= LONGEST_EDITED; size /= 2) {
            long from = 1;
            while (from + size <= steps + 1 && !budget.isExhausted()) {
                boolean simpler =
                        edit((int) from, (int) (from + size), true) || edit((int) from, (int) (from + size), false);
                from += simpler ? 0 : size;
            }
        }
    }

    private boolean edit(int from, int to, boolean drop) {
        List<Move> moves = plan.unroll(steps + 1);
        machine.work.spend(Tape.INSTRUCTION * 2L * moves.size());
        if (drop) {
            moves.subList(from, to).clear();
        } else {
            Collections.fill(moves.subList(from, to), moves.get(from > 1 ? from - 1 : to));
        }
        return accept(InputSchedule.of(moves), cost - 1);
    }

    private void roundNumbers() {
        List<Move> moves = distinctSteps();
        moves.add(0, plan.move(0));
        for (Move original : moves) {
            Move move = original;
            for (int slot = 0; slot < move.inputs.length; slot++) {
                move = rounded(move, slot);
            }
        }
    }

    /** Replaces the move by one with the fewest digits in this slot that will do, and gives that one. */
    private Move rounded(Move move, int slot) {
        InputRange range = machine.slots(move.routine).get(slot);
        BigDecimal exact = new BigDecimal(move.inputs[slot]);
        for (int digits = 1; digits <= MAX_DIGITS && !budget.isExhausted(); digits++) {
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN)) {
                double value = range.type()
                        .cast(exact.round(new MathContext(digits, mode)).doubleValue());
                if (value == move.inputs[slot]) {
                    return move;
                }
                Move rounder = move.with(slot, value);
                // A round number is worth a few more steps.
                if (range.fit(value) == value
                        && acceptReplacing(each -> each.sameAs(move) ? rounder : each, cost + steps / 8)) {
                    return rounder;
                }
            }
        }
        return move;
    }
}
