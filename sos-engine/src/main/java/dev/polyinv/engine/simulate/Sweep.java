package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Improves a run by Pontryagin's maximum principle. A pass backward gives the costate λ[t], the derivative of the target
 * by the state after step t. A pass forward then makes at each step the move that maximises λ[t]·x[t], where starting
 * afresh counts as a move. For an affine loop with resets and a linear target, this is the exact worst case.
 */
final class Sweep {
    /** Only a costate's direction matters, so it is rescaled before it can overflow or become subnormal. */
    private static final double RESCALE_AT = 1e100;

    private final CompiledSystem machine;
    private final Trace along;
    private final int dimension;
    private final double[] costates;
    private final List<Move> pushed;
    private boolean moved;

    /**
     * The pass backward.
     *
     * @param gradient the target's derivative by the state after step {@code end}
     * @param stride how far to push each step's inputs, as {@link Steering#pushed} takes it
     */
    Sweep(CompiledSystem machine, Trace along, int end, double[] gradient, double stride) {
        this.machine = machine;
        this.along = along;
        this.dimension = gradient.length;
        costates = new double[(end + 1) * dimension];
        Move[] moves = new Move[end + 1];
        double[] costate = gradient.clone();
        double[] scratch = new double[dimension];
        for (int step = end; step >= 0; step--) {
            System.arraycopy(costate, 0, costates, step * dimension, dimension);
            along.pullBack(step, costate, scratch);
            rescale(costate);
            Move old = along.move(step);
            double[] inputs = machine.steering(old.routine).pushed(old.inputs, stride);
            moved |= inputs != old.inputs;
            Move move = inputs == old.inputs ? old : new Move(old.routine, inputs);
            moves[step] = step == end ? move : move.sharedWith(moves[step + 1]);
        }
        pushed = new ArrayList<>(Arrays.asList(moves));
        pushed.add(along.move(Math.min(end + 1, along.last())));
    }

    private static void rescale(double[] costate) {
        double largest = 0;
        for (double each : costate) {
            largest = Math.abs(each) > largest ? Math.abs(each) : largest;
        }
        boolean extreme = largest > RESCALE_AT || largest < 1 / RESCALE_AT;
        for (int k = 0; k < costate.length; k++) {
            boolean counts = Math.abs(costate[k]) > largest / RESCALE_AT;
            costate[k] = !counts ? 0 : extreme ? costate[k] / largest : costate[k];
        }
    }

    /** Whether any input was pushed. */
    boolean moved() {
        return moved;
    }

    /** The old run with its inputs pushed, and the same branches wherever they are still possible. */
    InputSchedule pushed() {
        return InputSchedule.of(pushed);
    }

    /** The pass forward, with the best branch and start too. Gives the moves that it made. */
    InputSchedule playBest(ScheduleRunner player) {
        Walker walker = player.walker;
        List<Move> entries = new ArrayList<>();
        for (Routine entry : machine.from(Branch.ENTRY)) {
            entries.add(new Move(entry, pushed.get(0).inputs));
        }
        InputSchedule plan = InputSchedule.of(new ArrayList<>());
        Contest contest = new Contest(walker);
        walker.restart();
        for (int step = 0; step < pushed.size() - 1 && !player.isDone(); step++) {
            Move best = contest.winner(step, entries);
            if (best == null) {
                break;
            }
            plan = best.routine.branch.isEntry() ? InputSchedule.of(new ArrayList<>()) : plan;
            List<Move> moves = plan.moves();
            moves.add(moves.isEmpty() ? best : best.sharedWith(moves.get(moves.size() - 1)));
            System.arraycopy(contest.result, 0, walker.state, 0, dimension);
            walker.arriveBy(best.routine);
            player.watch(plan);
            player.sample();
        }
        return plan.moves().isEmpty() ? pushed() : plan;
    }

    /** Finds the best move for one step. */
    private final class Contest {
        final double[] result = new double[dimension];
        private final double[] costate = new double[dimension];
        private final Walker walker;
        private @Nullable Move best;
        private double bestScore;

        Contest(Walker walker) {
            this.walker = walker;
        }

        @Nullable
        Move winner(int step, List<Move> entries) {
            System.arraycopy(costates, step * dimension, costate, 0, dimension);
            best = null;
            Move incumbent = pushed.get(step);
            enter(walker.resolve(incumbent));
            // The costate says nothing of other locations.
            int location = along.location(step);
            List<Routine> rivals = step == 0 ? List.of() : machine.from(walker.location());
            for (int i = 0; i < rivals.size(); i++) {
                if (rivals.get(i) != incumbent.routine && rivals.get(i).branch.to() == location) {
                    challenge(rivals.get(i), incumbent.inputs);
                }
            }
            for (int i = 0; i < entries.size(); i++) {
                if (entries.get(i).routine.branch.to() == location) {
                    challenge(entries.get(i).routine, entries.get(i).inputs);
                }
            }
            return best;
        }

        private void challenge(Routine rival, double[] inputs) {
            Move near = walker.steer(rival, inputs);
            enter(near);
            if (near != null && rival.slots.length > 0) {
                rival.differentiate(costate);
                double[] corner = machine.steering(rival).pushed(near.inputs, Double.POSITIVE_INFINITY);
                enter(corner == near.inputs ? null : walker.steer(rival, corner));
            }
        }

        /** Takes a move whose routine has just run. */
        private void enter(@Nullable Move move) {
            if (move == null) {
                return;
            }
            double score = move.routine.resultsTimes(costate);
            if (best == null || score > bestScore) {
                best = move;
                bestScore = score;
                move.routine.copyResults(result);
            }
        }
    }
}
