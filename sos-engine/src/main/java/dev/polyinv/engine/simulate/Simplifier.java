package dev.polyinv.engine.simulate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** Makes a run that breaks the property easier to read: few stretches, few steps, round numbers. */
final class Simplifier {
    private static final long WORK = 60_000_000;

    /** A reader minds one more stretch as much as this many more steps. */
    private static final int STEPS_PER_STRETCH = 100;

    /** A longer run is only tried with constant inputs and rounder numbers. */
    private static final int LONGEST_EDITED = 1 << 17;

    /** Of a run with more different moves, only the first few are tried alone and rounded. */
    private static final int MAX_DISTINCT_MOVES = 12;

    /** A number that needs more digits may as well keep them all. */
    private static final int MAX_DIGITS = 8;

    private final Machine machine;
    private final List<Targets> targets;
    private final Walker walker;
    private final BooleanSupplier budget;
    private Plan plan;
    private long steps;
    private long cost = Long.MAX_VALUE;

    Simplifier(Machine machine, List<Targets> targets, Peak violation) {
        this.machine = machine;
        this.targets = targets;
        this.walker = new Walker(machine, true);
        this.budget = machine.meter.allow(WORK);
        this.plan = violation.plan;
        this.steps = violation.steps;
    }

    Plan plan() {
        return plan;
    }

    long steps() {
        return steps;
    }

    void simplify() {
        accept(plan, steps);
        holdOneMove();
        moveToEnds();
        long before;
        do {
            before = cost;
            editParts();
        } while (cost < before);
        holdOneMove();
        roundNumbers();
    }

    /** Keeps the candidate if it breaks the property within so many steps, and is no harder to read. */
    private boolean accept(Plan candidate, long limit) {
        walker.restart();
        long stretches = 0;
        Move previous = candidate.move(0);
        for (long step = 0; step <= limit && step + STEPS_PER_STRETCH * stretches <= cost; step++) {
            Move move = budget.getAsBoolean() ? walker.step(candidate.move(step)) : null;
            if (move == null) {
                return false;
            }
            stretches += step == 1 || !readsAlike(move, previous) ? 1 : 0;
            previous = move;
            if (!targets.get(walker.location()).holdAt(walker.state)) {
                boolean simpler = step + STEPS_PER_STRETCH * stretches <= cost;
                if (simpler) {
                    plan = candidate;
                    steps = step;
                    cost = step + STEPS_PER_STRETCH * stretches;
                }
                return simpler;
            }
        }
        return false;
    }

    private boolean accept(Plan candidate) {
        return accept(candidate, 4 * steps + STEPS_PER_STRETCH);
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

    private void holdOneMove() {
        for (Move move : distinctSteps()) {
            accept(Plan.of(List.of(plan.move(0), move)));
        }
    }

    private boolean acceptReplacing(UnaryOperator<Move> replacement) {
        List<Move> moves = new ArrayList<>(plan.moves());
        moves.replaceAll(replacement);
        machine.meter.spend(4L * moves.size());
        return accept(new Plan(moves, plan.period()));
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
        return budget.getAsBoolean()
                && acceptReplacing(move -> move.routine.branch.isEntry()
                        ? move
                        : move.with(slot, change.applyAsDouble(move.inputs[slot])));
    }

    /** Delta debugging: drops parts of the run, or fills them with the move before, from halves down to single steps. */
    private void editParts() {
        for (long size = Long.highestOneBit(steps); size > 0 && steps <= LONGEST_EDITED; size /= 2) {
            long from = 1;
            while (from + size <= steps + 1 && budget.getAsBoolean()) {
                long before = cost;
                if (!edit((int) from, (int) (from + size), true)) {
                    edit((int) from, (int) (from + size), false);
                }
                from += cost < before ? 0 : size;
            }
        }
    }

    private boolean edit(int from, int to, boolean drop) {
        List<Move> moves = plan.unroll(steps + 1);
        machine.meter.spend(2L * moves.size());
        if (drop) {
            moves.subList(from, to).clear();
        } else {
            Collections.fill(moves.subList(from, to), moves.get(from > 1 ? from - 1 : to));
        }
        long before = cost;
        return accept(Plan.of(moves), steps + STEPS_PER_STRETCH) && cost < before;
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
        for (int digits = 1; digits <= MAX_DIGITS && budget.getAsBoolean(); digits++) {
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN)) {
                double value = range.type()
                        .cast(exact.round(new MathContext(digits, mode)).doubleValue());
                if (value == move.inputs[slot]) {
                    return move;
                }
                Move rounder = move.with(slot, value);
                if (range.fit(value) == value && acceptReplacing(each -> each.sameAs(move) ? rounder : each)) {
                    return rounder;
                }
            }
        }
        return move;
    }
}
