package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Draws moves and plans, and small changes to them. The system must have an entry branch. */
final class PlanSampler {
    /** The least change of an input, as a share of its range: well below the gap that the provers aim at. */
    private static final double LEAST_NUDGE = 1e-6;

    /** A drawn plan has at most this many stretches before it repeats. */
    private static final int MAX_STRETCHES = 64;

    /** The corners of two inputs, and some moves between them. */
    private static final int SOME_MOVES = 6;

    private final CompiledSystem machine;
    private final SplittableRandom random;
    private final List<Routine> steps = new ArrayList<>();

    PlanSampler(CompiledSystem machine, long seed) {
        this.machine = machine;
        this.random = new SplittableRandom(seed);
        for (Routine routine : machine.routines) {
            if (!routine.branch.isEntry()) {
                steps.add(routine);
            }
        }
    }

    /** From 1 to the limit, with each order of magnitude as likely as the others. */
    int length(long limit) {
        return (int) Math.min(limit, (long) StrictMath.pow(limit + 1.0, random.nextDouble()));
    }

    private Routine any(List<Routine> routines) {
        return routines.get(random.nextInt(routines.size()));
    }

    Move entry() {
        return move(any(machine.from(Branch.ENTRY)), random.nextInt(3) / 2.0);
    }

    /** A move along this routine, in which each input is at an end of its range with this probability. */
    Move move(Routine routine, double endShare) {
        List<InputRange> slots = machine.slots(routine);
        double[] inputs = new double[slots.size()];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = slots.get(slot).draw(random, endShare);
        }
        for (int i = 0; i < routine.slots.length; i++) {
            inputs[routine.slots[i]] = machine.steering(routine).range(i).draw(random, endShare);
        }
        machine.work.spend(Tape.INSTRUCTION * (20 + 8L * inputs.length));
        return new Move(routine, inputs);
    }

    /** A few distinct moves. Those with each input at an end of its range come first. */
    List<Move> someMoves() {
        List<Move> moves = new ArrayList<>();
        for (int draw = 0; draw < 4 * SOME_MOVES && moves.size() < SOME_MOVES; draw++) {
            Move move = move(any(steps), draw < 2 * SOME_MOVES ? 1 : 0.5);
            if (moves.stream()
                    .noneMatch(other -> machine.sameIntent(other.routine, move.routine)
                            && Arrays.equals(other.inputs, move.inputs))) {
                moves.add(move);
            }
        }
        return moves;
    }

    /** The direction with each entry changed by about half, and about half as much of another added. */
    double[] blend(double[] direction, List<double[]> others) {
        double[] other = others.get(length(others.size()) - 1);
        double weight = random.nextGaussian() / 2 * size(direction) / size(other);
        double[] blend = new double[direction.length];
        Arrays.setAll(blend, k -> direction[k] * (1 + random.nextGaussian() / 2) + weight * other[k]);
        return blend;
    }

    private static double size(double[] vector) {
        return Arrays.stream(vector).map(Math::abs).sum();
    }

    /** The move with one input, or all, at the other side of its range. */
    private Move mirrored(Move move) {
        List<InputRange> slots = machine.slots(move.routine);
        double[] inputs = move.inputs.clone();
        int only = random.nextInt(2 * inputs.length + 1);
        for (int slot = 0; slot < inputs.length; slot++) {
            if (only >= inputs.length || only == slot) {
                InputRange range = slots.get(slot);
                inputs[slot] = range.fit(range.lo() + (range.hi() - inputs[slot]));
            }
        }
        return new Move(move.routine, inputs);
    }

    /** A constant input, a square wave, or a cycle of random moves, that repeats within about this many steps. */
    InputSchedule plan(int length) {
        List<Move> moves = new ArrayList<>(List.of(entry()));
        if (steps.isEmpty()) {
            return InputSchedule.of(moves);
        }
        double endShare = random.nextInt(4) == 0 ? 0.2 : 1;
        Move first = move(any(steps), endShare);
        int hold = length(Math.max(1, length / 2));
        switch (random.nextInt(4)) {
            case 0 -> moves.add(first);
            case 1 -> {
                moves.addAll(Collections.nCopies(hold, first));
                moves.addAll(Collections.nCopies(hold + random.nextInt(2), mirrored(first)));
            }
            default -> {
                boolean oneBranch = random.nextBoolean();
                int stretches = 1 + length(MAX_STRETCHES);
                for (int i = 0; i < stretches && moves.size() <= length + 1; i++) {
                    Move move = move(oneBranch ? first.routine : any(steps), endShare);
                    moves.addAll(Collections.nCopies(length(hold), move));
                }
            }
        }
        return new InputSchedule(moves, moves.size() - 1);
    }

    /** Changes the start, or a part of the steps. The later steps are changed more often, since they matter more. */
    void mutate(List<Move> moves) {
        Move entry = moves.get(0);
        int last = moves.size() - 1;
        // Steps with no inputs differ only in their branch, which the guards mostly decide.
        double stepShare = last == 0 ? 0 : moves.get(last).inputs.length > 0 ? 0.7 : steps.size() > 1 ? 0.15 : 0;
        if (stepShare == 0 || (entry.inputs.length > 0 && random.nextDouble() > stepShare)) {
            moves.set(0, random.nextInt(16) == 0 ? entry() : nudged(entry));
            return;
        }
        int from = last + 1 - length(last);
        List<Move> part = moves.subList(from, from + length(last + 1L - from));
        switch (random.nextInt(7)) {
            case 0 -> Collections.fill(part, move(any(steps), 0.8));
            case 1 -> Collections.fill(part, mirrored(part.get(0)));
            case 2 -> Collections.fill(part, nudged(part.get(0)));
            case 3 -> Collections.fill(part, part.get(random.nextBoolean() ? 0 : part.size() - 1));
            case 4 -> part.addAll(List.copyOf(part));
            case 5 -> part.addAll(0, Collections.nCopies(part.size(), move(any(steps), 0.8)));
            default -> part.subList(part.size() == last ? 1 : 0, part.size()).clear();
        }
    }

    /** The move with one input, or all, changed by a random amount of a random order of magnitude. */
    private Move nudged(Move move) {
        List<InputRange> slots = machine.slots(move.routine);
        double[] inputs = move.inputs.clone();
        double size = StrictMath.pow(LEAST_NUDGE, random.nextDouble() * random.nextDouble());
        int only = random.nextInt(2 * inputs.length + 1);
        for (int slot = 0; slot < inputs.length; slot++) {
            if (only >= inputs.length || only == slot) {
                InputRange range = slots.get(slot);
                inputs[slot] = range.fit(inputs[slot] + size * range.width() * random.nextDouble(-1, 1));
            }
        }
        machine.work.spend(Tape.INSTRUCTION * (40 + 4L * inputs.length));
        return new Move(move.routine, inputs);
    }
}
