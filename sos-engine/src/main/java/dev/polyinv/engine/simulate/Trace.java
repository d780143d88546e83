package dev.polyinv.engine.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A run as it happened: for each step from 0, the entry, the move that was made and the state that it left. */
final class Trace {
    private final List<Move> moves = new ArrayList<>();
    private final int dimension;
    private double[] states;

    Trace(int dimension) {
        this.dimension = dimension;
        this.states = new double[4 * dimension];
    }

    void add(Move move, double[] state) {
        int size = moves.size();
        if ((size + 1) * dimension > states.length) {
            states = Arrays.copyOf(states, 2 * states.length);
        }
        System.arraycopy(state, 0, states, size * dimension, dimension);
        moves.add(size == 0 ? move : move.sharedWith(moves.get(size - 1)));
    }

    /** The number of the last step, or -1 if the run never started. */
    int last() {
        return moves.size() - 1;
    }

    Move move(int step) {
        return moves.get(step);
    }

    int location(int step) {
        return moves.get(step).routine.branch.to();
    }

    void copyState(int step, double[] state) {
        System.arraycopy(states, step * dimension, state, 0, dimension);
    }

    /** The last step up to {@code step} that ends at the location, or -1. */
    int lastVisit(int location, int step) {
        int visit = Math.min(step, last());
        while (visit >= 0 && location(visit) != location) {
            visit--;
        }
        return visit;
    }

    /** Takes the derivative of something by the state after a step, and leaves that by the state before it. */
    void pullBack(int step, double[] costate, double[] scratch) {
        Move move = moves.get(step);
        if (!move.routine.isAffine()) {
            copyState(Math.max(0, step - 1), scratch);
            move.routine.run(scratch, move.inputs);
        }
        move.routine.differentiate(costate);
        move.routine.copyStateSlopes(costate);
    }
}
